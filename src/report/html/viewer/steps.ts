import { h, panel, span } from "./dom.ts";
import { List } from "./list.ts";
import type { Scene } from "./scene.ts";
import { endingApart, withoutMiddle } from "./words.ts";

export function differenceMark(): HTMLElement {
  return h("span.mark", { title: "The sides differ here", role: "img", "aria-label": "differs" }, "≠");
}

/** A word that is too long for a step's row, and has a path. */
const LONG_URL = /(?=\S*\/)[^\s]{28,}[^\s,]/g;

function argumentOf(text: string): string {
  return text
    .replace(/^\w+:? ?/, "")
    .replace(/^\{ (.*) \}$/s, "$1")
    .replaceAll("https://", "");
}

function stepRow(scene: Scene, step: number, shown: (url: string) => string): HTMLElement {
  const { number = step, text = "", round } = scene.steps[step - 1] ?? {};
  const verb = /^\w*/.exec(text)?.[0];
  const hasFailed = scene.hasFailed(step);
  return h(
    `.step.${verb === "expect" ? "check" : ""}`,
    { title: text },
    span(hasFailed ? "number.failed" : "number", String(number)),
    span(
      "verb",
      verb,
      round !== undefined && span("round", `round ${round}`),
      hasFailed && span("tag.bad", "failed"),
      scene.comparison.differingSteps.has(step) && differenceMark(),
    ),
    span(
      "argument",
      argumentOf(text).replace(LONG_URL, (url) => withoutMiddle(shown(url), 26, 16)),
    ),
  );
}

export function stepsPanel(scene: Scene): HTMLElement {
  const shown = endingApart(scene.steps.flatMap(({ text }) => argumentOf(text).match(LONG_URL) ?? []));
  const list = new List<number>({
    id: "steps",
    label: "Steps",
    rowHeight: 44,
    draw: (step) => stepRow(scene, step, shown),
    choose: (step) => scene.pickStep(step),
  });
  list.show(scene.steps.map((_, index) => index + 1));
  scene.watch(["step"], () => list.select(scene.choice.step));
  return panel("steps", "Steps", list.element);
}
