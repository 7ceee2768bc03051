import { plural } from "../../../infra/numbers.ts";
import type { CaseView, ProblemView, Run } from "../data.ts";
import { detailsPanel } from "./details.ts";
import { block, button, type Child, h, note, paged, span } from "./dom.ts";
import { framesPanel } from "./frames.ts";
import { legend } from "./lanes.ts";
import { logPanel } from "./log.ts";
import { stepOfProblem } from "./opening.ts";
import type { Scene } from "./scene.ts";
import { stepsPanel } from "./steps.ts";
import { toolbar } from "./toolbar.ts";
import { Waterfall } from "./waterfall.ts";

export function verdictName({ verdict }: CaseView): string {
  return verdict === "error" ? "bad input" : verdict;
}

export function verdictTag(item: CaseView): HTMLElement {
  return span(`badge.${item.verdict}`, verdictName(item));
}

function stepLink(scene: Scene, problem: ProblemView): Child {
  const step = stepOfProblem(problem);
  if (step === 0) return null;
  if (step > scene.steps.length) return problem.step !== undefined && `Step ${problem.step} `;
  return [button(scene.nameOf(step).replace("s", "S"), () => scene.goToProblem(problem)), " "];
}

function problemList(scene: Scene, problems: readonly ProblemView[], tone: string): Child {
  if (problems.length === 0) return null;
  return paged(h(`ul.problems.${tone}`), problems, (problem) =>
    h(
      "li",
      {},
      h(
        "div",
        {},
        h("p.message", {}, stepLink(scene, problem), note(problem)),
        problem.notes.map((item) => h("p", {}, note(item))),
      ),
      problem.quotation !== "" && block(problem.quotation),
    ),
  );
}

function heading(item: CaseView, scene: Scene): HTMLElement {
  const { name, file, description, problems, warnings, browsers, runs } = item;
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
      problems.length > 1 && span("tag.bad", plural(problems.length, "failure")),
      description && span("", description.replace(/\s+/g, " ")),
    ),
    problemList(scene, problems, "bad"),
    problemList(scene, browsers, "doubtful.browsers"),
    warnings.length > 0 &&
      h(
        "details.warnings",
        { open: problems.length === 0 && warnings.length <= 2 ? "" : undefined },
        h("summary", {}, plural(warnings.length, "warning")),
        problemList(scene, warnings, "doubtful"),
      ),
  );
}

function side(scene: Scene, run: Run, waterfall: Waterfall): HTMLElement {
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
      waterfall.element,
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
  const charts = scene.runs.map((run) => [run, new Waterfall(scene, run)] as const);
  const goToResults = () => charts.some(([, waterfall]) => waterfall.focusResults());
  const sides = h(
    `.sides.${isPair ? "pair" : "single"}`,
    {},
    charts.map(([run, waterfall]) => side(scene, run, waterfall)),
  );
  return [
    heading(item, scene),
    h(
      ".workspace",
      {},
      stepsPanel(scene),
      h(".stage", {}, toolbar(scene, goToResults), isPair && legend(), sides),
    ),
  ];
}
