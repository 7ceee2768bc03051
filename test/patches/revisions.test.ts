import { describe, expect, it } from "vitest";
import { revisions } from "../../src/patches/revisions/index.ts";
import { holds, play } from "../support/scenario.ts";

const patch = (id) => revisions.find((candidate) => candidate.id === id);

/** The steps hold under the patch, and not in the living model. */
async function restores(id, steps, head = "") {
  await holds(steps, head, patch(id));
  expect((await play(steps, head)).failures).not.toEqual([]);
}

/** The steps hold with and without the patch. */
async function keeps(id, steps, head = "") {
  await holds(steps, head, patch(id));
  await holds(steps, head);
}

const X = "https://x.example";
const post = (url, bytes, more = "") => `fetchLater: ${url}, method: POST, body: { bytes: ${bytes} }${more}`;
const tooMuch = ", throws: QuotaExceededError";
const held = `routes: { "${X}/held": { hold: true } }`;

it("quota-counts-finished charges for aborted and sent records", async () => {
  const visit = "fetchLater: https://log.example/visit, as: d";
  await restores("quota-counts-finished", `${visit}\nabort: d\nexpect: { quota: 524251 }`);
  await restores(
    "quota-counts-finished",
    `${visit}, activateAfter: 0\nexpect: { quota: 65499, origin: "https://log.example" }`,
  );
});

it("terminate-kills-keepalive ends a keepalive fetch, but not one that the termination sends", async () => {
  const outcome = (word) => `close: tab\nexpect: { request: ${X}/held, outcome: ${word} }`;
  await restores(
    "terminate-kills-keepalive",
    `fetch: ${X}/held, keepalive: true\n${outcome("canceled")}`,
    held,
  );
  await keeps("terminate-kills-keepalive", `fetchLater: ${X}/held\n${outcome("pending")}`, held);
});

it("timing-on-abort has no entry for an aborted fetch, and keeps that of a failed one", async () => {
  await restores(
    "timing-on-abort",
    `fetch: ${X}/held, as: f\nabort: f\nexpect: { timing: ${X}/held, count: 0 }`,
    held,
  );
  await keeps("timing-on-abort", `fetch: ${X}/no-cors\nexpect: { timing: ${X}/no-cors, count: 1 }`);
});

describe("deferred-draft-per-group", () => {
  const id = "deferred-draft-per-group";
  const sent = (count) => `expect: { request: ${X}/later, count: ${count} }`;
  const leave = `fetchLater: ${X}/later, init: { inactiveTimeout: 5s }\ngoto: https://b.example/`;

  it("has one limit: bodies to one origin in the caller's group", async () => {
    await restores(id, `${post(X, 65536)}\n${post(X, 1, tooMuch)}\n${post("https://y.example", 65536)}`);
    await restores(id, `${post(X, 60000)}\niframe: ${X}, as: f\n${post(X, 9000, ", in: f")}`);
    await restores(
      id,
      post(X, 1),
      "routes: { https://a.example/: { headers: { Permissions-Policy: deferred-fetch=() } } }",
    );
  });

  it("frees an aborted record's bytes", () =>
    restores(id, `${post(X, 65536, ", as: d")}\nabort: d\n${post(X, 65536)}`));

  it("sends inactiveTimeout after the document enters the cache", () =>
    restores(id, `${leave}\nwait: 4999\n${sent(0)}\nwait: 1\n${sent(1)}`));

  it("starts that wait again if the document comes back", () =>
    restores(
      id,
      `${leave}\nwait: 3s\nback: tab\nforward: tab\nwait: 3s\n${sent(0)}\nback: tab\nwait: 9s\n${sent(0)}\nclose: tab\n${sent(1)}`,
    ));

  it("refuses a timeout that is no duration", () =>
    restores(id, `fetchLater: ${X}, init: { inactiveTimeout: soon }, throws: TypeError`));
});

describe("deferred-draft-640k", () => {
  const id = "deferred-draft-640k";

  it("adds up the records aimed at the caller's origin", async () => {
    await restores(id, `${post(X, 40960)}\n${post(X, 40960)}`);
    await restores(id, `${post("/self", 40960)}\n${post(X, 40960, tooMuch)}`);
  });

  it("has room for ten of 61,440 in a tab, frames and workers included", () => {
    const many = Array.from({ length: 8 }, (_, n) => post(`https://s${n}.example`, 61440)).join("\n");
    const others = `iframe: https://y.example, as: f\n${post(X, 61440, ", in: f")}\nworker: /w.js, as: w\n${post(X, 61440, ", in: w")}`;
    const worker =
      "routes: { https://a.example/w.js: { headers: { Content-Type: text/javascript }, body: '0' } }";
    return restores(id, `${many}\n${others}\n${post(X, 61440, tooMuch)}`, worker);
  });

  it("wants a body and a trustworthy URL", async () => {
    await restores(id, `fetchLater: ${X}, throws: TypeError`);
    await restores(id, post("http://x.example", 1, ", throws: SecurityError"));
  });
});

