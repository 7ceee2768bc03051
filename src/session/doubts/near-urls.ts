import { unescape as percentDecode } from "node:querystring";
import { memoize } from "../../infra/memo.ts";
import { isSlip } from "../../scenario/suggest.ts";
import {
  isLiteral,
  literalPattern,
  matchesUrl,
  parseUrlPattern,
  patternText,
  type UrlPattern,
  withoutQuery,
} from "../../scenario/url-pattern.ts";

/** A URL that a pattern does not match, though its author may well think that it does. */
export interface NearMiss {
  url: string;
  cause: string;
  /** A pattern that matches the URL. */
  meant: string;
  /** `scope` and `spelling` leave the pattern with two fair readings. A `slip` would be a mistake. */
  kind: "scope" | "spelling" | "slip";
}

interface Reading extends Omit<NearMiss, "url" | "meant"> {
  /** The pattern that was meant, if this reading takes in the URL. */
  meant: (url: string) => string | false | undefined;
}

/** Longer ones are compared by their scope alone. */
const LONGEST = 2000;

const PLACEHOLDER =
  /(?<=[/=])(?::[a-z]\w*|\$?\{[^/}]*\}|\$[a-z]\w*|<\w+>|\[[^/\]]*\][+*]?)|\{[^/}]*\}|(?<=[/=])\.[*+]|\\[dw][+*]?/gi;

