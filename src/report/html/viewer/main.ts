import type { Report } from "../data.ts";
import { caseView } from "./case.ts";
import { fill, h } from "./dom.ts";
import { overview } from "./overview.ts";
import { Scene } from "./scene.ts";
import { keyHelp, pressShortcut, topBar } from "./top-bar.ts";

const report: Report = JSON.parse(document.getElementById("report")?.textContent ?? "");
const root = document.body.appendChild(h(".app"));

/** A positive whole number from the address, such as `#case=2&step=5&request=3`, or else 0. */
function asked(name: string): number {
  const value = Number(new URLSearchParams(location.hash.slice(1)).get(name));
  return Number.isInteger(value) && value > 0 ? value : 0;
}

/** Keeps the choice in the address, so that a link leads back to it. The requests of all sides count as one list. */
function bindToAddress(scene: Scene, index: number): void {
  const requests = scene.runs.flatMap((run) => run.requests);
  const { choice } = scene;
  choice.step = Math.min(asked("step") || choice.step, scene.steps.length || 1);
  choice.request = requests[asked("request") - 1] ?? choice.request;
  if (location.hash.endsWith("&request=none")) choice.request = undefined;
  let timer: number | undefined;
  scene.watch(["step", "request"], () => {
    const request = choice.request ? requests.indexOf(choice.request) + 1 : "none";
    const { hash } = location;
    // Browsers refuse to rewrite the address as fast as a held key repeats.
    window.clearTimeout(timer);
    timer = window.setTimeout(() => {
      if (location.hash === hash)
        history.replaceState(null, "", `#case=${index + 1}&step=${choice.step}&request=${request}`);
    }, 150);
  });
}

function show(): void {
  const index = report.cases.length === 1 && !report.exits ? 0 : asked("case") - 1;
  const item = report.cases[index];
  document.title = item ? `${item.name} · ${report.title}` : report.title;
  if (!item) return fill(root, topBar(report, undefined), h("main", {}, overview(report)));
  const scene = new Scene(item);
  bindToAddress(scene, index);
  fill(
    root,
    topBar(report, index),
    h("main", {}, caseView(item, scene)),
    scene.steps.length > 0 && keyHelp(report),
  );
  scene.start();
}

addEventListener("keydown", pressShortcut);
addEventListener("hashchange", () => {
  show();
  scrollTo(0, 0);
  root.querySelector("h1")?.focus({ preventScroll: true });
});
show();
