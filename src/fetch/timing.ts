import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import { extractMimeType, isJavaScriptEssence } from "../infra/mime.ts";
import { isHttpUrl } from "../infra/url.ts";
import type { FetchParams } from "./records.ts";
import type { Response } from "./response.ts";
import { createTimingInfo, type TimingEntry } from "./timing-info.ts";

/** https://mimesniff.spec.whatwg.org/#minimize-a-supported-mime-type */
function minimizeMimeType(essence: string): string {
  if (isJavaScriptEssence(essence)) return "text/javascript";
  if (/\+json$|^(application|text)\/json$/.test(essence)) return "application/json";
  if (essence === "image/svg+xml") return essence;
  return /\+xml$|^(application|text)\/xml$/.test(essence) ? "application/xml" : essence;
}

reportFetchTiming.spec = "https://fetch.spec.whatwg.org/#fetch-finale";
export function reportFetchTiming(
  ua: Agent,
  params: FetchParams,
  response: Response,
  global: Environment,
  endTime: number,
): void {
  const { request, timingInfo } = params;
  const url = request.urlList[0];
  timingInfo.endTime = endTime;
  if (!isHttpUrl(url) || request.initiatorType === null) return;
  const isOpaque = !response.timingAllowPassed;
  const showsResponse = request.mode !== "navigate" || response.redirectTaint === "same-origin";
  const contentType = showsResponse
    ? minimizeMimeType(extractMimeType(response.headerList)?.essence ?? "")
    : "";
  const { encodedSize, decodedSize, contentEncoding } = response.bodyInfo;
  ua.markResourceTiming(params.id, global, {
    name: url.href,
    initiatorType: request.initiatorType,
    isOpaque,
    timing: isOpaque ? { ...createTimingInfo(timingInfo.startTime), endTime } : timingInfo,
    cacheState: isOpaque ? "" : response.cacheState,
    bodyInfo: { encodedSize, decodedSize, contentType, contentEncoding },
    responseStatus: showsResponse ? response.status : 0,
  });
}

markResourceTiming.spec = "https://w3c.github.io/resource-timing/#marking-resource-timing";
export function markResourceTiming(ua: Agent, fetch: number, global: Environment, entry: TimingEntry): void {
  global.timingEntries.push(entry);
  ua.emit({ type: "timing-entry", fetch, client: global.id, entry });
  global.page?.notify({ type: "timing-entry" });
}
