import type { URLRecord } from "whatwg-url";
import parser from "whatwg-url/lib/url-state-machine.js";
import { intern } from "./intern.ts";
import { memoize } from "./memo.ts";
import { type Origin, opaqueOrigin, tupleOrigin } from "./origin.ts";

/** A parsed URL. It never changes, so parses are shared. https://url.spec.whatwg.org/#concept-url */
export interface Url {
  readonly href: string;
  readonly hrefWithoutFragment: string;
  readonly scheme: string;
  readonly includesCredentials: boolean;
  readonly host: string | null;
  readonly port: number | null;
  readonly path: string;
  readonly query: string | null;
  readonly fragment: string | null;
  readonly origin: Origin;
  readonly record: Readonly<URLRecord>;
}

const schemesWithTupleOrigins = new Set(["http", "https", "ws", "wss", "ftp"]);

function originOf(record: URLRecord, host: string | null, path: string): Origin {
  if (host !== null && schemesWithTupleOrigins.has(record.scheme)) {
    return tupleOrigin(record.scheme, host, record.port);
  }
  const inner = record.scheme === "blob" && /^https?:/i.test(path) ? parseUrl(path) : null;
  return inner?.origin ?? opaqueOrigin();
}

function fromRecord(record: URLRecord | null): Url | null {
  if (record === null) return null;
  const host = record.host === null ? null : intern(parser.serializeHost(record.host));
  const path = parser.serializePath(record);
  const hrefWithoutFragment = intern(parser.serializeURL(record, true));
  return {
    href: record.fragment === null ? hrefWithoutFragment : `${hrefWithoutFragment}#${record.fragment}`,
    hrefWithoutFragment,
    scheme: intern(record.scheme),
    includesCredentials: record.username !== "" || record.password !== "",
    host,
    port: record.port,
    path,
    query: record.query,
    fragment: record.fragment,
    origin: originOf(record, host, path),
    record,
  };
}

const parseInFull = memoize(2048, (input) => fromRecord(parser.basicURLParse(input)));

/** An HTTP(S) URL in which nothing after the port needs escaping, and no segment starts with a dot. */
const plainUrl = /^(https?:\/\/[\w.:-]+)((?:\/(?!\.)[\w.~-]*)+)(?:\?([\w.~=&%-]*))?(?:#([\w.~-]*))?$/;

/** The full parser takes as long as a whole simulated request, so a plain URL sends only its root through it. */
function parsePlain([, start, path = "", query, fragment]: RegExpExecArray): Url | null {
  const root = parseInFull(`${start}/`);
  if (root === null) return null;
  const hrefWithoutFragment = intern(
    root.origin.serialized + path + (query === undefined ? "" : `?${query}`),
  );
  const { scheme, host, port } = root.record;
  const segments = path.slice(1).split("/");
  return {
    href: fragment === undefined ? hrefWithoutFragment : `${hrefWithoutFragment}#${fragment}`,
    hrefWithoutFragment,
    scheme: root.scheme,
    includesCredentials: false,
    host: root.host,
    port,
    path,
    query: query ?? null,
    fragment: fragment ?? null,
    origin: root.origin,
    record: {
      scheme,
      username: "",
      password: "",
      host,
      port,
      path: segments,
      query: query ?? null,
      fragment: fragment ?? null,
    },
  };
}

function parseAfresh(input: string): Url | null {
  const parts = input.length <= 8192 ? plainUrl.exec(input) : null;
  return parts === null ? parseInFull(input) : parsePlain(parts);
}

const [parseShort, parseLong] = [memoize(8192, parseAfresh), memoize(8192, parseAfresh)];

/** A few long URLs fill a memo, so they have their own, and do not push out all the others. */
function parseAbsolute(input: string): Url | null {
  return input.length < 256 ? parseShort(input) : parseLong(input);
}

const parsersByBase = memoize(256, (base) => {
  const baseURL = parseAbsolute(base)?.record;
  return memoize(256, (input) => fromRecord(parser.basicURLParse(input, { baseURL })));
});

export function parseUrl(input: string, base?: Url | null): Url | null {
  if (!base || /^(?:https?:\/\/|about:|blob:|data:)/.test(input)) return parseAbsolute(input);
  const staysOnHost = isHttpUrl(base) && !base.includesCredentials && /^\/\w/.test(input);
  return staysOnHost
    ? parseAbsolute(base.origin.serialized + input)
    : parsersByBase(base.hrefWithoutFragment)(input);
}

/** Parses text that is known to be a URL. */
export function urlOf(href: string): Url {
  const url = parseAbsolute(href);
  if (url === null) throw new TypeError(`Not a URL: ${href}`);
  return url;
}

export const aboutBlank: Url = urlOf("about:blank");

export function withScheme(url: Url, scheme: string): Url {
  return urlOf(scheme + url.href.slice(url.scheme.length));
}

export function withFragment(url: Url, fragment: string | null): Url {
  if (fragment === url.fragment) return url;
  return urlOf(fragment === null ? url.hrefWithoutFragment : `${url.hrefWithoutFragment}#${fragment}`);
}

export function withParts(url: Url, parts: Partial<URLRecord>): Url {
  return urlOf(parser.serializeURL({ ...url.record, ...parts }));
}

export function withoutCredentials(url: Url): Url {
  return url.includesCredentials ? withParts(url, { username: "", password: "" }) : url;
}

export function isHttpUrl(url: Url): boolean {
  return url.scheme === "https" || url.scheme === "http";
}

/** https://fetch.spec.whatwg.org/#is-local */
export function isLocalUrl(url: Url): boolean {
  return url.scheme === "about" || url.scheme === "blob" || url.scheme === "data";
}

export function matchesAboutBlank(url: Url): boolean {
  return url.scheme === "about" && url.path === "blank";
}

export function matchesAboutSrcdoc(url: Url): boolean {
  return url.scheme === "about" && url.path === "srcdoc" && url.query === null;
}

/** https://w3c.github.io/webappsec-secure-contexts/#is-url-trustworthy */
export function isPotentiallyTrustworthyUrl(url: Url): boolean {
  return (
    url.origin.isTrustworthy || url.scheme === "data" || matchesAboutBlank(url) || matchesAboutSrcdoc(url)
  );
}

/** The username and password with a colon between them, still percent-encoded. */
export function userinfoOf({ record }: Url): string {
  return `${record.username}:${record.password}`;
}