export function isBareOrigin(written: string): boolean {
  return /^[^/]*\/\/[^/?#]*[^/?#*]$/.test(written);
}

function queryPairs(url: string): string[] {
  return url
    .slice(withoutQuery(url).length + 1)
    .split("&")
    .filter(Boolean);
}

function originOf(url: string): string {
  return /^[^/]*\/\/[^/]*/.exec(url)?.[0] ?? "";
}

function fits(text: string, url: string): boolean {
  const pattern = parseUrlPattern(text);
  return pattern !== null && matchesUrl(pattern, url);
}

/** A reading as another pattern. */
function wider(text: string, kind: Reading["kind"], cause: string): Reading {
  const pattern = parseUrlPattern(text);
  return { kind, cause, meant: (url) => pattern !== null && matchesUrl(pattern, url) && text };
}

/** The same for a pattern that is already normalised. Parsing is dear, so it waits for a URL that has the pattern's text. */
function widened(text: string, kind: Reading["kind"], cause: string): Reading {
  const pieces = text.replace(/#$/, "").split("*");
  return { kind, cause, meant: (url) => pieces.every((one) => url.includes(one)) && fits(text, url) && text };
}

/** One spelling for every way to escape the same characters. */
function unescaped(url: string): string {
  const spaced = withoutQuery(url) + url.slice(withoutQuery(url).length).replaceAll("+", "%20");
  const start = originOf(spaced).length;
  const rest = spaced
    .slice(start)
    .replace(/(?:%[\da-f]{2}|[[\]{|}^`])+/gi, (escapes) =>
      encodeURI(percentDecode(escapes)).replace(/[#*?']/g, (char) => `%${char.charCodeAt(0).toString(16)}`),
    );
  return spaced.slice(0, start) + rest;
}

function inPath(change: (path: string) => string): (url: string) => string {
  return (url) =>
    url.replace(/^([^/]*\/\/[^/]*)([^?]*)/, (_, origin, path) => origin + (change(path) || "/"));
}

/** Differences that are easy to overlook, each with a way to iron it out. */
const folds: [kind: Reading["kind"], cause: string, fold: (url: string) => string][] = [
  ["spelling", "they differ in how characters are escaped", unescaped],
  ["spelling", "they differ by a slash", inPath((path) => path.replace(/\/+/g, "/").replace(/\/$/, ""))],
  ["slip", "they differ in case", (url) => url.toLowerCase()],
  ["slip", "the scheme differs", (url) => url.replace(/^[a-z]+:/, "http:")],
  ["slip", "the port differs", (url) => url.replace(/^([^/]*\/\/[^/]*):\d+\//, "$1/")],
  [
    "slip",
    "the host differs",
    (url) =>
      url.replace(/^([^/]*\/\/)(?:www\.|\*\.)/, "$1").replace(/\/\/(127\.0\.0\.1|\[::1\])/, "//localhost"),
  ],
  ["slip", "the top-level domain differs", (url) => url.replace(/^([^/]*\/\/[^/]*\.)[a-z]+(?=[:/])/, "$1x")],
  [
    "slip",
    "the path differs",
    inPath((path) =>
      path.replace(/index\.html?$|(?<=\w{3})\.(html?|json|php|gif)$/, "").replace(/[-_]/g, ""),
    ),
  ],
];

const foldAll = memoize(4096, (url) => folds.reduceRight((folded, [, , fold]) => fold(folded), url));

/** The query's parameters are all in the URL's, or all but their values. */
function queryReadings(text: string): Reading[] {
  const pairs = queryPairs(unescaped(text));
  if (withoutQuery(text) === text) return [];
  const path = parseUrlPattern(withoutQuery(text));
  const isIn = (sent: string[]) => (pair: string) =>
    sent.some((other) =>
      pair.includes("*")
        ? fits(`http://a/?${pair}`, `http://a/?${other}`)
        : other === pair || other.startsWith(pair.replace(/=?$/, "=")),
    );
  const sentWith = (url: string) => {
    const sent = path !== null && matchesUrl(path, url) ? queryPairs(unescaped(url)) : null;
    return sent && pairs.every(isIn(sent)) ? sent : null;
  };
  const isReordered = (sent: string[] | null) =>
    sent?.length === pairs.length && sent.every((pair) => pairs.includes(pair));
  const anywhere = (url: string) => {
    const own = queryPairs(url).filter((sent) => pairs.some(isIn([unescaped(`?${sent}`).slice(1)])));
    return own.length > 0 ? `${withoutQuery(text)}?*${own.join("*")}*` : withoutQuery(text);
  };
  return [
    {
      kind: "scope",
      cause: "the same parameters in another order are another query",
      meant: (url) =>
        isReordered(sentWith(url)) && sentWith(url)?.join() !== pairs.join() && literalPattern(url),
    },
    {
      kind: "scope",
      cause: "a query must match as a whole",
      meant: (url) => sentWith(url) !== null && !isReordered(sentWith(url)) && anywhere(url),
    },
  ];
}

const wordsOf = memoize(4096, (url): string[] => url.match(/[a-z]+/g) ?? []);

/** One word of the pattern is a slip for one of the URL's. */
function misspelt(text: string): Reading {
  const meant = (url: string) => {
    const theirs = wordsOf(url);
    const [odd, ...others] = new Set(wordsOf(text).filter((word) => !theirs.includes(word)));
    if (odd === undefined || others.length > 0) return false;
    return theirs
      .filter((word) => isSlip(odd, word))
      .map((word) => text.replace(/[a-z]+/g, (own) => (own === odd ? word : own)))
      .find((mended) => fits(mended, url) || fits(foldAll(mended), foldAll(url)));
  };
  return { kind: "slip", cause: "one word differs", meant };
}

/** The same file, under one more folder or one fewer. */
function moved(text: string): Reading {
  const own = withoutQuery(text).split("/");
  const meant = (url: string) => {
    const theirs = withoutQuery(url).split("/");
    const [short = [], long = []] = [own, theirs].sort((a, b) => a.length - b.length);
    const at = long.findIndex((part, index) => part !== short[index]);
    const isFolder = long.length === short.length + 1 && at >= 3 && at < short.length;
    const isTelling = (own.at(-1) ?? "").length > 3 && !text.includes("?");
    return (
      isFolder &&
      isTelling &&
      long.toSpliced(at, 1).join() === short.join() &&
      literalPattern(withoutQuery(url))
    );
  };
  return { kind: "slip", cause: "they differ by a folder", meant };
}

/** Readings in which the pattern is spelt a little otherwise. */
function respellings(text: string): Reading[] {
  const loose = parseUrlPattern(foldAll(text));
  const isLoosely = (url: string) =>
    loose !== null && url.length <= LONGEST && matchesUrl(loose, foldAll(url));
  const sameAs = (url: string) => {
    const rehomed = originOf(url) + text.slice(originOf(text).length);
    return fits(rehomed, url) ? rehomed : literalPattern(text.includes("?") ? url : withoutQuery(url));
  };
  return [
    ...folds.map(
      ([kind, cause, fold]): Reading => ({
        kind,
        cause,
        meant: (url) => isLoosely(url) && fits(fold(text), fold(url)) && sameAs(url),
      }),
    ),
    { kind: "slip", cause: "they differ in small ways", meant: (url) => isLoosely(url) && sameAs(url) },
    misspelt(text),
    widened(text.replace("//", "//*."), "slip", "a host does not match its subdomains"),
  ];
}

function scopeReadings(written: string, pattern: UrlPattern): Reading[] {
  const text = patternText(pattern);
  if (!isBareOrigin(written)) return queryReadings(text);
  return [wider(`${text}*`, "scope", 'an origin alone matches only its path "/"')];
}

function otherReadings(written: string, pattern: UrlPattern): Reading[] {
  const text = patternText(pattern);
  const beneath = `${text.replace(/\/$/, "")}/*`;
  if (text.length > LONGEST) return [];
  if (isBareOrigin(written)) return respellings(beneath);
  const starred = originOf(written) + written.slice(originOf(written).length).replace(PLACEHOLDER, "*");
  return [
    ...(starred === written ? [] : [wider(starred, "spelling", "only * is a wildcard")]),
    ...respellings(text),
    ...(/\?|\*$/.test(text) ? [] : [widened(beneath, "slip", "a path does not match those beneath it")]),
    ...(text.endsWith("/*")
      ? [widened(text.slice(0, -2), "slip", "the pattern has a slash before its *")]
      : []),
    widened(text.replace(/(?<!\/)\/\*\//g, "/**/"), "slip", "/*/ stands for at least one folder"),
    ...(isBareOrigin(withoutQuery(written))
      ? [widened(text.replace("/?", "/*?"), "slip", 'with no path, it matches only the path "/"')]
      : []),
    moved(text),
  ];
}

function search(
  read: typeof scopeReadings,
): (written: string, urls: readonly string[]) => NearMiss | undefined {
  const readings = memoize(256, (written) => {
    const pattern = parseUrlPattern(written);
    return pattern === null || isLiteral(written) ? [] : read(written, pattern);
  });
  return (written, urls) => {
    for (const reading of urls.length > 0 ? readings(written) : []) {
      for (const url of urls) {
        const meant = reading.meant(url);
        if (meant && !fits(written, url)) return { url, meant, cause: reading.cause, kind: reading.kind };
      }
    }
    return undefined;
  };
}

/** What a pattern that is an origin alone, or has a query, would match if it were read more widely. */
export function scopeOf(written: string): UrlPattern | null {
  const pattern = isLiteral(written) ? null : parseUrlPattern(written);
  const text = pattern ? patternText(pattern) : "";
  if (pattern && isBareOrigin(written)) return parseUrlPattern(`${text}*`);
  return text.includes("?") ? parseUrlPattern(withoutQuery(text)) : null;
}

/** A URL that a pattern misses only by being an origin alone, or by having a part of its query. */
export const scopeMiss = search(scopeReadings);
const otherMiss = search(otherReadings);

/** The likeliest URL to have been meant by a pattern, of some that it does not match. */
export function nearMiss(written: string, urls: readonly string[]): NearMiss | undefined {
  return scopeMiss(written, urls) ?? otherMiss(written, urls);
}
