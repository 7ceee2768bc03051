import { matchesText } from "../scenario/match.ts";
import type { Route, RouteResponse } from "../scenario/types.ts";
import {
  matchesMethod,
  matchesUrl,
  parseUrlPattern,
  specificity,
  type UrlPattern,
  withoutQuery,
} from "../scenario/url-pattern.ts";
import { answerFromFolder } from "./folder.ts";

/** What a server sees of a request when it picks a response. */
export interface RoutedRequest {
  method: string;
  /** Serialized, without a fragment. */
  url: string;
  header(name: string): string | null;
}

export interface RouteMatch {
  route: Route;
  response: RouteResponse;
}

interface Entry {
  route: Route;
  pattern: UrlPattern;
  position: number;
  conditional: RouteResponse[];
  inTurn: RouteResponse[];
  served: number;
}

type Ranked = Pick<Entry, "route" | "pattern" | "position">;

/** The best route first. */
export function byPrecedence(a: Ranked, b: Ranked): number {
  return (
    specificity(b.pattern) - specificity(a.pattern) ||
    Number(b.route.method !== undefined) - Number(a.route.method !== undefined) ||
    Number(a.pattern.prefix) - Number(b.pattern.prefix) ||
    a.position - b.position
  );
}

/** The routes of one run. A look-up costs one probe for each distinct length of prefix, however many routes there are. */
export class RouteTable {
  readonly #exact = new Map<string, Entry[]>();
  readonly #prefixes = new Map<string, Entry[]>();
  readonly #prefixLengths = new Set<number>();

  constructor(routes: readonly Route[]) {
    for (const [position, route] of routes.entries()) {
      const pattern = parseUrlPattern(route.url);
      if (!pattern) throw new TypeError(`A route's URL must be absolute: ${route.url}`);
      const index = pattern.prefix ? this.#prefixes : this.#exact;
      const entry: Entry = {
        route,
        pattern,
        position,
        conditional: route.responses.filter(({ when }) => when),
        inTurn: route.responses.filter(({ when }) => !when),
        served: 0,
      };
      index.set(pattern.url, [...(index.get(pattern.url) ?? []), entry]);
      if (pattern.prefix) this.#prefixLengths.add(pattern.url.length);
    }
  }

  /** The response that a request would get now. */
  peek(request: RoutedRequest): RouteMatch | undefined {
    return this.#find(request, 0);
  }

  /** The response to a request, which uses up its turn. */
  take(request: RoutedRequest): RouteMatch | undefined {
    return this.#find(request, 1);
  }

  #find(request: RoutedRequest, turns: number): RouteMatch | undefined {
    for (const entry of this.#candidates(request.url)) {
      const { route, conditional, inTurn, served } = entry;
      if (!matchesMethod(route.method, request.method)) continue;
      const selected = conditional.find((candidate) => selects(candidate, request));
      const response = selected ?? inTurn[Math.min(served, inTurn.length - 1)];
      if (!selected) entry.served += turns;
      if (response?.dir !== undefined)
        return { route, response: answerFromFolder(response, entry.pattern.url, request) };
      if (response) return { route, response };
    }
    return undefined;
  }

  #candidates(url: string): Entry[] {
    const bare = withoutQuery(url);
    const found = [...(this.#exact.get(url) ?? []), ...((bare !== url && this.#exact.get(bare)) || [])];
    for (const length of this.#prefixLengths) {
      const entries = length <= url.length && this.#prefixes.get(url.slice(0, length));
      if (entries) found.push(...entries.filter(({ pattern }) => matchesUrl(pattern, url)));
    }
    return found.sort(byPrecedence);
  }
}

function selects({ when = {} }: RouteResponse, request: RoutedRequest): boolean {
  return Object.entries(when).every(([name, wanted]) => matchesText(wanted, request.header(name)));
}

/** Whatever picks responses. A generator can make each one up as its request arrives. */
export type RouteSource = Pick<RouteTable, "peek" | "take">;
