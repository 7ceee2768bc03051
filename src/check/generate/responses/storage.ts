import { clearTypes } from "../../../storage/clear-types.ts";
import type { Draw } from "../draw.ts";
import { always, headerTrait, type Trait } from "./trait.ts";

/** The clock starts on the first day of 2030. */
const dates = {
  past: "Mon, 01 Jan 2029 00:00:00 GMT",
  start: "Tue, 01 Jan 2030 00:00:00 GMT",
  soon: "Tue, 01 Jan 2030 00:01:00 GMT",
  far: "Sun, 01 Jan 2040 00:00:00 GMT",
};

const cookieKinds = [
  "; SameSite=None; Secure",
  "",
  "; SameSite=Strict",
  "; SameSite=Lax",
  "; SameSite=None; Secure; Partitioned",
  "; Secure",
];

const oddAttributes = [
  "Max-Age=60",
  "Max-Age=0",
  "Domain=a.example",
  "Domain=.b.example",
  "Domain=sub.a.example",
  "Domain=example",
  "Domain=github.io",
  "Path=/d",
  "Path=/1",
  "Path=d",
  "HttpOnly",
  "Secure",
  "Partitioned",
  "SameSite=None",
  "SameSite=x",
  "Max-Age=99999999",
  `Expires=${dates.past}`,
  `Expires=${dates.soon}`,
  `Expires=${dates.far}`,
];

const oddNames = [
  "__Secure-a=",
  "__Host-a=",
  "__host-a=",
  "__Http-a=",
  "__Host-Http-a=",
  "",
  "=",
  "=__Host-",
];

function cookieLine(draw: Draw): string {
  const { random } = draw;
  const name = draw.uses("odd-cookies", 0.25) ? random.pick(oddNames) : random.lean(["a=", "b="]);
  const pair = name + random.between(1, 3);
  let line = draw.uses("odd-cookies", 0.05) ? pair.padEnd(random.around(4096) + 1, "x") : pair;
  line += random.pick(cookieKinds) + (random.chance(0.6) ? "; Path=/" : "");
  for (let most = 3; most > 0 && draw.uses("odd-cookies", 0.5); most--)
    line += `; ${random.pick(oddAttributes)}`;
  return line;
}

export const cacheControls = [
  "max-age=60",
  "max-age=3600",
  "no-cache",
  "max-age=0, stale-while-revalidate=60",
  "max-age=1, stale-while-revalidate=60",
  "no-store",
  "max-age=1",
  "private",
  "max-age=60, no-cache",
  "max-age=0, must-revalidate, stale-while-revalidate=60",
  "max-age=60, immutable",
  "public, s-maxage=60",
  "MAX-AGE=60",
  "max-age=x",
];

const oddClearValues = [
  "cookies",
  '"Cookies"',
  '"cache", cookies',
  '"x", "cookies"',
  "",
  "*",
  '{"types":["cookies"]}',
];

export const storageTraits: readonly Trait[] = [
  {
    feature: "cookies",
    odds: always(0.4),
    add({ headers }, draw) {
      headers["Set-Cookie"] = draw.random.chance(0.8)
        ? cookieLine(draw)
        : [cookieLine(draw), cookieLine(draw)];
    },
  },
  headerTrait("caching", "Cache-Control", always(0.7), cacheControls),
  headerTrait("caching", "ETag", always(0.3), ['"1"', 'W/"2"']),
  headerTrait("caching", "Last-Modified", always(0.15), [dates.past]),
  headerTrait("caching", "Vary", always(0.15), ["X-A", "Origin", "Cookie", "Accept", "*", "Referer"]),
  headerTrait("caching", "Expires", always(0.12), [dates.soon, dates.past, "0"]),
  headerTrait("caching", "Age", always(0.08), ["59", "60", "x"]),
  headerTrait("caching", "Date", always(0.08), [dates.start, dates.past]),
  headerTrait("caching", "Content-Location", always(0.05), ["/1", "https://b.example/1"]),
  {
    feature: "caching",
    odds: ({ request }) =>
      (request.header("if-none-match") ?? request.header("if-modified-since")) ? 0.6 : 0,
    add(response) {
      response.status = 304;
    },
  },
  {
    feature: "clearing",
    odds: always(0.22),
    add({ headers }, { random }) {
      const types = random.several(
        1,
        random.lean([1, 2]),
        () => `"${random.pick([...clearTypes, "cache", "*"])}"`,
      );
      headers["Clear-Site-Data"] = random.chance(0.88) ? types.join(", ") : random.pick(oddClearValues);
    },
  },
  headerTrait("clearing", "Accept-CH", ({ isDocument }) => (isDocument ? 0.3 : 0), ["Sec-CH-UA-Model"]),
  headerTrait("hsts", "Strict-Transport-Security", always(0.4), [
    "max-age=60",
    "max-age=60; includeSubDomains",
    "max-age=0",
    "includeSubDomains",
  ]),
];
