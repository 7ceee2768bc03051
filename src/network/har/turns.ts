import type { Entry } from "./entry.ts";

const header = ({ headers }: Entry, name: string): string | undefined => headers.get(name)?.join(", ");

/** Playwright gives a 304 that the cache has made whole the status 200, and leaves it the 304's few headers. */
export function isRevalidation(entry: Entry): boolean {
  const { status, request, headers } = entry;
  const isConditional = "if-none-match" in request.headers || "if-modified-since" in request.headers;
  return (
    status === 304 || (status === 200 && isConditional && !headers.has("content-type") && !!entry.mimeType)
  );
}

function isReusable(entry: Entry): boolean {
  const control = header(entry, "cache-control") ?? "";
  if (/no-store|no-cache|max-age=0+\b/i.test(control)) return false;
  const isPermanent = entry.status === 301 || entry.status === 308;
  return (
    isPermanent ||
    /max-age=/i.test(control) ||
    entry.headers.has("expires") ||
    entry.headers.has("last-modified")
  );
}

function hasSameBody(entry: Entry, earlier: Entry): boolean {
  const [a, b] = [entry.body, earlier.body];
  if (a === undefined || b === undefined) return true;
  return typeof a === "string" || typeof b === "string" ? a === b : a.equals(b);
}

/** Some recorders do not mark a cache hit. It is then a reusable answer over again, down to its `Date`. */
function isCacheHit(entry: Entry, earlier: Entry): boolean {
  if (entry.status !== earlier.status && earlier.status !== 304) return false;
  if (isRevalidation(entry) || !hasSameBody(entry, earlier)) return false;
  if (entry.source === "cache") return !/no-store/i.test(header(entry, "cache-control") ?? "");
  const { headers: asked } = entry.request;
  return (
    entry.method === "GET" &&
    !/no-cache|max-age=0/.test(`${asked["cache-control"]} ${asked.pragma}`) &&
    // A browser adds these as a request goes out.
    !("sec-fetch-mode" in asked) &&
    entry.headers.has("date") &&
    header(entry, "date") === header(earlier, "date") &&
    isReusable(earlier)
  );
}

/** How many of the latest answers a cache hit is looked for among. A response may vary, and so have several. */
const VARIANTS = 16;

/**
 * Of the entries for one method and URL, those that the server answered. A cache hit is kept if it is the
 * only sign of a response, since the simulated browser has to get that from somewhere.
 */
export function serverTurns(entries: readonly Entry[]): Entry[] {
  const unworked = entries.filter(({ source }) => source !== "worker");
  const turns: Entry[] = [];
  for (const entry of unworked.length > 0 ? unworked : entries) {
    const at = turns.slice(-VARIANTS).findLast((earlier) => isCacheHit(entry, earlier));
    if (at === undefined) turns.push(entry);
    else if (at.body === undefined) turns[turns.lastIndexOf(at)] = { ...at, body: entry.body };
  }
  return turns;
}

function mayShareBody(entry: Entry, other: Entry): boolean {
  const differ = (a: unknown, b: unknown) => a !== undefined && b !== undefined && a !== b;
  if (isRevalidation(entry)) return other.status === 200 || other.status === 304;
  return (
    other.status === entry.status &&
    other.request.body === entry.request.body &&
    !differ(header(entry, "etag"), header(other, "etag")) &&
    !differ(entry.size, other.size)
  );
}

/** A revalidation takes what it lacks from the stored response, and an unsaved body comes from a like answer. */
export function fillIn(turns: readonly Entry[]): (Entry & { notModified?: Entry["headers"] })[] {
  const firsts = turns.filter(({ body }) => body !== undefined).slice(0, VARIANTS);
  let latest: Entry[] = [];
  let stored = turns.find((entry) => entry.status === 200 && !isRevalidation(entry));
  return turns.map((entry) => {
    // A 304 has no body of its own, whatever its `Content-Length` says.
    const own = entry.status === 304 && entry.body?.length === 0 ? undefined : entry.body;
    const lender = [...latest, ...firsts].find((other) => other !== entry && mayShareBody(entry, other));
    const body = own ?? lender?.body;
    if (own !== undefined) latest = [entry, ...latest.slice(0, VARIANTS)];
    if (!isRevalidation(entry)) {
      if (entry.status === 200) stored = entry;
      return { ...entry, body };
    }
    const kept = [...(stored?.headers ?? [])].filter(
      ([name]) => !/^(set-cookie|clear-site-data|age)$/.test(name),
    );
    const fresh = [...entry.headers].filter(([name]) => name !== "content-length");
    return { ...entry, status: 200, headers: new Map([...kept, ...fresh]), body, notModified: entry.headers };
  });
}
