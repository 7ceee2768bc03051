import { createTimingInfo } from "../../fetch/timing-info.ts";
import { Performance } from "../api/performance.ts";
import { MILESTONES, PerformanceNavigationTiming, resourceFields } from "../api/performance-entries.ts";
import { exposeInterfaces } from "../idl/interface.ts";
import { defineAccessor, defineOperation } from "../idl/members.ts";
import type { WindowScope } from "./window-scope.ts";

type Milestone = (typeof MILESTONES)[number];

const LEGACY = [
  "redirectStart",
  "redirectEnd",
  "fetchStart",
  "domainLookupStart",
  "domainLookupEnd",
  "connectStart",
  "connectEnd",
  "secureConnectionStart",
  "requestStart",
  "responseStart",
  "responseEnd",
];

const BEFORE_THE_PAGE = [
  ...LEGACY.filter((name) => name !== "responseEnd"),
  "workerStart",
  "firstInterimResponseStart",
  "finalResponseHeadersStart",
];
/** In a browser a response starts before its page's first script does, and web-vitals drops an entry that says otherwise. */
const HEAD_START = 0.5;

/** https://w3c.github.io/navigation-timing/ */
export class NavigationTiming {
  readonly #scope: WindowScope;
  readonly #times = new Map<string, number>();
  readonly #name: string;
  #responseEnd: number | null = null;
  readonly #entry: PerformanceNavigationTiming | null;

  constructor(scope: WindowScope) {
    const { isCompletelyLoaded } = scope.document;
    const performance = Performance.of(scope);
    this.#scope = scope;
    this.#name = scope.url.href;
    scope.response?.body?.stream.observe({
      end: () =>
        (this.#responseEnd = isCompletelyLoaded
          ? (scope.document.arrival?.timingInfo?.finalNetworkResponseStartTime ?? null)
          : scope.ua.now),
    });
    this.#entry = scope.response && new PerformanceNavigationTiming(scope, () => this.#fields());
    if (this.#entry !== null) performance.entries.unshift(this.#entry);
    // A document that needed no window was loaded as soon as its response ended.
    if (isCompletelyLoaded)
      for (const name of MILESTONES.slice(2)) this.#times.set(name, Number(this.#fields().responseEnd ?? 0));
    Object.defineProperties(performance, {
      timing: { get: () => scope.once(LEGACY, () => this.#legacyTiming()) },
      navigation: { get: () => this.#legacyNavigation() },
    });
    exposeInterfaces(scope, PerformanceNavigationTiming);
  }

  mark(name: Milestone): void {
    if (!this.#times.has(name)) this.#times.set(name, this.#scope.now());
  }

  timeOf(name: Milestone): number | undefined {
    return this.#times.get(name);
  }

  around(name: "domContentLoadedEvent" | "loadEvent", steps: () => void): void {
    this.mark(`${name}Start`);
    steps();
    this.mark(`${name}End`);
  }

  finish(): void {
    if (this.#entry !== null) Performance.of(this.#scope).announce(this.#entry);
  }

  #fields(): Record<string, unknown> {
    const { response, document } = this.#scope;
    const { arrival, activationStart, environment } = document;
    const milestones = Object.fromEntries(MILESTONES.map((name) => [name, this.#times.get(name) ?? 0]));
    if (response === null) return { ...milestones, type: "navigate", redirectCount: 0 };
    const { historyHandling, redirectCount = 0 } = arrival ?? {};
    const timing = { ...(arrival?.timingInfo ?? createTimingInfo(environment.timeOrigin)) };
    if (redirectCount === 0) [timing.redirectStartTime, timing.redirectEndTime] = [null, null];
    timing.endTime ??= this.#responseEnd;
    const { cacheState, bodyInfo, status: responseStatus } = response;
    const entry = {
      name: this.#name,
      initiatorType: "navigation",
      isOpaque: false,
      timing,
      cacheState,
      bodyInfo,
      responseStatus,
    };
    const type =
      historyHandling === "reload" ? "reload" : historyHandling === "traverse" ? "back_forward" : "navigate";
    const network = resourceFields(entry, environment.timeOrigin);
    for (const name of BEFORE_THE_PAGE) network[name] = Math.max(0, Number(network[name]) - HEAD_START);
    return {
      ...network,
      ...milestones,
      entryType: "navigation",
      startTime: 0,
      duration: milestones.loadEventEnd,
      type,
      redirectCount,
      // https://wicg.github.io/nav-speculation/prerendering.html#dom-performancenavigationtiming-activationstart
      activationStart: activationStart === null ? 0 : activationStart - environment.timeOrigin, // 1
      // https://wicg.github.io/nav-speculation/prefetch.html#html-patches "create and initialize a Document object"
      // https://wicg.github.io/nav-speculation/prefetch.html#navigation-timing-patches
      ...(arrival?.source === "prefetch" && { deliveryType: "navigational-prefetch" }),
    };
  }

  #legacyTiming(): object {
    const scope = this.#scope;
    const start = scope.unixOrigin;
    const timing = scope.createObject({ navigationStart: start });
    const hasHappened = (name: string) =>
      this.#times.has(name) ||
      (LEGACY.includes(name) && (!name.startsWith("redirect") || !!this.#fields().redirectCount));
    for (const name of [...LEGACY, ...MILESTONES]) {
      defineAccessor(scope, timing, name, () =>
        hasHappened(name) ? Math.ceil(start + Number(this.#fields()[name] ?? 0)) : 0,
      );
    }
    defineOperation(scope, timing, "toJSON", 0, () => ({ ...timing, toJSON: undefined }));
    return timing;
  }

  #legacyNavigation(): object {
    const { type, redirectCount } = this.#fields();
    const constants = { TYPE_NAVIGATE: 0, TYPE_RELOAD: 1, TYPE_BACK_FORWARD: 2, TYPE_RESERVED: 255 };
    return {
      type: ["navigate", "reload", "back_forward"].indexOf(String(type)),
      redirectCount,
      ...constants,
    };
  }
}
