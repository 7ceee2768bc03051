import type { Agent } from "../agent/agent.ts";
import type { Url } from "../infra/url.ts";
import type { FetchParams } from "./records.ts";
import { currentUrl, type Request } from "./request.ts";
import { type Response, refusal } from "./response.ts";

/** What a redirect may change in a request. */
export interface BeforeRedirect extends Pick<Request, "method" | "referrerPolicy"> {
  readonly url: Url;
  readonly hasAuthorization: boolean;
}

export function beforeRedirect(request: Request): BeforeRedirect {
  const { method, referrerPolicy, headerList } = request;
  return {
    method,
    referrerPolicy,
    url: currentUrl(request),
    hasAuthorization: headerList.has("authorization"),
  };
}

/** Logs a redirect that has been applied, and what it took from the request that its author may not expect. */
export function logRedirect(
  ua: Agent,
  { id: fetch, request }: FetchParams,
  { status, headerList: headers }: Response,
  before: BeforeRedirect,
): void {
  const url = currentUrl(request);
  if (request.referrerPolicy !== before.referrerPolicy) request.policyRedirect = before.url;
  ua.emit({ type: "fetch-redirected", fetch, status, headers, url });
  // A 303 asks for a GET, and so by custom does the 302 that answers a form.
  const isMeant = status === 303 || (status === 302 && request.mode === "navigate");
  if (request.method !== before.method && !isMeant) {
    const why = refusal("redirect-method", `this is a ${status}`);
    ua.emit({ type: "explanation", what: "method-changed", fetch, url, ...why });
  }
  if (before.hasAuthorization && !request.headerList.has("authorization")) {
    const step = `from ${before.url.origin.serialized} to ${url.origin.serialized}`;
    const why = refusal("authorization-redirected", step);
    ua.emit({ type: "explanation", what: "authorization-dropped", fetch, url, ...why });
  }
}
