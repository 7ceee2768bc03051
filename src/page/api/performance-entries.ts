import type { TimingEntry } from "../../fetch/timing-info.ts";
import { defineInterface, PlatformObject } from "../idl/interface.ts";
import type { Scope } from "../scope.ts";
import { watchMembers } from "./absent-apis.ts";

type Fields = Record<string, unknown>;

/** https://w3c.github.io/performance-timeline/#the-performanceentry-interface */
export class PerformanceEntry extends PlatformObject {
  readonly name: string;
  readonly entryType: string;
  readonly startTime: number;
  readonly duration!: number;
  readonly #fields: () => Fields;

  /** `fields` gives the attributes' present values. */
  constructor(scope: Scope, fields: () => Fields) {
    super(scope);
    this.#fields = fields;
    const { name, entryType, startTime, ...others } = fields();
    [this.name, this.entryType, this.startTime] = [String(name), String(entryType), Number(startTime)];
    for (const key of Object.keys(others)) Object.defineProperty(this, key, { get: () => fields()[key] });
  }

  toJSON(): Fields {
    const { element: _element, target: _target, ...plain } = this.#fields();
    return plain;
  }
}

export class PerformanceMark extends PerformanceEntry {}
export class PerformanceMeasure extends PerformanceEntry {}
export class PerformanceResourceTiming extends PerformanceEntry {}
export class PerformanceNavigationTiming extends PerformanceResourceTiming {}

/** https://w3c.github.io/server-timing/#the-server-timing-header-field */
function parseServerTiming(metric: string): Fields {
  const parameter = (name: string) => {
    const [, quoted, bare] =
      new RegExp(`;\\s*${name}\\s*=\\s*(?:"((?:[^"\\\\]|\\\\.)*)"|([^;\\s]*))`, "i").exec(metric) ?? [];
    return quoted?.replace(/\\(.)/g, "$1") ?? bare ?? "";
  };
  return {
    name: metric.split(";")[0]?.trim(),
    duration: Number(parameter("dur")) || 0,
    description: parameter("desc"),
  };
}

/** https://w3c.github.io/resource-timing/#sec-performanceresourcetiming */
export function resourceFields(entry: TimingEntry, timeOrigin: number): Fields {
  const { timing, isOpaque, bodyInfo, cacheState } = entry;
  const relative = (time: number | null) => (time === null ? 0 : Math.max(0, time - timeOrigin));
  const fetchStart = relative(timing.postRedirectStartTime);
  const connection = timing.finalConnectionTimingInfo;
  // What needed no connection, or is not told of it, has the same time for every stage.
  const stage = (time: number | null = null) =>
    time === null ? (isOpaque ? 0 : fetchStart) : relative(time);
  const [requestStart, finalResponseHeadersStart] = [
    timing.finalNetworkRequestStartTime,
    timing.finalNetworkResponseStartTime,
  ].map((time) => stage(time));
  return {
    name: entry.name,
    entryType: "resource",
    startTime: relative(timing.startTime),
    duration: relative(timing.endTime) - relative(timing.startTime),
    initiatorType: entry.initiatorType,
    deliveryType: cacheState === "" ? "" : "cache",
    nextHopProtocol: isOpaque ? "" : (connection?.alpnNegotiatedProtocol ?? "http/1.1"),
    workerStart: relative(timing.finalServiceWorkerStartTime),
    redirectStart: relative(timing.redirectStartTime),
    redirectEnd: relative(timing.redirectEndTime),
    fetchStart,
    domainLookupStart: stage(connection?.domainLookupStartTime),
    domainLookupEnd: stage(connection?.domainLookupEndTime),
    connectStart: stage(connection?.connectionStartTime),
    secureConnectionStart: entry.name.startsWith("https:") ? stage(connection?.secureConnectionStartTime) : 0,
    connectEnd: stage(connection?.connectionEndTime),
    requestStart,
    firstInterimResponseStart: relative(timing.firstInterimNetworkResponseStartTime),
    finalResponseHeadersStart,
    responseStart: relative(timing.firstInterimNetworkResponseStartTime) || finalResponseHeadersStart,
    responseEnd: relative(timing.endTime),
    transferSize:
      isOpaque || cacheState === "local" ? 0 : 300 + (cacheState === "validated" ? 0 : bodyInfo.encodedSize),
    encodedBodySize: bodyInfo.encodedSize,
    decodedBodySize: bodyInfo.decodedSize,
    responseStatus: entry.responseStatus,
    contentType: bodyInfo.contentType,
    serverTiming: timing.serverTimingHeaders.map(parseServerTiming),
  };
}

export const MILESTONES = [
  "unloadEventStart",
  "unloadEventEnd",
  "domInteractive",
  "domContentLoadedEventStart",
  "domContentLoadedEventEnd",
  "domComplete",
  "loadEventStart",
  "loadEventEnd",
] as const;

const attributes = (names: string) => names.split(/\s+/) as never[];

defineInterface(PerformanceEntry, {
  name: "PerformanceEntry",
  attributes: ["name", "entryType", "startTime", "duration"],
  operations: { toJSON: [] },
});
defineInterface(PerformanceMark, { name: "PerformanceMark", attributes: attributes("detail") });
defineInterface(PerformanceMeasure, { name: "PerformanceMeasure", attributes: attributes("detail") });
defineInterface(PerformanceResourceTiming, {
  name: "PerformanceResourceTiming",
  attributes:
    attributes(`initiatorType deliveryType nextHopProtocol workerStart redirectStart redirectEnd fetchStart
    domainLookupStart domainLookupEnd connectStart secureConnectionStart connectEnd requestStart
    firstInterimResponseStart finalResponseHeadersStart responseStart responseEnd transferSize encodedBodySize
    decodedBodySize responseStatus contentType serverTiming`),
});
defineInterface(PerformanceNavigationTiming, {
  name: "PerformanceNavigationTiming",
  extend: (scope, prototype) => watchMembers(scope, "PerformanceNavigationTiming", prototype),
  attributes: attributes(`${MILESTONES.join(" ")} type redirectCount activationStart`),
});
