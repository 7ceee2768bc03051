import { type AxisKind, durationOf } from "./axis.ts";
import { button, fill, h, span } from "./dom.ts";
import { filterBox } from "./filter.ts";
import type { Scene } from "./scene.ts";

const MOST_ZOOM = 16_384;

function axisButton(scene: Scene, axis: AxisKind, label: string): HTMLElement {
  const isUseless = axis === "time" && durationOf(scene.runs) === 0;
  const element = button(label, () => scene.choose({ axis }), {
    "aria-keyshortcuts": axis[0],
    ...(isUseless && { disabled: "", title: "No virtual time passes in this scenario" }),
  });
  scene.watch(["axis"], () => (element.ariaPressed = String(scene.choice.axis === axis)));
  return element;
}

function zoomControls(scene: Scene): HTMLElement {
  const level = span("level");
  const zoomBy = (factor: number) => () =>
    scene.choose({ zoom: Math.max(1, Math.min(MOST_ZOOM, scene.choice.zoom * factor)) });
  scene.watch(["zoom"], () => fill(level, `${scene.choice.zoom}×`));
  return h(
    ".segments",
    { role: "group", "aria-label": "Zoom" },
    button("−", zoomBy(0.5), { "aria-label": "Zoom out", "aria-keyshortcuts": "-" }),
    level,
    button("+", zoomBy(2), { "aria-label": "Zoom in", "aria-keyshortcuts": "Plus =" }),
  );
}

function stepControls(scene: Scene): HTMLElement {
  const move = (by: number) => () => scene.pickStep(scene.choice.step + by);
  return h(
    ".segments",
    { role: "group", "aria-label": "Step" },
    button("‹", move(-1), { "aria-label": "Previous step", "aria-keyshortcuts": "[" }),
    span("level", "Step"),
    button("›", move(1), { "aria-label": "Next step", "aria-keyshortcuts": "]" }),
  );
}

export function toolbar(scene: Scene, goToResults: () => void): HTMLElement {
  const filter = filterBox({
    label: "Filter requests",
    placeholder: `Filter requests: a URL, lost, outlives${scene.runs.length > 1 ? ", differs" : ""}…`,
    change: (filter) => scene.choose({ filter }),
    goToResults,
  });
  const axes = [axisButton(scene, "events", "Event order"), axisButton(scene, "time", "Time")];
  return h(
    ".toolbar",
    {},
    filter,
    stepControls(scene),
    h(".segments", { role: "group", "aria-label": "Axis" }, axes),
    zoomControls(scene),
  );
}
