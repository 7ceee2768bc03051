import type { Agent } from "../agent/agent.ts";
import type { Exchange } from "./exchange.ts";

/** Who a request went to. `none` is the empty answer for a request that has no route. */
export type Answerer = "live" | "recording" | "route" | "none";

export interface SiteLogEntry {
  readonly ua: Agent;
  readonly exchange: Exchange;
  readonly by: Answerer;
  /** The HAR files that the answer comes from. */
  readonly files?: readonly string[] | undefined;
  readonly lacksBody?: boolean | undefined;
}

/** Who answered each request since the log was last emptied. */
export type SiteLog = SiteLogEntry[];

/** What one scenario got from the live servers and recordings, as plain data. */
export interface SiteUse {
  /** The live origins that got a request, and the HAR files that answered one. */
  readonly used: readonly string[];
  /** The first request to each origin, for each kind of answerer. */
  readonly asked: readonly { readonly url: string; readonly origin: string; readonly by: Answerer }[];
  /** The URL of a visited page whose own body was not recorded. */
  readonly emptyPage?: string | undefined;
}

export function siteUseOf(log: SiteLog): SiteUse {
  const used = new Set<string>();
  const asked = new Map<string, SiteUse["asked"][number]>();
  for (const { exchange, by, files = [] } of log) {
    const { href, origin } = exchange.request.url;
    if (by === "live" && exchange.arrivedAt !== null) used.add(origin.serialized);
    for (const file of files) used.add(file);
    const key = `${by} ${origin.serialized}`;
    if (!asked.has(key)) asked.set(key, { url: href, origin: origin.serialized, by });
  }
  return { used: [...used], asked: [...asked.values()] };
}
