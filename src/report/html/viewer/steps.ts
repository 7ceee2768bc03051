import { h, panel, span } from "./dom.ts";
import { List } from "./list.ts";
import type { Scene } from "./scene.ts";

export function differenceMark(): HTMLElement {
  return h("span.mark", { title: "The sides differ here", role: "img", "aria-label": "differs" }, "≠");
}

function stepRow(scene: Scene, step: number): HTMLElement {
  const { number, text } = scene.steps[step - 1] ?? { number: step, text: "" };
  const [, verb = "", rest = ""] = /^(\w+):? ?(.*)$/s.exec(text) ?? [];
  const hasFailed = scene.runs.some(({ steps }) => steps[step - 1]?.hasFailed);
  return h(
    `.step.${verb === "expect" ? "check" : ""}`,
    { title: text },
    span(hasFailed ? "number.failed" : "number", String(number)),
    span(
      "verb",
      verb,
      hasFailed && span("tag.bad", "failed"),
      scene.comparison.differingSteps.has(step) && differenceMark(),
    ),
    span("argument", rest.replace(/^\{ (.*) \}$/s, "$1").replaceAll("https://", "")),
  );
}

export function stepsPanel(scene: Scene): HTMLElement {
  const list = new List<number>({
    id: "steps",
    label: "Steps",
    rowHeight: 44,
    draw: (step) => stepRow(scene, step),
    choose: (step) => scene.goToStep(step),
  });
  list.show(scene.steps.map((_, index) => index + 1));
  scene.watch(["step"], () => list.select(scene.choice.step));
  return panel("steps", "Steps", list.element);
}
