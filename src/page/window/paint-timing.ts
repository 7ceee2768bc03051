import { Performance } from "../api/performance.ts";
import { PerformanceEntry } from "../api/performance-entries.ts";
import { defineInterface, exposeInterfaces } from "../idl/interface.ts";
import { childNodes, type DomElement, elementsIn, isHTML, wrapperOf } from "../jsdom/nodes.ts";
import { sizeOf, sizeOfText } from "../style/boxes.ts";
import { isRendered, nextFrameAfter, Rendering } from "./rendering.ts";
import type { WindowScope } from "./window-scope.ts";

class PerformancePaintTiming extends PerformanceEntry {}
class LargestContentfulPaint extends PerformanceEntry {}
class LayoutShift extends PerformanceEntry {}
class PerformanceEventTiming extends PerformanceEntry {}
class VisibilityStateEntry extends PerformanceEntry {}

/** An event's duration is rounded to this many milliseconds. */
const SHORTEST_EVENT = 8;

const isPicture = (element: DomElement): boolean =>
  isHTML(element, "img", "video", "canvas") || element.localName === "svg";

function ownText(element: DomElement): string {
  return childNodes(element)
    .map((node) => (node.nodeType === 3 ? node.textContent.trim() : ""))
    .join("");
}

function isContentful(element: DomElement): boolean {
  return (isPicture(element) || ownText(element) !== "") && isRendered(element);
}

function paintedArea(element: DomElement): number {
  const { width, height } = isPicture(element) ? sizeOf(element) : sizeOfText(ownText(element));
  return width * height;
}

/**
 * The entries that web vitals are made of. With no layout, the first frame with content has the largest, and nothing shifts.
 * Looking for it costs frames, so that waits until a script asks. https://w3c.github.io/paint-timing/
 */
export class PaintTiming {
  readonly #scope: WindowScope;
  readonly #performance: Performance;
  /** The first stretch of time for which the page was visible, on the agent's clock. */
  #shown: { from: number; until: number } | null = null;
  #hasInput = false;
  #hidings = 0;

  constructor(scope: WindowScope) {
    this.#scope = scope;
    this.#performance = Performance.of(scope);
    this.#performance.onFirstPaintQuery = () => this.#start();
    this.#noteVisibility(0);
    scope.on("visibilitychange", () => this.#noteVisibility(scope.now()));
  }

  static of(scope: WindowScope): PaintTiming {
    return scope.once(PaintTiming, () => new PaintTiming(scope));
  }

  /**
   * Its entry comes with the next frame, unless the page is left first. Scripts take no time, so no later input is slow
   * enough for one. https://w3c.github.io/event-timing/
   */
  noteInput(name: string, target: DomElement): void {
    if (this.#hasInput) return;
    this.#hasInput = true;
    const now = this.#scope.now();
    const fields = {
      duration: SHORTEST_EVENT,
      processingStart: now,
      processingEnd: now,
      cancelable: true,
      interactionId: 1,
      target: wrapperOf(target),
    };
    const hidings = this.#hidings;
    Rendering.of(this.#scope).until(() => {
      if (this.#hidings === hidings) this.#add(PerformanceEventTiming, "first-input", name, now, fields);
      return true;
    });
  }

  #noteVisibility(time: number): void {
    const { document, ua } = this.#scope;
    if (document.visibility === "visible") this.#shown ??= { from: ua.now, until: Infinity };
    else if (this.#shown?.until === Infinity) this.#shown.until = ua.now;
    if (document.visibility === "hidden") this.#hidings++;
    this.#add(VisibilityStateEntry, "visibility-state", document.visibility, time);
  }

  /** What is there when a script first asks is taken to have been there since the markup was parsed. */
  #start(): void {
    const { ua, environment, loading } = this.#scope;
    const parsed = loading.timing.timeOf("domInteractive");
    if (this.#shown !== null && parsed !== undefined) {
      const frame = nextFrameAfter(Math.max(this.#shown.from, environment.timeOrigin + parsed));
      if (frame <= Math.min(ua.now, this.#shown.until) && this.#paint(frame - environment.timeOrigin)) return;
    }
    Rendering.of(this.#scope).until(() => this.#paint(this.#scope.now()));
  }

  /** False if there is nothing to paint. */
  #paint(time: number): boolean {
    const areas = elementsIn(this.#scope.dom).flatMap((each) =>
      isContentful(each) ? { content: each, size: paintedArea(each) } : [],
    );
    const { content, size } = areas.sort((a, b) => b.size - a.size)[0] ?? {};
    if (content === undefined) return false;
    for (const name of ["first-paint", "first-contentful-paint"])
      if (this.#scope.ua.implementsApi(name)) this.#add(PerformancePaintTiming, "paint", name, time);
    const element = wrapperOf(content);
    this.#add(LargestContentfulPaint, "largest-contentful-paint", "", time, {
      renderTime: time,
      loadTime: 0,
      size,
      id: content.getAttribute("id") ?? "",
      url: isHTML(content, "img")
        ? (this.#scope.parseUrl(content.getAttribute("src") ?? "")?.href ?? "")
        : "",
      element,
    });
    return true;
  }

  #add(type: typeof PerformanceEntry, entryType: string, name: string, startTime: number, others = {}): void {
    const fields = { name, entryType, startTime, duration: 0, ...others };
    this.#performance.add(new type(this.#scope, () => fields));
  }
}

const attributes = (names: string) => names.split(" ") as never[];

defineInterface(PerformancePaintTiming, { name: "PerformancePaintTiming" });
defineInterface(VisibilityStateEntry, { name: "VisibilityStateEntry" });
defineInterface(LayoutShift, { name: "LayoutShift", attributes: attributes("value hadRecentInput sources") });
defineInterface(LargestContentfulPaint, {
  name: "LargestContentfulPaint",
  attributes: attributes("renderTime loadTime size id url element"),
});
defineInterface(PerformanceEventTiming, {
  name: "PerformanceEventTiming",
  attributes: attributes("processingStart processingEnd cancelable interactionId target"),
});

export function exposePaintTiming(scope: WindowScope): void {
  PaintTiming.of(scope);
  exposeInterfaces(
    scope,
    LargestContentfulPaint,
    LayoutShift,
    PerformanceEventTiming,
    PerformancePaintTiming,
    VisibilityStateEntry,
  );
}
