import type { ResponseHead } from "../agent/network.ts";
import { matchesUrl, type UrlPattern } from "../scenario/url-pattern.ts";
import type { LiveServers } from "./live.ts";
import type { Recording } from "./recording.ts";
import type { SiteLog } from "./site-log.ts";

/** A line to add to the responses for some URLs. An empty value removes the header. */
export interface HeaderEdit {
  readonly where: UrlPattern;
  readonly name: string;
  readonly value: string;
}

/** What a run knows of the web besides its scenario's routes. */
export interface Site {
  readonly recording?: Recording | undefined;
  readonly live?: LiveServers | undefined;
  /** The live origins for which a scenario's routes are set aside. */
  readonly forced?: readonly string[] | undefined;
  readonly headers?: readonly HeaderEdit[] | undefined;
  /** The Unix time at which the clock starts. With live servers it starts at the real time. */
  readonly startTime?: number | undefined;
  /** A time to start at that the user has asked for, which wins over any other. */
  readonly chosenTime?: number | undefined;
  /** How many real milliseconds the handler of a route may take. */
  readonly routeTimeout?: number | undefined;
  /** Whether a live server may be on this very thread, as one that a test has started is. */
  readonly sharesThread?: boolean | undefined;
  readonly log?: SiteLog | undefined;
  readonly showsSecrets?: boolean | undefined;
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
