import { plural } from "../../style.ts";
import type { CaseView, ProblemView, Run } from "../data.ts";
import { detailsPanel } from "./details.ts";
import { block, button, type Child, h, note, paged, span } from "./dom.ts";
import { framesPanel } from "./frames.ts";
import { legend } from "./lanes.ts";
import { logPanel } from "./log.ts";
import type { Scene } from "./scene.ts";
import { stepsPanel } from "./steps.ts";
import { toolbar } from "./toolbar.ts";
import { Waterfall } from "./waterfall.ts";

export function verdictTag({ verdict }: CaseView): HTMLElement {
  return span(`badge.${verdict}`, verdict === "error" ? "bad input" : verdict);
}

function problemList(scene: Scene, problems: readonly ProblemView[], tone: string): Child {
  if (problems.length === 0) return null;
  const stepLink = (number: number) =>
    scene.stepNumbered(number) > 0
      ? button(`Step ${number}`, () => scene.goToStep(scene.stepNumbered(number)))
      : `Step ${number}`;
  return paged(h(`ul.problems.${tone}`), problems, ({ step, quotation, notes, ...headline }) =>
    h(
      "li",
      {},
      h(
        "div",
        {},
        h("p.message", {}, step !== undefined && [stepLink(step), " "], note(headline)),
        notes.map((item) => h("p", {}, note(item))),
      ),
      quotation !== "" && block(quotation),
    ),
  );
}

function heading(item: CaseView, scene: Scene): HTMLElement {
  const { name, file, description, problems, warnings, runs } = item;
  const spec = runs.length === 1 && runs[0]?.label;
  return h(
    ".heading",
    {},
    h("h1", { tabindex: -1 }, verdictTag(item), name),
    h(
      "p.about",
      {},
      file !== name && file && h("code", {}, file),
      spec && span("tag", spec),
      description && span("", description.replace(/\s+/g, " ")),
    ),
    problemList(scene, problems, "bad"),
    warnings.length > 0 &&
      h(
        "details.warnings",
        { open: problems.length === 0 && warnings.length <= 2 ? "" : undefined },
        h("summary", {}, plural(warnings.length, "warning")),
        problemList(scene, warnings, "doubtful"),
      ),
  );
}

function side(scene: Scene, run: Run): HTMLElement {
  const isAlone = scene.runs.length === 1;
  return h(
    ".side",
    { role: "group", "aria-label": run.label || undefined },
    !isAlone && h("h2.side-name", {}, run.label),
    h(
      ".chart",
      {},
      run.cutAt !== null &&
        h(
          "p.cut",
          {},
          `This run is too long to show whole. Its events stop in step ${scene.numberOf(run.cutAt)}.`,
        ),
      new Waterfall(scene, run).element,
      isAlone && legend(),
    ),
    detailsPanel(scene, run),
    framesPanel(scene, run),
    logPanel(scene, run),
  );
}

export function caseView(item: CaseView, scene: Scene): Child {
  if (scene.steps.length === 0) return heading(item, scene);
  const isPair = scene.runs.length > 1;
  const sides = h(
    `.sides.${isPair ? "pair" : "single"}`,
    {},
    scene.runs.map((run) => side(scene, run)),
  );
  return [
    heading(item, scene),
    h(".workspace", {}, stepsPanel(scene), h(".stage", {}, toolbar(scene), isPair && legend(), sides)),
  ];
}
