import type { ResponseHead } from "../agent/network.ts";
import type { Route } from "../scenario/types.ts";
import type { LiveServers } from "./live.ts";
import { matchesMethod, matchesUrl, parseUrlPattern, type UrlPattern } from "./url-pattern.ts";

/** A line to add to the responses for some URLs. An empty value removes the header. */
export interface HeaderEdit {
  readonly where: UrlPattern;
  readonly name: string;
  readonly value: string;
}

/** What a run knows of the web besides its scenario's routes. */
export interface Site {
  /** Each is for one URL, unless the scenario has no routes of its own. */
  readonly routes?: readonly Route[] | undefined;
  readonly live?: LiveServers | undefined;
  readonly headers?: readonly HeaderEdit[] | undefined;
  /** The Unix time at which the clock starts. With live servers it starts at the real time. */
  readonly startTime?: number | undefined;
}

function overrides(own: Route, recorded: Route): boolean {
  const pattern = parseUrlPattern(own.url);
  const namesHost = pattern !== null && /\/\/./.test(pattern.url);
  return (
    namesHost &&
    matchesUrl(pattern, parseUrlPattern(recorded.url)?.url ?? "") &&
    matchesMethod(own.method, recorded.method ?? "")
  );
}

/** A scenario's routes win over a site's, except for a catch-all such as `*`. */
export function mergeRoutes(own: readonly Route[], { routes }: Site): readonly Route[] {
  return routes ? [...own, ...routes.filter((route) => !own.some((other) => overrides(other, route)))] : own;
}

export function editHead(head: ResponseHead, url: string, { headers: edits }: Site): ResponseHead {
  if (!edits) return head;
  const headers = head.headers.clone();
  for (const { where, name, value } of edits) {
    if (!matchesUrl(where, url)) continue;
    if (value === "") headers.delete(name.toLowerCase());
    else headers.append(name, value);
  }
  return { ...head, headers };
}
