import type { EventOf } from "../agent/events.ts";
import type { Log, LogEntry } from "../agent/log.ts";
import type { WireRequest } from "../agent/network.ts";
import type { Happening } from "../fetch/events.ts";
import { decodeHeader } from "../scenario/bodies.ts";
import { because, latestNotes, type Note } from "./notes.ts";
import type { FetchStory, Traffic } from "./traffic.ts";

type Explanation = EventOf<"explanation">;

const leads: Record<Happening, (url: string, cookies: string) => string> = {
  "cookie-withheld": (url, cookies) => `withholds ${cookies} from ${url}`,
  "cookie-ignored": (url, cookies) => `ignores ${cookies} that ${url} sets`,
  "cookie-not-deleted": (url, cookies) => `removes nothing when ${url} deletes ${cookies}`,
  "referer-trimmed": (url) => `trims the Referer to its origin for ${url}`,
  "referer-missing": (url) => `sends no Referer to ${url}`,
  "origin-null": (url) => `sends Origin: null to ${url}`,
  "authorization-dropped": (url) => `drops Authorization on the way to ${url}`,
  "method-changed": (url) => `drops the body, and goes on to ${url} with a GET`,
  "preflight-needed": (url) => `needed a preflight for ${url}`,
  "headers-hidden": (url) => `hides the headers of ${url} from the page`,
  "opener-cut": (url) => `is cut off from its opener and popups at ${url}`,
  "cache-awaited": (url) => `holds back the request for ${url}`,
  "preload-passed-over": (url) => `does not use the preload of ${url}`,
  "cache-revalidated": (url) => `revalidates ${url}`,
  "cache-passed-over": (url) => `does not use the HTTP cache for ${url}`,
  "cache-shared": (url) => `gets what an unlike request stored for ${url}`,
  "connection-awaited": (url) => `waits for a connection for ${url}`,
  "request-repeated": (url) => `sends the request for ${url} again`,
  "navigation-restarted": (url) => `starts its navigation again at the response from ${url}`,
  "memory-used": (url) => `takes ${url} from the memory cache`,
};

const cacheUses: Record<EventOf<"cache-used">["how"], string> = {
  fresh: "takes a fresh response from the HTTP cache",
  stale: "takes a stale response from the HTTP cache",
  validated: "takes the revalidated response from the HTTP cache",
  preload: "takes the preloaded response",
  preflight: "has a cached preflight result",
};

/** Whether a site that works as its author means has plenty of these. */
export function isRoutine({ what, reason }: Explanation): boolean {
  return (
    /^(referer-trimmed|cache-revalidated|cache-passed-over|cache-awaited|connection-awaited|memory-used)$/.test(
      what,
    ) || /^(withheld-(domain|path|expired)|deletion-unknown)$/.test(reason)
  );
}

export function describeExplanation({ what, url, reason, detail, cookies = [] }: Explanation): Note {
  const names = [...new Set(cookies)].map((name) => decodeHeader(name) || "(no name)");
  const subject = `the cookie${names.length > 1 ? "s" : ""} ${names.join(", ")}`;
  return because(leads[what](url.hrefWithoutFragment, subject), reason, detail);
}

export function describeCacheUse({ how, url, reason, detail }: EventOf<"cache-used">): Note {
  const lead = `${cacheUses[how]} for ${url.href}`;
  return reason === undefined ? { text: lead } : because(lead, reason, detail);
}

function asNote(note: Note): Note {
  return { ...note, text: `the browser ${note.text}` };
}

function explanationsIn(entries: readonly LogEntry[], wanted: (event: Explanation) => boolean): Note[] {
  return entries.flatMap(({ event }) =>
    event.type === "explanation" && wanted(event) ? asNote(describeExplanation(event)) : [],
  );
}

const happeningsByHeader: Readonly<Record<string, RegExp>> = {
  cookie: /^cookie-withheld/,
  referer: /^referer-/,
  origin: /^origin-/,
  authorization: /^authorization-/,
  "if-none-match": /^cache-/,
  "if-modified-since": /^cache-/,
};

