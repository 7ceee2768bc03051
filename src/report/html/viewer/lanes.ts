// The drawn part of a waterfall's rows.
import type { Group, Phase, RequestRow, Stretch, Tick } from "../data.ts";
import type { Axis } from "./axis.ts";
import { type Child, h, span } from "./dom.ts";

export const phaseNames: Record<Phase, string> = {
  deferred: "deferred",
  browser: "in the browser",
  preflight: "preflight",
  sending: "sending",
  waiting: "at the server",
  receiving: "receiving",
};

/** Puts an element between two places on the axis, or gives nothing if that is out of sight. */
export function placed(element: HTMLElement, from: number, to?: number): HTMLElement | null {
  if (from > 1 || (to ?? from) < 0) return null;
  const left = Math.max(0, from);
  element.style.left = `${left * 100}%`;
  if (to !== undefined) element.style.width = `${(Math.min(1, to) - left) * 100}%`;
  return element;
}

function at(axis: Axis, tick: Tick | null | undefined): number {
  return axis.ticks[tick ?? -1] ?? Number.POSITIVE_INFINITY;
}

function bars(
  stretches: readonly Stretch<string>[],
  end: Tick | null,
  axis: Axis,
  names?: Record<string, string>,
): Child {
  return stretches.map(([state, from], index) =>
    placed(
      h(`i.bar.${state}`, { title: names?.[state] ?? state }),
      at(axis, from),
      at(axis, stretches[index + 1]?.[1] ?? end),
    ),
  );
}

function afterlife({ end }: Group, axis: Axis): Child {
  return end !== null && placed(h("i.gone", { title: "Its document or worker is gone" }), at(axis, end), 1);
}

export function groupLane(group: Group, axis: Axis): HTMLElement {
  return span(
    "lane",
    afterlife(group, axis),
    bars(group.life, group.end, axis, { cached: "in the back/forward cache" }),
  );
}

export function requestLane(
  { phases, arrivals, end, outcome }: RequestRow,
  group: Group,
  axis: Axis,
): HTMLElement {
  const isCutShort = outcome.tone === "bad" || outcome.label === "withdrawn";
  return span(
    "lane",
    afterlife(group, axis),
    bars(phases, end, axis, phaseNames),
    arrivals.map((tick) => placed(h("i.arrival", { title: "The server gets it" }), at(axis, tick))),
    isCutShort && placed(h(`i.cross.${outcome.tone}`, { title: outcome.why.text }), at(axis, end)),
  );
}

export function legend(): HTMLElement {
  const entries: [string, string][] = [
    ["bar.active", "document"],
    ["bar.cached", "in bfcache"],
    ["gone", "document gone"],
    ...Object.entries(phaseNames).map(([phase, name]): [string, string] => [`bar.${phase}`, name]),
    ["arrival", "server gets it"],
    ["cross.bad", "fails"],
  ];
  return h(
    "ul.legend",
    { "aria-label": "Legend" },
    entries.map(([look, name]) => h("li", {}, span("lane", h(`i.${look}`)), name)),
  );
}
