import type { LogLine, Run, StepRow } from "../data.ts";
import { block, button, type Child, fill, h, note, paged, panel, span } from "./dom.ts";
import type { Scene } from "./scene.ts";
import { formatTime } from "./words.ts";

interface Columns {
  lead: (line: LogLine) => Child;
  tell: (line: LogLine) => Child;
}

export function logList(scene: Scene, lines: readonly LogLine[], { lead, tell }: Columns): HTMLElement {
  return paged(h("ol.log"), lines, (line) =>
    h(
      `li.${scene.comparison.differs(line) ? "differs" : ""}`,
      {},
      span("when", lead(line)),
      span("who", line.who),
      h(
        `.text.${line.tone}`,
        {},
        tell(line),
        line.details && line.details.length > 0 && block(line.details.join("\n")),
      ),
    ),
  );
}

function result({ runs }: Scene, step: number, { result, hasFailed }: StepRow): HTMLElement {
  const differs = runs.some(({ steps }) => steps[step - 1]?.result !== result);
  return h(`p.result.${hasFailed ? "bad" : "plain"}.${differs ? "differs" : ""}`, {}, result);
}

export function logPanel(scene: Scene, run: Run): HTMLElement {
  const title = span("");
  const body = h(".body");
  const lead = ({ time, request }: LogLine) =>
    request === undefined
      ? formatTime(time)
      : button(formatTime(time), () => scene.goToRequest(run.requests[request]), {
          title: "Show this request",
        });
  scene.watch(["step"], () => {
    const { step } = scene.choice;
    const lines = run.lines.filter((line) => Math.max(1, line.step) === step);
    const performed = run.steps[step - 1];
    const nothing = performed
      ? "Nothing happens in the browser or at a server."
      : "This side did not get this far.";
    fill(title, `During ${scene.nameOf(step)}`);
    fill(
      body,
      performed &&
        h("p.spelled", {}, performed.hasFailed && [span("tag.bad", "failed"), " "], performed.text),
      performed?.result !== undefined && result(scene, step, performed),
      lines.length > 0
        ? logList(scene, lines, { lead, tell: note })
        : h("p.empty", {}, step >= (run.cutAt ?? Infinity) ? "This step was not recorded." : nothing),
    );
  });
  return panel("events", title, body);
}
