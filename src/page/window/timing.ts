import type { Response } from "../../fetch/response.ts";
import { createTimingInfo } from "../../fetch/timing-info.ts";
import { minimizeMimeType } from "../../infra/mime.ts";
import { Performance } from "../api/performance.ts";
import { type Fields, FieldsObject, fieldMembers } from "../api/performance-entries.ts";
import { PerformanceResourceTiming, resourceFields } from "../api/resource-timing.ts";
import { serverTimingOf } from "../api/server-timing.ts";
import { defineInterface, exposeInterfaces } from "../idl/interface.ts";
import { PerformanceNavigation, PerformanceTiming } from "./legacy-timing.ts";
import {
  NotRestoredReasonDetails,
  NotRestoredReasons,
  notRestoredReasonsOf,
} from "./not-restored-reasons.ts";
import type { WindowScope } from "./window-scope.ts";

const MILESTONES = [
  "domInteractive",
  "domContentLoadedEventStart",
  "domContentLoadedEventEnd",
  "domComplete",
  "loadEventStart",
  "loadEventEnd",
] as const;
type Milestone = (typeof MILESTONES)[number];

const BEFORE_THE_PAGE =
  `criticalCHRestart workerStart workerRouterEvaluationStart workerCacheLookupStart redirectStart
  redirectEnd fetchStart domainLookupStart domainLookupEnd connectStart connectEnd secureConnectionStart requestStart
  firstInterimResponseStart finalResponseHeadersStart responseStart`.split(/\s+/);
const FETCH_STAGES =
  `fetchStart domainLookupStart domainLookupEnd connectStart connectEnd requestStart responseStart
  responseEnd`.split(/\s+/);
/** In a browser a response starts before its page's first script does, and web-vitals drops an entry that says otherwise. */
const HEAD_START = 0.5;

/** Browsers doubt their timings while the machine is busy, which a simulated one never is. */
const CONFIDENCE = { randomizedTriggerRate: 0, value: "high" };

class PerformanceNavigationTiming extends PerformanceResourceTiming {}
class PerformanceTimingConfidence extends FieldsObject {}

defineInterface(PerformanceNavigationTiming, {
  name: "PerformanceNavigationTiming",
  ...fieldMembers(`unloadEventStart unloadEventEnd ${MILESTONES.join(" ")} type redirectCount activationStart
    criticalCHRestart notRestoredReasons confidence`),
});
defineInterface(PerformanceTimingConfidence, {
  name: "PerformanceTimingConfidence",
  ...fieldMembers("randomizedTriggerRate value"),
});

/** https://w3c.github.io/navigation-timing/ */
export class NavigationTiming {
  readonly #scope: WindowScope;
  readonly #times = new Map<string, number>();
  readonly #name: string;
  readonly #confidence: PerformanceTimingConfidence;
  #responseEnd: number | null = null;
  /** The attributes that are objects, which stay the same ones. */
  #objects: Fields | undefined;
  readonly #entry: PerformanceNavigationTiming | null;

