import { always, forDocuments, headerTrait, type Trait } from "./trait.ts";

export const redirectStatuses = [302, 307, 301, 303, 308];

const badLocations = [
  [],
  "https://[",
  "data:text/plain,hi",
  "ftp://a.example/",
  "about:blank",
  "mailto:a@a.example",
  ["/1", "/2"],
  ["/1", "/1"],
  "",
  "/é?é",
  "https://u:p@b.example/",
  "https://u:p@a.example/",
];

const contentTypes = [
  "text/javascript",
  "text/css",
  "text/plain",
  "image/png",
  "application/json",
  "text/csv",
  [],
  "audio/mpeg",
  "video/mp4",
  "image/svg+xml",
  "application/xml",
  "application/octet-stream",
  "application/ld+json",
  "application/javascript; charset=utf-8",
  ["text/plain;charset=gbk", "text/plain"],
  "text/html, */*",
  "nonsense",
];

/** Statuses, redirects, bodies, and when and whether they arrive. */
export const transportTraits: readonly Trait[] = [
  {
    feature: "statuses",
    odds: always(0.2),
    add(response, { random }) {
      response.status = random.pick([
        404, 500, 204, 205, 206, 201, 299, 300, 304, 401, 403, 407, 416, 421, 503,
      ]);
      if (response.status === 401) response.headers["WWW-Authenticate"] = 'Basic realm="a"';
    },
  },
  {
    feature: "no-content",
    odds: forDocuments(0.2),
    add(response, { random }) {
      if (random.chance(0.75)) response.status = random.lean([204, 205]);
      else response.headers["Content-Disposition"] = random.lean(["attachment", "inline"]);
    },
  },
  {
    feature: "redirects",
    odds: ({ purpose }) => (purpose === "preflight" ? 0.03 : 0.3),
    add(response, { random, web }, { origin }) {
      response.status = random.pick(redirectStatuses);
      response.headers.Location = web.url(origin);
    },
  },
  {
    feature: "bad-redirects",
    odds: always(0.08),
    add(response, { random }) {
      response.status = random.pick(redirectStatuses);
      response.headers.Location = random.pick<string | string[]>(badLocations);
    },
  },
  headerTrait("content-types", "Content-Type", forDocuments(0.1, 0.7), contentTypes),
  headerTrait("content-types", "X-Content-Type-Options", always(0.35), [
    "nosniff",
    "NoSniff, x",
    "x, nosniff",
    '"nosniff"',
  ]),
  {
    feature: "response-bodies",
    odds: always(0.6),
    add(response, draw) {
      const bytes = draw.random.lean([3, 1, 70_000]);
      response.body = { bytes };
      if (draw.random.chance(0.3)) response.headers["Content-Length"] = String(bytes);
      if (draw.uses("holds", 0.3)) response.holdAfter = draw.random.lean([1, 0]);
      if (draw.uses("broken", 0.2)) response.failAfter = draw.random.lean([1, 0]);
    },
  },
  {
    feature: "holds",
    odds: forDocuments(0.18, 0.3),
    add(response, { random }) {
      if (random.chance(0.8)) response.hold = true;
      else response.holdAfter = 0;
    },
  },
  {
    feature: "delays",
    odds: always(0.3),
    add(response, { random }) {
      response[random.chance(0.8) ? "delay" : "uploadDelay"] = random.lean([10, 1000, 1, 5000]);
    },
  },
  {
    feature: "broken",
    odds: always(0.16),
    add(response, { random }) {
      if (random.chance(0.6)) response.fail = true;
      else Object.assign(response, { body: { bytes: 3 }, failAfter: 1 });
    },
  },
  {
    feature: "early-hints",
    odds: always(0.3),
    add(response, { random }) {
      response.earlyHints = random.several(1, 2, () => ({ Link: "</1>; rel=preload; as=image" }));
    },
  },
];
