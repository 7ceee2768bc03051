import type { Agent } from "../agent/agent.ts";
import { assertSpec } from "../agent/errors.ts";
import { isOneOf } from "../infra/lists.ts";
import { copyRequest, type Destination, type Request } from "./request.ts";

cloneRequest.spec = "https://fetch.spec.whatwg.org/#concept-request-clone";
export function cloneRequest(ua: Agent, request: Request): Request {
  const newRequest = copyRequest(request); // 1
  // 2 left out: WebDriver BiDi
  if (request.body !== null) newRequest.body = ua.cloneBody(request.body); // 3
  return newRequest; // 4
}

translateDestination.spec = "https://fetch.spec.whatwg.org/#concept-potential-destination-translate";
export function translateDestination(ua: Agent, potentialDestination: string): Destination {
  if (potentialDestination === "fetch") return ""; // 1
  // 2
  assertSpec(
    isOneOf(ua.enumerations.RequestDestination, potentialDestination),
    "A potential destination is `fetch` or a destination",
    "https://fetch.spec.whatwg.org/#concept-potential-destination-translate",
  );
  return potentialDestination; // 3
}
