import { isDeepStrictEqual } from "node:util";
import { WebException } from "../../../agent/errors.ts";
import type { WireRequest } from "../../../agent/network.ts";
import { utf8Decode } from "../../../infra/bytes.ts";
import type { HeaderList } from "../../../infra/header-list.ts";
import { urlOf } from "../../../infra/url.ts";
import type { Expectation } from "../../../scenario/types.ts";
import { chosen, patternOf } from "../../../session/expect/requests.ts";
import type { Session } from "../../../session/session.ts";
import { Inexpressible, refuseOtherKeys } from "./inexpressible.ts";
import { type ExportedPattern, exportPatternBriefly } from "./patterns.ts";

// An expectation says what to look at. The value to assert is the model's, so that a patch can change it.

/** The server keeps no longer body. */
const LONGEST_BODY = 4096;

function pick(actual: Record<string, unknown>, wanted: object): Record<string, unknown> {
  return Object.fromEntries(Object.entries(actual).filter(([key]) => key in wanted));
}

function pickHeaders(headers: HeaderList | undefined, wanted: object = {}): Record<string, string | null> {
  return Object.fromEntries(
    Object.keys(wanted).map((name) => [name.toLowerCase(), headers?.get(name.toLowerCase()) ?? null]),
  );
}

function requestFields(request: WireRequest, wanted: Expectation<"request">): object {
  const headers = pickHeaders(request.headers, wanted.headers);
  if (
    request.headers.get("sec-fetch-site") === "none" &&
    ["sec-fetch-site", "sec-fetch-user", "referer"].some((name) => name in headers)
  )
    throw new Inexpressible("a test cannot use the address bar, and these headers show that");
  const bodyBytes = request.body?.length ?? 0;
  if ("body" in wanted && bodyBytes > LONGEST_BODY)
    throw new Inexpressible('use "bodyBytes" for a body as long as this');
  const body = "body" in wanted && request.body ? utf8Decode(request.body) : "";
  return pick({ headers, body, bodyBytes }, wanted);
}

export function requestAssertion(
  { traffic }: Session,
  wanted: Expectation<"request">,
): [url: ExportedPattern | string, object] {
  refuseOtherKeys(wanted, [
    "subject",
    "url",
    "method",
    "count",
    "nth",
    "headers",
    "body",
    "bodyBytes",
    "outcome",
  ]);
  if (wanted.outcome === "canceled" || wanted.outcome === "pending")
    throw new Inexpressible("the WPT server cannot tell whether a client is still waiting");
  const { method, nth } = wanted;
  const url = exportPatternBriefly(wanted.url);
  const matches = traffic.servedTo(patternOf(wanted.url), method);
  const picked = chosen(matches, nth).map(({ request }) => request);
  const [request] = picked;
  const number = "count" in wanted || !request ? { count: matches.length } : { atLeast: matches.length };
  if (!request) return [url, { method: method?.toUpperCase(), ...number }];
  const each = picked.map((one) => requestFields(one, wanted));
  const areAlike = each.every((fields) => isDeepStrictEqual(fields, each[0]));
  return [
    url,
    { method: method && request.method, ...number, ...(areAlike ? { nth, ...each[0] } : { each }) },
  ];
}

export function fetchAssertion({ names }: Session, wanted: Expectation<"fetch">): object {
  refuseOtherKeys(wanted, [
    "subject",
    "name",
    "state",
    "error",
    "status",
    "type",
    "redirected",
    "headers",
    "body",
  ]);
  const { state, error, response, body } = names.find(wanted.name, ["fetch"]);
  const actual = {
    error: error instanceof WebException ? error.name : null,
    status: response?.status ?? null,
    type: response?.type ?? null,
    redirected: response && !response.type.startsWith("opaque") && response.urlList.length > 1,
    headers: pickHeaders(response?.headerList, wanted.headers),
    body: body && utf8Decode(body),
  };
  return { state, ...pick(actual, wanted) };
}

export function deferredAssertion({ names }: Session, wanted: Expectation<"deferred">): object {
  const { record } = names.find(wanted.name, ["deferred"]);
  if (record === null) throw new Inexpressible("that call to fetchLater throws, so it has no result");
  return { activated: record.activated };
}

export function quotaAssertion(
  { names, ua }: Session,
  wanted: Expectation<"quota">,
): [origin: string, bytes: number] {
  if (wanted.origin === undefined)
    throw new Inexpressible('a page can learn only its quota for one "origin"');
  const { origin } = urlOf(wanted.origin);
  return [origin.serialized, ua.availableDeferredFetchQuota(names.document(wanted.in), origin)];
}
