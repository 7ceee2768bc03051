import type { TimingEntry } from "../../fetch/timing-info.ts";
import { isHttpUrl, urlOf } from "../../infra/url.ts";
import { defineInterface } from "../idl/interface.ts";
import type { Scope } from "../scope.ts";
import { type Fields, fieldMembers, PerformanceEntry } from "./performance-entries.ts";
import { serverTimingOf } from "./server-timing.ts";

/** https://w3c.github.io/resource-timing/#sec-performanceresourcetiming */
export class PerformanceResourceTiming extends PerformanceEntry {}

defineInterface(PerformanceResourceTiming, {
  name: "PerformanceResourceTiming",
  ...fieldMembers(`initiatorType deliveryType nextHopProtocol workerStart redirectStart redirectEnd fetchStart
    domainLookupStart domainLookupEnd connectStart secureConnectionStart connectEnd requestStart
    firstInterimResponseStart finalResponseHeadersStart responseStart responseEnd workerRouterEvaluationStart
    workerCacheLookupStart workerMatchedRouterSource workerFinalRouterSource transferSize encodedBodySize
    decodedBodySize responseStatus renderBlockingStatus contentType contentEncoding serverTiming`),
});

/** A cached response keeps its server's protocol, and a service worker's has none. */
function protocolOf({ ua }: Scope, { name, timing }: TimingEntry): string {
  if (timing.finalConnectionTimingInfo) return timing.finalConnectionTimingInfo.alpnNegotiatedProtocol;
  if (timing.finalServiceWorkerStartTime !== null && timing.finalNetworkRequestStartTime === null) return "";
  const url = urlOf(name);
  return isHttpUrl(url) ? (ua.network.serverAt(url).protocol ?? "http/1.1") : "";
}

/** The attributes of an entry, all but `serverTiming`. */
export function resourceFields(scope: Scope, entry: TimingEntry): Fields {
  const { timeOrigin } = scope.environment;
  const { timing, isOpaque, bodyInfo, cacheState } = entry;
  const relative = (time: number | null = null) => (time === null ? 0 : Math.max(0, time - timeOrigin));
  const fetchStart = relative(timing.postRedirectStartTime);
  const { finalConnectionTimingInfo: connection, serviceWorkerTimingInfo: routing } = timing;
  // What needed no connection, or is not told of it, has the same time for every stage.
  const stage = (time: number | null = null) =>
    time === null ? (isOpaque ? 0 : fetchStart) : relative(time);
  const isSecure = connection
    ? connection.secureConnectionStartTime !== null
    : entry.name.startsWith("https:");
  const finalResponseHeadersStart = stage(timing.finalNetworkResponseStartTime);
  return {
    name: entry.name,
    entryType: "resource",
    startTime: relative(timing.startTime),
    duration: relative(timing.endTime) - relative(timing.startTime),
    initiatorType: entry.initiatorType,
    deliveryType: cacheState === "" ? "" : "cache",
    nextHopProtocol: isOpaque ? "" : protocolOf(scope, entry),
    renderBlockingStatus: timing.renderBlocking ? "blocking" : "non-blocking",
    contentType: bodyInfo.contentType,
    contentEncoding: bodyInfo.contentEncoding,
    workerStart: relative(timing.finalServiceWorkerStartTime),
    workerRouterEvaluationStart: relative(routing?.workerRouterEvaluationStart),
    workerCacheLookupStart: relative(routing?.workerCacheLookupStart),
    workerMatchedRouterSource: routing?.workerMatchedRouterSource ?? "",
    workerFinalRouterSource: routing?.workerFinalRouterSource ?? "",
    redirectStart: relative(timing.redirectStartTime),
    redirectEnd: relative(timing.redirectEndTime),
    fetchStart,
    domainLookupStart: stage(connection?.domainLookupStartTime),
    domainLookupEnd: stage(connection?.domainLookupEndTime),
    connectStart: stage(connection?.connectionStartTime),
    secureConnectionStart: isSecure ? stage(connection?.secureConnectionStartTime) : 0,
    connectEnd: stage(connection?.connectionEndTime),
    requestStart: stage(timing.finalNetworkRequestStartTime),
    responseStart: relative(timing.firstInterimNetworkResponseStartTime) || finalResponseHeadersStart,
    firstInterimResponseStart: relative(timing.firstInterimNetworkResponseStartTime),
    finalResponseHeadersStart,
    responseEnd: relative(timing.endTime),
    transferSize:
      isOpaque || cacheState === "local" ? 0 : 300 + (cacheState === "validated" ? 0 : bodyInfo.encodedSize),
    encodedBodySize: bodyInfo.encodedSize,
    decodedBodySize: bodyInfo.decodedSize,
    responseStatus: entry.responseStatus,
  };
}

export function createResourceEntry(scope: Scope, entry: TimingEntry): PerformanceResourceTiming {
  const fields = resourceFields(scope, entry);
  fields.serverTiming = serverTimingOf(scope, entry.timing.serverTimingHeaders);
  return new PerformanceResourceTiming(scope, () => fields);
}
