import type { Agent } from "../agent/agent.ts";
import { isSameOrigin, isSameSite } from "../infra/origin.ts";
import type { Url } from "../infra/url.ts";
import { currentUrl, type Request } from "./request.ts";
import type { RedirectTaint } from "./response.ts";

redirectTaint.spec = "https://fetch.spec.whatwg.org/#concept-request-tainted-origin";
export function redirectTaint(_ua: Agent, request: Request): RedirectTaint {
  const { origin } = request; // 1: a request has a real origin from the start
  let lastUrl: Url | null = null; // 2
  let taint: RedirectTaint = "same-origin"; // 3
  // 4
  for (const url of request.urlList) {
    // 4.1
    if (lastUrl === null) {
      lastUrl = url;
      continue;
    }
    if (!isSameSite(url.origin, lastUrl.origin) && !isSameSite(origin, lastUrl.origin)) return "cross-site"; // 4.2
    if (!isSameOrigin(url.origin, lastUrl.origin) && !isSameOrigin(origin, lastUrl.origin))
      taint = "same-site"; // 4.3
    lastUrl = url; // 4.4
  }
  return taint; // 5
}

/** The result is ASCII, so it is its own byte form. https://fetch.spec.whatwg.org/#byte-serializing-a-request-origin */
serializeRequestOrigin.spec = "https://fetch.spec.whatwg.org/#serializing-a-request-origin";
export function serializeRequestOrigin(ua: Agent, request: Request): string {
  // 1: a request has a real origin from the start
  if (ua.redirectTaint(request) !== "same-origin") return "null"; // 2
  return request.origin.serialized; // 3
}

appendOriginHeader.spec = "https://fetch.spec.whatwg.org/#append-a-request-origin-header";
export function appendOriginHeader(ua: Agent, request: Request): void {
  // 1: a request has a real origin from the start
  let serializedOrigin = ua.serializeRequestOrigin(request); // 2
  if (request.responseTainting === "cors" || request.mode === "websocket") {
    request.headerList.append("Origin", serializedOrigin); // 3: no request has the mode webtransport
  } else if (request.method !== "GET" && request.method !== "HEAD") {
    // 4
    if (request.mode !== "cors" && ua.referrerPolicyHidesOrigin(request)) serializedOrigin = "null"; // 4.1
    request.headerList.append("Origin", serializedOrigin); // 4.2
  }
}

referrerPolicyHidesOrigin.spec = "https://fetch.spec.whatwg.org/#append-a-request-origin-header";
referrerPolicyHidesOrigin.steps = "4.1.1-4.1.4";
export function referrerPolicyHidesOrigin(_ua: Agent, request: Request): boolean {
  switch (request.referrerPolicy) {
    case "no-referrer": // 4.1.1
      return true;
    case "no-referrer-when-downgrade": // 4.1.2
    case "strict-origin":
    case "strict-origin-when-cross-origin":
      if (request.origin.scheme === "https" && currentUrl(request).scheme !== "https") return true;
      break;
    case "same-origin": // 4.1.3
      if (!isSameOrigin(request.origin, currentUrl(request).origin)) return true;
      break;
    default: // 4.1.4
  }
  return false;
}
