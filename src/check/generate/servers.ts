import { awaitsRelease } from "../../network/response-head.ts";
import type { RoutedRequest, RouteMatch, RouteSource } from "../../network/route-table.ts";
import type { Route, RouteResponse } from "../../scenario/types.ts";
import type { Draw } from "./draw.ts";
import { drawWorkerScript } from "./moves/service-workers.ts";
import { corsTraits, grantCors } from "./responses/cors.ts";
import { networkTraits } from "./responses/network.ts";
import { policyTraits } from "./responses/policies.ts";
import { speculationTraits } from "./responses/speculation.ts";
import { storageTraits } from "./responses/storage.ts";
import type { Ask, Draft, Trait } from "./responses/trait.ts";
import { redirectStatuses, transportTraits } from "./responses/transport.ts";

const traits = [
  ...transportTraits,
  ...corsTraits,
  ...storageTraits,
  ...policyTraits,
  ...speculationTraits,
  ...networkTraits,
];

interface Server {
  readonly route: Route;
  served: number;
  lastPurpose: string;
  /** How many more requests must get the last response. */
  repeatsOwed: number;
}

function askOf(request: RoutedRequest): Ask {
  const { url, method } = request;
  const isPreflight = method === "OPTIONS" && request.header("access-control-request-method") !== null;
  const purpose = isPreflight
    ? "preflight"
    : (request.header("sec-fetch-dest") ??
      (request.header("upgrade-insecure-requests") ? "document" : "empty"));
  const origin = url.slice(0, url.indexOf("/", 8));
  return { request, origin, purpose, isDocument: purpose === "document" || purpose === "iframe" };
}

function withoutEmptyHeaders(draft: Draft): RouteResponse {
  for (const _name in draft.headers) return draft;
  const response: Record<string, unknown> = {};
  for (const key in draft) if (key !== "headers") response[key] = draft[key as keyof Draft];
  return response;
}

/**
 * Servers that make up each response when they see its request, so that it fits: a grant for a preflight, a policy
 * for a document, a 304 for a revalidation. Served in turn, `routes` give the same answers again.
 */
export class Servers implements RouteSource {
  /** The URLs with a response that waits for a `release`. */
  readonly held: string[] = [];
  readonly #draw: Draw;
  readonly #traits: readonly Trait[];
  readonly #servers = new Map<string, Server>();
  readonly #onChange: (() => void) | undefined;

  constructor(draw: Draw, onChange?: () => void) {
    this.#draw = draw;
    this.#traits = traits.filter(({ feature }) => draw.mix.has(feature));
    this.#onChange = onChange;
  }

  get routes(): Route[] {
    return [...this.#servers.values()].map(({ route }) => {
      const { responses } = route;
      const end = responses.findLastIndex((response) => response !== responses.at(-1)) + 2;
      return { ...route, responses: responses.slice(0, end) };
    });
  }

  /** Gives a URL's next request this response, or all its later ones too, in place of one that is made up. */
  plan(url: string, response: RouteResponse, when: "next" | "always" = "next"): void {
    const server = this.#serverFor({ method: "GET", url });
    server.route.responses.push(response);
    if (when === "always") server.repeatsOwed = Number.POSITIVE_INFINITY;
  }

  peek(request: RoutedRequest): RouteMatch {
    return this.#next(this.#serverFor(request), request);
  }

  take(request: RoutedRequest): RouteMatch {
    const server = this.#serverFor(request);
    const match = this.#next(server, request);
    server.served++;
    if (awaitsRelease(match.response)) this.held.push(request.url);
    return match;
  }

  #serverFor({ method, url }: Pick<RoutedRequest, "method" | "url">): Server {
    const key = method === "OPTIONS" ? `OPTIONS ${url}` : url;
    let server = this.#servers.get(key);
    if (server === undefined) {
      const route = method === "OPTIONS" ? { method, url, responses: [] } : { url, responses: [] };
      server = { route, served: 0, lastPurpose: "", repeatsOwed: 0 };
      this.#servers.set(key, server);
    }
    return server;
  }

  #next(server: Server, request: RoutedRequest): RouteMatch {
    const { route, served } = server;
    if (route.responses.length <= served) {
      route.responses.push(this.#respond(server, askOf(request)));
      this.#onChange?.();
    }
    return { route, response: route.responses[served] as RouteResponse };
  }

  #respond(server: Server, ask: Ask): RouteResponse {
    const draw = this.#draw;
    const last = server.route.responses.at(-1);
    const mayRepeat = server.lastPurpose === ask.purpose && draw.random.chance(0.4);
    if (last && (server.repeatsOwed-- > 0 || mayRepeat)) return last;
    server.lastPurpose = ask.purpose;
    if (ask.request.header("service-worker") !== null) return drawWorkerScript(draw, ask.origin);
    const draft: Draft = { headers: {} };
    grantCors(draft, draw, ask);
    if (ask.purpose !== "preflight" && draw.uses("redirect-chains", 0.04)) {
      server.repeatsOwed = draw.random.around(20) - 1;
      draft.status = draw.random.pick(redirectStatuses);
      draft.headers.Location = ask.request.url;
      return draft;
    }
    for (const trait of this.#traits) {
      const odds = trait.odds(ask);
      if (odds > 0 && draw.chance(odds)) trait.add(draft, draw, ask);
    }
    return withoutEmptyHeaders(draft);
  }
}
