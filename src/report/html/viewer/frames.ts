import { getOrCreate } from "../../../infra/lists.ts";
import type { FrameState, Run } from "../data.ts";
import { frameContent } from "./comparison.ts";
import { type Child, fill, h, paged, panel, span } from "./dom.ts";
import type { Scene } from "./scene.ts";
import { differenceMark } from "./steps.ts";
import { address } from "./waterfall.ts";
import { formatBytes, splitUrl } from "./words.ts";

/** The documents that were active after a step, in tree order. */
export function framesAt({ frames }: Run, step: number): [frame: FrameState, depth: number][] {
  const children = new Map<number | null, FrameState[]>();
  const present = frames.filter(({ from, until }) => from <= step && (until === null || step < until));
  for (const frame of present.sort((a, b) => a.id - b.id))
    getOrCreate(children, frame.parent, () => []).push(frame);
  const visit = (parent: number | null, depth: number): [FrameState, number][] =>
    (children.get(parent) ?? []).flatMap((frame) => [[frame, depth], ...visit(frame.id, depth + 1)]);
  return visit(null, 0);
}

function meter(name: string, size: number, parts: Record<string, number>, caption: string): HTMLElement {
  const fills = Object.entries(parts)
    .filter(([, bytes]) => bytes > 0)
    .map(([look, bytes]) => {
      const part = h(`i.${look}`, { title: `${formatBytes(bytes)} ${look}` });
      part.style.width = `${(100 * bytes) / size}%`;
      return part;
    });
  return h(
    ".quota",
    {},
    span("what", name),
    h("span.meter", { "aria-hidden": true }, fills),
    span("caption", caption),
  );
}

function poolMeter({ pool, free }: FrameState): Child {
  const says = (text: string) => h(".quota", {}, span("what", "fetchLater"), span("remark", text));
  if (pool === null) return says(`${formatBytes(free)} free`);
  if ("of" in pool) return says(`shares the quota of ${pool.of}, with ${formatBytes(free)} free`);
  const { size, lent } = pool;
  if (size === 0) return says("has no quota");
  return meter(
    "fetchLater",
    size,
    { pending: size - free - lent, lent },
    `${formatBytes(free)} free of ${formatBytes(size)}`,
  );
}

function holdings({ held, pool }: FrameState): Child {
  const lent = pool && "lent" in pool ? pool.lent : 0;
  const parts = [
    ...held.map(([origin, bytes, free]) =>
      span(
        "holding.pending",
        `${formatBytes(bytes)} held for ${splitUrl(origin)[0] || origin}`,
        free !== undefined && `, which has ${formatBytes(free)} left`,
      ),
    ),
    lent > 0 && span("holding.lent", `${formatBytes(lent)} lent to frames`),
  ].filter(Boolean);
  return parts.length > 0 && h(".holdings", {}, parts);
}

function frameRow(frame: FrameState, depth: number, differs: boolean): HTMLElement {
  const { name, url, remarks, keepalive } = frame;
  const { size, used } = keepalive;
  const row = h(
    `li.frame.${depth > 0 ? "nested" : ""}.${differs ? "differs" : ""}`,
    { "aria-level": depth + 1 },
    h(
      ".title",
      {},
      span("name", name),
      address(url),
      remarks.map((remark) => span("tag", remark)),
      differs && differenceMark(),
    ),
    poolMeter(frame),
    holdings(frame),
    used > 0 &&
      meter(
        "keepalive",
        size,
        { "in-flight": used },
        `${formatBytes(Math.max(0, size - used))} free of ${formatBytes(size)}`,
      ),
  );
  row.style.setProperty("--depth", String(Math.min(depth, 8)));
  return row;
}

export function framesPanel(scene: Scene, run: Run): HTMLElement {
  const title = span("");
  const body = h(".body");
  const other = scene.runs.find((candidate) => candidate !== run);
  scene.watch(["step"], () => {
    const { step } = scene.choice;
    const frames = framesAt(run, step);
    const others = other && new Set(framesAt(other, step).map(([frame]) => frameContent(frame)));
    const draw = ([frame, depth]: [FrameState, number]) =>
      frameRow(frame, depth, others?.has(frameContent(frame)) === false);
    fill(title, `Frames after ${scene.nameOf(step)}`);
    fill(body, frames.length > 0 ? paged(h("ul"), frames, draw) : h("p.empty", {}, "No tab is open."));
  });
  return panel("frames", title, body);
}