  constructor(scope: WindowScope) {
    const { isCompletelyLoaded, arrival } = scope.document;
    const performance = Performance.of(scope);
    this.#scope = scope;
    this.#name = scope.url.href;
    this.#confidence = new PerformanceTimingConfidence(scope, () => CONFIDENCE);
    scope.response?.body?.stream.observe({
      end: () =>
        (this.#responseEnd = isCompletelyLoaded
          ? (arrival?.timingInfo?.finalNetworkResponseStartTime ?? null)
          : scope.ua.now),
    });
    this.#entry = scope.response && new PerformanceNavigationTiming(scope, () => this.#fields());
    if (this.#entry !== null) performance.entries.unshift(this.#entry);
    // A document that needed no window was loaded as soon as its response ended.
    if (isCompletelyLoaded) {
      const loaded = Math.max(Number(this.#fields().responseEnd ?? 0), this.#domLoading);
      for (const name of MILESTONES) this.#times.set(name, loaded);
    }
    performance.legacy = () =>
      scope.once(PerformanceTiming, () => ({
        timing: new PerformanceTiming(scope, () => this.#legacyTimes()),
        navigation: new PerformanceNavigation(scope, this.#fields()),
      }));
    exposeInterfaces(
      scope,
      NotRestoredReasonDetails,
      NotRestoredReasons,
      PerformanceNavigation,
      PerformanceNavigationTiming,
      PerformanceTiming,
      PerformanceTimingConfidence,
    );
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

  /** From the time origin, or 0 for what never happened. */
  #relative(time: number | null = null): number {
    return time === null ? 0 : time - this.#scope.environment.timeOrigin;
  }

  get #domLoading(): number {
    return this.#relative(this.#scope.document.arrival?.time) || 1;
  }

  #fields(): Fields {
    const { response, document } = this.#scope;
    const { arrival, activationStart } = document;
    const unloaded = this.#relative(arrival?.unloadTime);
    const milestones = Object.fromEntries(MILESTONES.map((name) => [name, this.#times.get(name) ?? 0]));
    if (response === null || arrival === null) return { ...milestones, type: "navigate", redirectCount: 0 };
    const { historyHandling, redirectCount, source } = arrival;
    return {
      ...this.#networkFields(response),
      entryType: "navigation",
      startTime: 0,
      duration: milestones.loadEventEnd,
      unloadEventStart: unloaded,
      unloadEventEnd: unloaded,
      ...milestones,
      type:
        historyHandling === "reload"
          ? "reload"
          : historyHandling === "traverse"
            ? "back_forward"
            : "navigate",
      redirectCount,
      // https://wicg.github.io/nav-speculation/prerendering.html#dom-performancenavigationtiming-activationstart
      activationStart: this.#relative(activationStart), // 1
      // https://wicg.github.io/nav-speculation/prefetch.html#html-patches "create and initialize a Document object"
      // https://wicg.github.io/nav-speculation/prefetch.html#navigation-timing-patches
      ...(source === "prefetch" && { deliveryType: "navigational-prefetch" }),
      ...(this.#objects ??= {
        serverTiming: serverTimingOf(this.#scope, this.#serverMetrics(response)),
        notRestoredReasons: notRestoredReasonsOf(this.#scope, arrival.notRestored),
      }),
      confidence: this.#times.has("domInteractive") ? this.#confidence : null,
    };
  }

  /** Fetch keeps them only for a secure client, and a navigation's client is not the page that reads them. */
  #serverMetrics({ headerList }: Response): string[] {
    const { ua, environment } = this.#scope;
    return (environment.isSecureContext && ua.getDecodeAndSplit("Server-Timing", headerList)) || [];
  }

  #networkFields({ cacheState, bodyInfo, status, headerList }: Response): Fields {
    const { ua, document, environment } = this.#scope;
    const { timingInfo, redirectCount, wasRestarted } = document.arrival ?? {};
    const timing = { ...(timingInfo ?? createTimingInfo(environment.timeOrigin)) };
    if (!redirectCount) [timing.redirectStartTime, timing.redirectEndTime] = [null, null];
    timing.endTime ??= this.#responseEnd;
    const type = ua.extractMimeType(headerList);
    const entry = {
      name: this.#name,
      initiatorType: "navigation",
      isOpaque: false,
      timing,
      cacheState,
      bodyInfo: { ...bodyInfo, contentType: type === null ? "" : minimizeMimeType(type.essence) },
      responseStatus: status,
    };
    const fields = resourceFields(this.#scope, entry);
    fields.criticalCHRestart = wasRestarted ? fields.startTime : 0;
    for (const name of BEFORE_THE_PAGE) fields[name] = Math.max(0, Number(fields[name]) - HEAD_START);
    return fields;
  }

  /** A document that was not fetched has the time of its making for each stage of a fetch. */
  #legacyTimes(): Fields {
    const domLoading = this.#domLoading;
    const fields = this.#fields();
    if (!fields.fetchStart) for (const name of FETCH_STAGES) fields[name] = domLoading;
    return { ...fields, domLoading };
  }
}
