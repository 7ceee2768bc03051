import type { Agent } from "../agent/agent.ts";
import type { Steps } from "../agent/threads.ts";
import type { FetchParams } from "./records.ts";
import type { Request } from "./request.ts";
import type { Response } from "./response.ts";

overrideFetch.spec = "https://fetch.spec.whatwg.org/#concept-override-fetch";
export function* overrideFetch(
  ua: Agent,
  type: "scheme-fetch" | "http-fetch",
  fetchParams: FetchParams,
  makeCorsPreflight: boolean = false,
): Steps<Response> {
  const { request } = fetchParams; // 1
  let response = ua.potentiallyOverrideResponse(request); // 2
  if (response !== null) return response; // 3
  // 4
  switch (type) {
    case "scheme-fetch":
      response = yield* ua.schemeFetch(fetchParams); // 4.1
      break;
    case "http-fetch":
      response = yield* ua.httpFetch(fetchParams, makeCorsPreflight); // 4.2
  }
  return response; // 5
}

/** The hook for a user agent's own interventions. This one has none. */
potentiallyOverrideResponse.spec =
  "https://fetch.spec.whatwg.org/#potentially-override-response-for-a-request";
export function potentiallyOverrideResponse(_ua: Agent, _request: Request): Response | null {
  return null; // 1
}
