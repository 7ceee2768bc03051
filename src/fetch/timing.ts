import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import { minimizeMimeType } from "../infra/mime.ts";
import { isSameOrigin } from "../infra/origin.ts";
import { isHttpUrl } from "../infra/url.ts";
import type { FetchParams } from "./records.ts";
import type { Response } from "./response.ts";
import { createTimingInfo, type TimingEntry, type TimingInfo } from "./timing-info.ts";

createOpaqueTimingInfo.spec = "https://fetch.spec.whatwg.org/#create-an-opaque-timing-info";
export function createOpaqueTimingInfo(_ua: Agent, timingInfo: TimingInfo): TimingInfo {
  return createTimingInfo(timingInfo.startTime);
}

/** A controller's report timing steps. */
reportFetchTiming.spec = "https://fetch.spec.whatwg.org/#fetch-finale";
reportFetchTiming.steps = "4.2.1-4.2.8";
export function reportFetchTiming(
  ua: Agent,
  fetchParams: FetchParams,
  response: Response,
  global: Environment,
  unsafeEndTime: number,
): void {
  const { request } = fetchParams;
  let { timingInfo } = fetchParams;
  if (!isHttpUrl(request.urlList[0])) return; // 4.2.1
  timingInfo.endTime = unsafeEndTime; // 4.2.2: a page makes it relative when it reads it
  let { cacheState } = response; // 4.2.3
  const bodyInfo = { ...response.bodyInfo }; // 4.2.4: a copy, since the entry keeps it
  // 4.2.5 erratum: the text loses the end time, which leaves the entry no duration
  if (!response.timingAllowPassed) {
    timingInfo = ua.createOpaqueTimingInfo(timingInfo);
    timingInfo.endTime = unsafeEndTime;
    cacheState = "";
  }
  timingInfo.renderBlocking = request.renderBlocking; // Ours: browsers show this of any origin, and a preload may have come to block
  let responseStatus = 0; // 4.2.6
  // 4.2.7 erratum: the text asks only of redirects, which would tell a page the status of any frame of another origin
  if (
    request.mode !== "navigate" ||
    request.urlList.every(({ origin }) => isSameOrigin(origin, request.origin))
  ) {
    responseStatus = response.status; // 4.2.7.1
    const mimeType = ua.extractMimeType(response.headerList); // 4.2.7.2
    if (mimeType !== null) bodyInfo.contentType = minimizeMimeType(mimeType.essence); // 4.2.7.3
  } else {
    bodyInfo.contentEncoding = ""; // Ours
  }
  // 4.2.8
  if (request.initiatorType !== null) {
    ua.markResourceTiming(fetchParams.id, global, {
      name: request.urlList[0].href,
      initiatorType: request.initiatorType,
      isOpaque: !response.timingAllowPassed,
      timing: timingInfo,
      cacheState,
      bodyInfo,
      responseStatus,
    });
  }
}

markResourceTiming.spec = "https://w3c.github.io/resource-timing/#marking-resource-timing";
export function markResourceTiming(ua: Agent, fetch: number, global: Environment, entry: TimingEntry): void {
  global.timingEntries.push(entry);
  ua.emit({ type: "timing-entry", fetch, client: global.id, entry });
  global.page?.notify({ type: "timing-entry" });
}
