import { createHash } from "node:crypto";
import { cacheModes, referrerPolicies } from "../../fetch/request.ts";
import type { FetchOptions, HeaderMap } from "../../scenario/types.ts";
import type { Draw } from "./draw.ts";

type Header = readonly [name: string, value: string | string[]];

export const emptyBodyDigests: readonly string[] = ["sha256", "sha512"].map(
  (algorithm) => `${algorithm}-${createHash(algorithm).digest("base64")}`,
);

export const integrityValues: readonly string[] = [
  ...emptyBodyDigests,
  "sha256-AAAA",
  `${emptyBodyDigests[0]} sha384-AAAA`,
  "md5-AAAA",
];

const methods = ["POST", "PUT", "HEAD", "DELETE", "PATCH", "OPTIONS", "patch", "put", "QUERY", "get"];

const usualHeaders: readonly Header[] = [
  ["X-A", "1"],
  ["Authorization", "Bearer a"],
  ["Content-Type", "application/json"],
  ["X-A", "2"],
  ["Content-Type", "text/plain"],
  ["Range", "bytes=0-1"],
  ["Accept", "text/plain"],
  ["Content-Language", "en"],
  ["X-B", "1"],
  ["Content-Encoding", "identity"],
  ["Content-Location", "/1"],
  ["Accept-Language", "en"],
];

const conditionalHeaders: readonly Header[] = [
  ["If-None-Match", '"1"'],
  ["If-Modified-Since", "Mon, 01 Jan 2029 00:00:00 GMT"],
  ["If-Unmodified-Since", "Mon, 01 Jan 2029 00:00:00 GMT"],
  ["If-Match", '"1"'],
  ["If-Range", '"1"'],
  ["Cache-Control", "no-cache"],
  ["Cache-Control", "no-store"],
  ["Cache-Control", "max-age=1"],
  ["Pragma", "no-cache"],
];

/** Names that pages may not set, or that have at some time been proposed for a safelist. */
const guardedNames =
  `Accept-Charset Accept-Encoding Access-Control-Request-Headers Access-Control-Request-Method
  Access-Control-Request-Private-Network Connection Content-Length Cookie Cookie2 Date DNT Expect Host Keep-Alive Origin
  Referer Set-Cookie TE Trailer Transfer-Encoding Upgrade Via Proxy-A Proxy-Authorization Sec-A Sec-Fetch-Site Sec-Purpose
  User-Agent Last-Event-ID DPR Downlink Save-Data Viewport-Width Width Device-Memory Priority Purpose X-Requested-With`.split(
    /\s+/,
  );

const edgeValues: readonly (readonly [names: string[], values: string[]])[] = [
  [
    ["Accept", "Accept-Language", "Content-Language"],
    ['a"b', "a(b)", "a/b", "a_b", "a;q=0.5, *", "a\tb", "a@b", "", " a "],
  ],
  [
    ["Content-Type"],
    [
      "application/x-www-form-urlencoded",
      "multipart/form-data; boundary=a",
      'text/plain; a="b"',
      "TEXT/PLAIN",
      "text/plain, application/json",
      "application/json, text/plain",
      "text/html",
      "application/csp-report",
      "text",
    ],
  ],
  [
    ["Range"],
    ["bytes=1-", "bytes=-1", "bytes=1-0", "bytes=0-1,2-3", "bytes = 0-1", "BYTES=0-1", "bytes=-", "a=0-1"],
  ],
  [
    ["X-HTTP-Method", "X-HTTP-Method-Override", "X-Method-Override"],
    ["TRACE", "PUT", "a, connect", "track"],
  ],
];

function edgeHeader({ random }: Draw): Header {
  const safelisted = random.pick(["Accept", "Accept-Language", "Content-Language"]);
  const kind = random.between(0, 9);
  if (kind < 3) return [random.pick(guardedNames), "1"];
  if (kind === 3) return [safelisted, "x".repeat(random.around(128))];
  if (kind === 4)
    return [safelisted, [...Array(8).fill("x".repeat(128)), ...random.several(0, 1, () => "x")]];
  const [names, values] = random.pick(edgeValues);
  return [
    random.pick(names),
    random.chance(0.85) ? random.pick(values) : [random.pick(values), random.pick(values)],
  ];
}

function headersFor(draw: Draw): HeaderMap | undefined {
  const { random } = draw;
  let headers: HeaderMap | undefined;
  const add = ([name, value]: Header) => ((headers ??= {})[name] = value);
  if (draw.uses("request-headers", 0.5)) random.several(1, 2, () => add(random.lean(usualHeaders)));
  if (draw.uses("edge-headers", 0.5)) add(edgeHeader(draw));
  if (draw.uses("conditional-headers", 0.25)) add(random.pick(conditionalHeaders));
  return headers;
}

const badOptions: readonly FetchOptions[] = [
  { method: "TRACE" },
  { method: "connect" },
  { method: "TRACK" },
  { method: "a b" },
  { method: "GET", body: "a" },
  { method: "HEAD", body: "" },
  { mode: "navigate" },
  { mode: "other" },
  { mode: "no-cors", method: "PUT" },
  { cache: "only-if-cached" },
  { priority: "other" },
  { referrer: "https://[" },
  { headers: { "a b": "1" } },
  { headers: { "X-A": "a\nb" } },
];

function addPayload(options: FetchOptions, draw: Draw): void {
  const { random } = draw;
  if (draw.uses("methods", 0.55)) options.method = random.lean(methods);
  if (draw.uses("bodies", 0.5) && !/^(get|head)$/i.test(options.method ?? "")) {
    options.method ??= "POST";
    options.body = random.lean([{ bytes: 3 }, "", { base64: "AAE=" }, "é"]);
  }
  const headers = headersFor(draw);
  if (headers) options.headers = headers;
}

function addModes(options: FetchOptions, draw: Draw): void {
  const { random } = draw;
  const isSimple = options.method === undefined || options.method === "POST" || options.method === "HEAD";
  if (draw.uses("modes", 0.45))
    options.mode = isSimple ? random.lean(["no-cors", "same-origin"]) : "same-origin";
  if (draw.uses("credentials", 0.6)) options.credentials = random.lean(["include", "omit"]);
  if (draw.uses("redirect-modes", 0.35)) options.redirect = random.pick(["manual", "error"]);
  if (draw.uses("cache-modes", 0.45)) options.cache = random.pick(cacheModes);
  if (options.cache === "only-if-cached") options.mode = "same-origin";
}

/** The options of a `fetch`, `fetchLater` or `bareFetch` from a client at the origin `near`. */
export function requestOptions(draw: Draw, near: string): FetchOptions {
  const { random, web } = draw;
  const options: FetchOptions = {};
  addPayload(options, draw);
  addModes(options, draw);
  if (draw.uses("referrer-options", 0.45)) options.referrerPolicy = random.pick(referrerPolicies);
  if (draw.uses("referrer-options", 0.2)) options.referrer = random.lean([web.url(near), "", "about:client"]);
  if (draw.uses("integrity", 0.3)) options.integrity = random.lean(integrityValues);
  return options;
}

/** Options that the `Request` constructor refuses. */
export function spoil(options: FetchOptions, draw: Draw): FetchOptions {
  return draw.uses("bad-arguments", 0.15) ? Object.assign(options, draw.random.pick(badOptions)) : options;
}
