import type { Agent } from "../agent/agent.ts";
import { assertSpec } from "../agent/errors.ts";
import { isSameOrigin, type Origin } from "../infra/origin.ts";
import { currentUrl, isNavigationRequest, type Request } from "./request.ts";
import type { Response } from "./response.ts";

/** True is success. */
timingAllowCheck.spec = "https://fetch.spec.whatwg.org/#concept-tao-check";
export function timingAllowCheck(ua: Agent, request: Request, response: Response): boolean {
  // 1: a request has a real origin from the start
  if (request.timingAllowFailed) return false; // 2
  const values = ua.getDecodeAndSplit("Timing-Allow-Origin", response.headerList); // 3
  if (values?.includes("*")) return true; // 4
  if (values?.includes(ua.serializeRequestOrigin(request))) return true; // 5
  if (request.mode === "navigate" && !isSameOrigin(currentUrl(request).origin, request.origin)) return false; // 6
  if (request.responseTainting === "basic") return true; // 7
  return false; // 8
}

appendNavigationTimingAllowValues.spec =
  "https://fetch.spec.whatwg.org/#append-to-a-requests-navigation-timing-allow-values-list";
export function appendNavigationTimingAllowValues(ua: Agent, request: Request, response: Response): void {
  // 1
  assertSpec(
    isNavigationRequest(request),
    "Only a navigation keeps the Timing-Allow-Origin of its redirects",
    "https://fetch.spec.whatwg.org/#append-to-a-requests-navigation-timing-allow-values-list",
  );
  const taoValues = ua.getDecodeAndSplit("Timing-Allow-Origin", response.headerList) ?? []; // 2-3
  request.navigationTimingAllowValuesList.push(taoValues); // 4
}

/** True is success. Fetch defines this for other specs to call. */
navigationTimingAllowCheck.spec = "https://fetch.spec.whatwg.org/#navigation-tao-check";
export function navigationTimingAllowCheck(
  _ua: Agent,
  response: Response,
  destinationOrigin: Origin,
): boolean {
  // 1
  for (const taoValues of response.navigationTimingAllowValuesList) {
    if (taoValues.includes("*")) continue; // 1.1
    if (taoValues.includes(destinationOrigin.serialized)) continue; // 1.2
    return false; // 1.3
  }
  return true; // 2
}
