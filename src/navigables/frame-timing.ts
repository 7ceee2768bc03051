// What a frame's parent learns of a load that it started, through Resource Timing.
import type { Agent } from "../agent/agent.ts";
import type { Refusal, Response } from "../fetch/response.ts";
import { createTimingInfo } from "../fetch/timing-info.ts";
import { isSameOrigin, type Origin } from "../infra/origin.ts";
import { isHttpUrl, type Url } from "../infra/url.ts";
import type { Navigation, NavigationResult } from "./navigation-record.ts";
import type { Document } from "./records.ts";

/**
 * Fetch's own check passes a service worker's response, and one that has come back to the parent's origin.
 * Browsers want `Timing-Allow-Origin` on every response from the first of another origin on.
 */
allowsFrameTiming.spec = "https://w3c.github.io/resource-timing/#sec-cross-origin-resources";
export function allowsFrameTiming(ua: Agent, { response, chain }: NavigationResult, parent: Origin): boolean {
  const firstForeign = response.urlList.findIndex(({ origin }) => !isSameOrigin(origin, parent));
  const allows = ({ headerList }: Response): boolean =>
    (ua.getDecodeAndSplit("Timing-Allow-Origin", headerList) ?? []).some(
      (value) => value === "*" || value === parent.serialized,
    );
  return response.timingAllowPassed && (firstForeign < 0 || chain.slice(firstForeign).every(allows));
}

/**
 * `url` is the one that was asked for, and `outcome` the document that came of it, or why none did. If the details are
 * hidden, the entry lasts until the frame's `load` event, which the parent can see anyway.
 */
reportFrameTiming.spec =
  "https://html.spec.whatwg.org/multipage/iframe-embed-object.html#iframe-load-event-steps";
export function reportFrameTiming(
  ua: Agent,
  { navigable, source, controller }: Navigation,
  url: Url,
  result: NavigationResult,
  outcome: Document | Refusal,
): void {
  const { container } = navigable;
  if (container === null || source !== container.document || controller === null || !isHttpUrl(url)) return;
  const { environment: parent } = source;
  const document = "reason" in outcome ? null : outcome;
  if ("reason" in outcome && outcome.reason === "download") return;
  if (document !== null) container.pendingTiming = null;
  if (!document?.isErrorPage && ua.allowsFrameTiming(result, parent.origin)) {
    const report = (): void => ua.reportTiming(controller, parent);
    const end = (): void => ua.runtime.queueTask(parent, "networking", report, navigable.name, "timing");
    const { body } = result.response;
    if (body === null) end();
    else body.stream.observe({ end });
    return;
  }
  const { startTime } = ua.extractFullTimingInfo(controller);
  const mark = (): void =>
    ua.markResourceTiming(controller.id, parent, {
      name: url.href,
      initiatorType: container.localName,
      isOpaque: true,
      timing: { ...createTimingInfo(startTime), endTime: ua.now },
      cacheState: "",
      bodyInfo: { encodedSize: 0, decodedSize: 0, contentType: "", contentEncoding: "" },
      responseStatus: 0,
    });
  if (document === null) mark();
  else container.pendingTiming = mark;
}
