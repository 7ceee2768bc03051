import type { Agent } from "../../agent/agent.ts";
import type { WireRequest } from "../../agent/network.ts";
import { utf8Decode } from "../../infra/bytes.ts";
import { decodeHeader } from "../../scenario/bodies.ts";
import { literalPattern, routeKey, withoutQuery } from "../../scenario/url-pattern.ts";
import type { RecordedResponse, RecordedRoute, Recording } from "../recording.ts";
import { inferPreflight } from "./preflights.ts";

export interface Replayed {
  /** What the log calls its route. */
  readonly key: string;
  readonly files: readonly string[];
  readonly response: RecordedResponse;
}

const PREFLIGHT_METHOD = "access-control-request-method";
/** Requests that differ in these ask for different things, whatever `Vary` says. */
const TELLING = ["range", PREFLIGHT_METHOD, "access-control-request-headers"];
/** These are the recording browser's own, or come from what it had stored before. */
const UNTELLING = /^(cookie|authorization|user-agent|accept-encoding|accept-language|\*|)$/;

function fitsHeaders({ request, headers }: RecordedResponse, { headers: asked }: WireRequest): boolean {
  const varying = [headers?.vary ?? []].flat().flatMap((line) => line.toLowerCase().split(/\s*,\s*/));
  return [...TELLING, ...varying.filter((name) => !UNTELLING.test(name))].every(
    (name) => (request.headers[name] ?? null) === decodeHeader(asked.get(name)),
  );
}

/** The recorded 304 is for a request that names the same copy. */
function asAnswerTo({ headers: asked }: WireRequest, response: RecordedResponse): RecordedResponse {
  const { notModified: headers, request } = response;
  const names = (condition: string, validator: string) =>
    [request.headers[condition], headers?.[validator]].flat().some((value) => value === asked.get(condition));
  const isSame = asked.has("if-none-match")
    ? names("if-none-match", "etag")
    : names("if-modified-since", "last-modified");
  return headers && isSame ? { request, status: 304, headers } : response;
}

/** One run's way through a recording. */
export class Replay {
  readonly #routes: Map<string, RecordedRoute>;
  readonly #served = new Set<RecordedResponse>();

  constructor({ routes }: Recording) {
    this.#routes = new Map(routes.map((route) => [routeKey(route), route]));
  }

  /** How the recording answers a request, if it does. The answer's turn is used up when this is called. */
  find(ua: Agent, request: WireRequest): (() => Replayed) | undefined {
    const route = this.#route(request.method, request);
    const inferred = request.isPreflight ? this.#infer(ua, request, route) : undefined;
    if (inferred) return () => inferred;
    return (
      route && (() => ({ key: routeKey(route), files: route.files, response: this.#take(route, request) }))
    );
  }

  /** A URL that was recorded with no query stands for any. */
  #route(method: string, { url: { href } }: WireRequest): RecordedRoute | undefined {
    const at = (url: string) => this.#routes.get(routeKey({ method, url: literalPattern(url) }));
    return at(href) ?? at(withoutQuery(href));
  }

  #infer(ua: Agent, preflight: WireRequest, options: RecordedRoute | undefined): Replayed | undefined {
    const method = preflight.headers.get(PREFLIGHT_METHOD) ?? "";
    const isRecorded = options?.responses.some(
      ({ request: { headers } }) => headers[PREFLIGHT_METHOD] === method || Object.keys(headers).length === 0,
    );
    const route = isRecorded ? undefined : this.#route(method, preflight);
    const response = route && inferPreflight(ua, preflight, route.responses);
    return response && { key: `inferred from ${routeKey(route)}`, files: route.files, response };
  }

  /** The next answer to a request like this one, and after the last, the last again. */
  #take({ responses }: RecordedRoute, request: WireRequest): RecordedResponse {
    const body = request.body && responses.length > 1 ? utf8Decode(request.body) : undefined;
    const sameBody = responses.filter((one) => body !== undefined && one.request.body === body);
    const candidates = sameBody.length > 0 ? sameBody : responses;
    const next = (fits: (one: RecordedResponse) => boolean) =>
      candidates.find((one) => !this.#served.has(one) && fits(one)) ?? candidates.findLast(fits);
    const response = (next((one) => fitsHeaders(one, request)) ?? next(() => true)) as RecordedResponse;
    this.#served.add(response);
    return asAnswerTo(request, response);
  }
}