/** Why a header of a request that was sent is missing, or has less than it might. `name` is in any case. */
export function whyHeader({ entries }: Log, request: WireRequest, name: string): Note[] {
  const key = name.toLowerCase();
  const topic = Object.hasOwn(happeningsByHeader, key) ? happeningsByHeader[key] : undefined;
  const sent = entries.findLastIndex(
    ({ event }) => event.type === "request-sent" && event.request === request,
  );
  const isAbout = ({ what, fetch }: Explanation) => fetch === request.fetch && topic?.test(what) === true;
  return [
    ...explanationsIn(entries.slice(0, sent), (event) => event.hop === undefined && isAbout(event)),
    ...explanationsIn(entries.slice(sent), (event) => event.hop === request.id && isAbout(event)),
  ];
}

/** The latest cookies of a site that a response could not set, or that a deletion missed, before the entry `before`. */
export function whyCookiesUnchanged({ entries }: Log, site: string, before = entries.length): Note[] {
  return latestNotes(
    explanationsIn(
      entries.slice(0, before),
      ({ what, reason, url }) =>
        (what === "cookie-ignored" || reason === "deletion-mismatch") && url.origin.schemelessSite === site,
    ),
  );
}

/** Why some fetches took a stored or preloaded response, or did not. */
export function whyCacheOrNetwork({ entries }: Log, stories: readonly FetchStory[]): Note[] {
  const fetches = new Set(stories.map(({ started }) => started.fetch));
  const notes = entries.slice(stories[0]?.seq ?? entries.length).flatMap(({ event }) => {
    if (event.type === "cache-used" && fetches.has(event.fetch))
      return event.how === "preflight" ? [] : describeCacheUse(event);
    const isWanted =
      event.type === "explanation" &&
      fetches.has(event.fetch) &&
      /^(cache|memory|preload|connection|request|navigation)-/.test(event.what);
    return isWanted ? describeExplanation(event) : [];
  });
  return latestNotes(notes).map(asNote);
}

/** What came nearest to taking a preload. */
function nearestMiss(traffic: Traffic, { seq, started: preload }: FetchStory): string {
  const { url, client, destination, mode } = preload;
  const others = [...traffic.fetches.values()].filter(
    ({ started }) => !started.isPreload && started.url.path === url.path && started.url.host === url.host,
  );
  const exact = others.filter(({ started }) => started.url.hrefWithoutFragment === url.hrefWithoutFragment);
  const own = exact.findLast(({ started }) => started.client === client && started.mode !== "navigate");
  if (own) return own.seq > seq ? "the request for it did not match" : "the request for it came first";
  if (exact.length > 0) return "it serves only its own document's subresources";
  const similar = others.find(({ started }) => started.client === client);
  if (similar) return `the page asked for ${similar.started.url.href}`;
  if (destination === "font" && mode !== "cors")
    return "fonts are fetched with CORS, so the <link> needs crossorigin";
  return destination === "font" || destination === "image"
    ? "a style sheet may, but its fonts and backgrounds are not modelled"
    : "";
}

/** The preloads that no request has taken. */
export function unusedPreloads(traffic: Traffic): { story: FetchStory; why: Note }[] {
  const waiting = new Map<string, FetchStory>();
  for (const story of traffic.fetches.values()) {
    const { client, url, destination, mode, credentials, isPreload } = story.started;
    const isTaker = story.cacheUses.some(({ how }) => how === "preload");
    if (!isTaker && !isPreload) continue;
    const key = [client, url.hrefWithoutFragment, destination, mode, credentials].join(" ");
    if (isPreload) waiting.set(key, story);
    else waiting.delete(key);
  }
  return [...waiting.values()]
    .filter(({ failed }) => failed === null)
    .map((story) => {
      const lead = `the preload of ${story.started.url.href} is unused`;
      return { story, why: because(lead, "preload-unclaimed", nearestMiss(traffic, story)) };
    });
}