const referer = (value, url = `${X}/i`) => `expect: { request: ${url}, headers: { referer: ${value} } }`;
const PAGE = "https://a.example/page";
const image = (value, more = "") => `goto: ${PAGE}\nload: ${X}/i${more}\n${referer(value)}`;
const page = (response) => `routes: { "${PAGE}": { ${response} } }`;

describe("referrer-2016", () => {
  const id = "referrer-2016";

  it("sends the whole URL by default, however long", async () => {
    await restores(id, image(PAGE));
    const long = `${PAGE}?${"q".repeat(5000)}`;
    await restores(id, `goto: "${long}"\nload: /i\n${referer(`"${long}"`, "https://a.example/i")}`);
  });

  it("ignores the policies that came later", async () => {
    await restores(id, image(PAGE), page("headers: { Referrer-Policy: same-origin }"));
    await restores(id, image(PAGE, ", referrerPolicy: strict-origin"));
    await restores(id, `goto: ${PAGE}\nfetch: ${X}/i, referrerPolicy: same-origin\n${referer(PAGE)}`);
  });

  it("takes the legacy words in the header, in any case", () =>
    restores(id, image(null), page("headers: { Referrer-Policy: 'origin, NEVER, strict-origin' }")));

  it("judges origin-when-cross-origin by the first URL", () =>
    restores(
      id,
      `goto: ${PAGE}\nload: /hop, referrerPolicy: origin-when-cross-origin\n${referer(PAGE)}`,
      `routes: { https://a.example/hop: { status: 302, headers: { Location: "${X}/i" } } }`,
    ));
});

describe("referrer-2014", () => {
  const id = "referrer-2014";
  const metas = (...tokens) =>
    page(`body: '${tokens.map((token) => `<meta name=referrer content=${token}>`).join("")}'`);

  it("sends nothing after a conflict or an unknown token", async () => {
    await restores(id, image(null), metas("origin", "unsafe-url"));
    await restores(id, image(null), metas("origin-when-cross-origin"));
    await keeps(id, image("https://a.example/"), metas("origin-when-crossorigin", "origin-when-crossorigin"));
  });

  it("ignores a <meta> outside the head", () =>
    restores(id, image(PAGE), page("body: '<body><meta name=referrer content=never>'")));

  it("reads CSP's referrer directive", async () => {
    await restores(id, image(null), page("headers: { Content-Security-Policy: referrer never }"));
    await restores(
      id,
      image(null),
      page(`body: '<meta http-equiv=Content-Security-Policy content="referrer never">'`),
    );
  });

  it("has no header, attribute or option", async () => {
    await restores(
      id,
      image(PAGE, ", referrerPolicy: origin"),
      page("headers: { Referrer-Policy: no-referrer }"),
    );
    await restores(id, `goto: ${PAGE}\nfetch: ${X}/i, referrerPolicy: no-referrer\n${referer(PAGE)}`);
  });
});

const clears = (url, value, more = "") =>
  `routes: { "${url}": { headers: { Clear-Site-Data: '${value}'${more} } } }`;
const state = (kind, word) => `expect: { ${kind}: https://a.example/x, state: ${word} }`;

it("clear-ignores-origin lets another site clear a page's prefetches", () =>
  restores(
    "clear-ignores-origin",
    `rules: { prefetch: [{ urls: [/x] }] }\nload: ${X}/i\n${state("prefetch", "none")}`,
    clears(`${X}/i`, '"cache"'),
  ));

it("clear-prefetch-drops-prerenders takes prerenders along", () =>
  restores(
    "clear-prefetch-drops-prerenders",
    `rules: { prerender: [{ urls: [/x] }] }\nfetch: /out\n${state("prerender", "none")}`,
    clears("https://a.example/out", '"prefetchCache"'),
  ));

it.each(
  [
    ["clear-site-data-json", restores, '"cookies"', "a=1"],
    ["clear-site-data-json", restores, '{"other":1}, null, {"types":["cookies"]}', null],
    ["clear-site-data-json", keeps, '{"types":["cookies"]}, {', "a=1"],
    ["clear-site-data-json", keeps, '{"types":["*"]}', "a=1"],
    ["clear-site-data-tokens", restores, "new-type, cookies", null],
    ["clear-site-data-tokens", restores, '"cookies"', "a=1"],
    ["clear-site-data-tokens", keeps, 'cookies, "cache"', "a=1"],
    ["clear-site-data-tokens", keeps, "*", "a=1"],
  ].map(([id, check, value, cookie]) => ({ id, check, value, cookie })),
)("$id leaves the cookie $cookie after $value", ({ id, check, value, cookie }) =>
  check(
    id,
    `fetch: /out\nfetch: /next\nexpect: { request: https://a.example/next, headers: { cookie: ${cookie} } }`,
    clears("https://a.example/out", value, ", Set-Cookie: a=1"),
  ),
);
