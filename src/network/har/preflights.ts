import type { Agent } from "../../agent/agent.ts";
import type { WireRequest } from "../../agent/network.ts";
import { HeaderList } from "../../infra/header-list.ts";
import type { RecordedResponse } from "../recording.ts";

/** All that Playwright keeps of a request that CORS stopped, at its preflight or after. */
export const CORS_ERROR = "net::ERR_FAILED";

/** Whether a recorded request was a CORS request from this origin. */
function isFrom(origin: string, { request, headers = {} }: RecordedResponse): boolean {
  const recorded = request.headers.origin;
  return recorded === undefined ? "access-control-allow-origin" in headers : recorded === origin;
}

/**
 * The answer that a preflight must have had, going by the recorded answers to the request that it was for.
 * Playwright and Safari record no preflights. It allows only what the recording shows to have been sent.
 */
export function inferPreflight(
  ua: Agent,
  { headers: asked }: WireRequest,
  answers: readonly RecordedResponse[],
): RecordedResponse | undefined {
  const origin = asked.get("origin") ?? "";
  const sent = answers.filter((answer) => !answer.fail && isFrom(origin, answer));
  const [first] = sent;
  if (!first) {
    // Either the preflight failed or the request did, and the page cannot tell which.
    const failure = answers.find(({ fail }) => fail);
    return failure?.error === CORS_ERROR ? { ...failure, fail: false } : failure;
  }
  const lists = sent.map(({ request }) => HeaderList.from(Object.entries(request.headers)));
  const names = new Set(lists.flatMap((list) => ua.corsUnsafeRequestHeaderNames(list)));
  const isUnknown = lists.some(({ all }) => all.length === 0);
  // Exports that are cleaned of sensitive data have no `Authorization`.
  const allowed = (asked.members("access-control-request-headers") ?? []).filter(
    (name) => isUnknown || names.has(name) || name === "authorization",
  );
  return {
    request: first.request,
    status: 204,
    headers: {
      "Access-Control-Allow-Origin": origin,
      "Access-Control-Allow-Credentials": "true",
      "Access-Control-Allow-Methods": asked.get("access-control-request-method") ?? "",
      "Access-Control-Allow-Headers": allowed.length > 0 ? allowed.join(", ") : [],
      "Content-Type": [],
      "X-Uasim": "inferred, since the recording has the request and no preflight for it",
    },
  };
}
