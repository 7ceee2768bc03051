import type { Agent } from "../agent/agent.ts";
import { isSameOrigin, isSameSite } from "../infra/origin.ts";
import { currentUrl, type Request } from "./request.ts";
import type { RedirectTaint } from "./response.ts";

redirectTaint.spec = "https://fetch.spec.whatwg.org/#concept-request-tainted-origin";
export function redirectTaint(_ua: Agent, { urlList, origin }: Request): RedirectTaint {
  let taint: RedirectTaint = "same-origin";
  let last = urlList[0].origin;
  for (let hop = 1; hop < urlList.length; hop++) {
    const next = urlList[hop]?.origin ?? last;
    if (!isSameSite(next, last) && !isSameSite(origin, last)) return "cross-site";
    if (!isSameOrigin(next, last) && !isSameOrigin(origin, last)) taint = "same-site";
    last = next;
  }
  return taint;
}

serializeRequestOrigin.spec = "https://fetch.spec.whatwg.org/#serializing-a-request-origin";
export function serializeRequestOrigin(ua: Agent, request: Request): string {
  return ua.redirectTaint(request) === "same-origin" ? request.origin.serialized : "null";
}

appendOriginHeader.spec = "https://fetch.spec.whatwg.org/#append-a-request-origin-header";
export function appendOriginHeader(ua: Agent, request: Request): void {
  const isCors = request.responseTainting === "cors";
  if (!isCors && (request.method === "GET" || request.method === "HEAD")) return;
  const isHidden = !isCors && request.mode !== "cors" && ua.referrerPolicyHidesOrigin(request);
  request.headerList.append("Origin", isHidden ? "null" : ua.serializeRequestOrigin(request));
}

referrerPolicyHidesOrigin.spec = "https://fetch.spec.whatwg.org/#append-a-request-origin-header";
export function referrerPolicyHidesOrigin(ua: Agent, request: Request): boolean {
  const { origin, referrerPolicy } = request;
  const target = currentUrl(request);
  const mindsDowngrades =
    referrerPolicy === "no-referrer-when-downgrade" || referrerPolicy.startsWith("strict-");
  return (
    referrerPolicy === "no-referrer" ||
    (referrerPolicy === "same-origin" && !isSameOrigin(origin, target.origin)) ||
    (mindsDowngrades && origin.scheme === "https" && target.scheme !== "https")
  );
}
