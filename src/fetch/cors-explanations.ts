import type { Agent } from "../agent/agent.ts";
import { reasons } from "../agent/reasons.ts";
import type { FetchParams } from "./records.ts";
import { currentUrl } from "./request.ts";
import { type Refusal, type Response, refusal } from "./response.ts";

/** Logs what it is about a request that called for a preflight. */
export function explainPreflight(ua: Agent, { id, request }: FetchParams): void {
  const { method, headerList, useCorsPreflight, body } = request;
  const causes = ua
    .corsUnsafeRequestHeaderNames(headerList)
    .map((name) => (name === "content-type" ? `the type ${headerList.get(name)}` : `the header ${name}`));
  if (!ua.isCorsSafelistedMethod(method)) causes.unshift(`the method ${method}`);
  if (useCorsPreflight)
    causes.push(body?.source === null ? "a stream as its body" : "a listener on its upload");
  const why = refusal("preflight-required", `it has ${causes.join(", ")}`);
  ua.emit({ type: "explanation", what: "preflight-needed", fetch: id, url: currentUrl(request), ...why });
}

/** Why a preflight's response was not even looked at for what it allows. */
export function whyPreflightFailed({ error, status }: Response, corsFailure: Refusal | null): Refusal {
  if (error !== null) return refusal("preflight-network", reasons[error.reason][0]);
  if (corsFailure === null) return refusal("preflight-status", String(status));
  const { reason, detail } = corsFailure;
  return refusal("preflight-cors", [reasons[reason][0], detail].filter(Boolean).join("; "));
}

/** The name that is not granted, with what looks as if it should have covered it. */
export function describeUngranted(
  name: string,
  granted: readonly string[],
  honoursWildcard: boolean,
): string {
  const other = granted.find((each) => each.toLowerCase() === name.toLowerCase());
  if (other !== undefined) return `${name}; it allows ${other}, and case matters`;
  if (!granted.includes("*")) return name;
  return `${name}; * does not cover ${honoursWildcard ? "it" : "a request with credentials"}`;
}
