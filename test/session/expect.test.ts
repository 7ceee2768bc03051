import { describe, expect, it } from "vitest";
import { holds, play } from "../support/scenario.ts";

const world = `routes:
  https://a.example/held: { hold: true }
  https://a.example/moved: { status: 302, headers: { Location: /data } }
  https://a.example/data: { headers: { Cache-Control: max-age=60, X-Id: 7 }, body: hello, delay: 5 }
  https://a.example/missing: { status: 404 }
  https://a.example/logout: { headers: { Clear-Site-Data: cookies } }
state:
  cookies: [{ url: https://b.example/, set: id=1 }]
  storage: [{ origin: https://a.example, local: { k: v } }]`;

describe("each key of an expectation", () => {
  const steps = `fetch: /moved, as: f
    fetch: /post?1, method: POST, body: one, headers: { X-N: 1 }
    fetch: /post?2, method: POST, body: two!
    fetch: http://c.example/, as: mixed
    load: /missing, as: img
    fetchLater: /later, as: later
    rules: { prefetch: [{ urls: [/next, /missing] }], prerender: [{ urls: [/held] }] }
    fetch: /logout
    wait: 5`;

  it.each([
    ["request: https://a.example/post", "count", 2, 1],
    ["request: https://a.example/post", "method", "post", "PUT"],
    ["request: https://a.example/post", "nth", 2, 3],
    ["request: https://a.example/post", "body", "two!", "one"],
    ["request: https://a.example/post, nth: 1", "body", "{ matches: ^on }", "{ matches: ^on, contains: x }"],
    ["request: https://a.example/post, nth: -2", "headers", "{ X-N: 1 }", "{ x-n: null }"],
    ["request: https://a.example/post", "bodyBytes", 4, 3],
    ["request: https://a.example/held", "outcome", "pending", "completed"],
    [
      "",
      "order",
      "['*', 'POST https://a.example/post?1', 'https://a.example/post?2']",
      "['https://a.example/post?2', 'https://a.example/post?1']",
    ],
    ["blocked: http://c.example/", "reason", "mixed-content", "csp"],
    ["blocked: '*'", "count", 1, 0],
    ["fetch: f", "state", "fulfilled", "pending"],
    ["fetch: f", "status", 200, 302],
    ["fetch: f", "type", "basic", "cors"],
    ["fetch: f", "url", "https://a.example/data", "https://a.example/moved"],
    ["fetch: f", "redirected", true, false],
    ["fetch: f", "headers", "{ X-Id: 7 }", "{ X-Id: 8 }"],
    ["fetch: f", "body", "hello", "hell"],
    ["fetch: f", "controller", "ongoing", "aborted"],
    ["fetch: f", "callbacks", "[]", "[response]"],
    ["fetch: mixed", "error", "TypeError", "AbortError"],
    ["fetch: mixed", "reason", "mixed-content", "csp"],
    ["load: img", "state", "failed", "loaded"],
    ["deferred: later", "activated", false, true],
    ["deferred: later", "state", "pending", "sent"],
    ["origin: https://b.example", "quota", "64KiB", 0],
    ["document: tab", "url", "{ contains: a.example }", "https://b.example/"],
    ["document: tab", "source", "network", "cache"],
    ["document: tab", "origin", "https://a.example/", "'null'"],
    ["document: tab", "visibility", "visible", "hidden"],
    ["", "prefetch", "/next", "/other"],
    ["prefetch: /next", "state", "completed", "none"],
    ["prefetch: /missing", "reason", "bad-status", "expired"],
    ["prerender: /held", "state", "ongoing", "completed"],
    ["prerender: /next", "state", "none", "completed"],
    ["", "warning", "clear-malformed", "clear-insecure"],
    ["warning: { contains: quotes }", "count", 1, 2],
    ["timing: https://a.example/moved", "duration", 5, 0],
    ["timing: https://a.example/missing", "initiatorType", "img", "fetch"],
    ["timing: https://a.example/moved", "opaque", false, true],
    ["", "cookies", "https://b.example/", "https://a.example/"],
    ["cookies: https://b.example/", "values", "{ id: 1, no: null }", "{ id: 2 }"],
    ["storage: https://a.example", "local", "{ k: v }", "{ k: null }"],
    ["storage: https://a.example", "session", "{ k: null }", "{ k: v }"],
    ["storage: https://a.example", "partition", "https://www.a.example", "https://b.example"],
    ["", "cache", "https://a.example/data", "https://a.example/post"],
  ])("%s: %s can hold and can fail", async (subject, key, right, wrong) => {
    const check = (value) => `expect: { ${subject && `${subject}, `}${key}: ${value} }`;
    const { failures, error } = await play(`${steps}\n${check(right)}\n${check(wrong)}`, world);
    expect([error, ...failures.map(({ step }) => step)]).toEqual([undefined, 12]);
  });
});

it("does not let a header pass as absent when there is no request or response", async () => {
  const { failures } = await play(
    `fetch: /held, as: f
    expect: { request: https://a.example/none, headers: { cookie: null } }
    expect: { fetch: f, headers: { x-id: null } }`,
    world,
  );
  expect(failures).toHaveLength(2);
});

describe("a failure says why", () => {
  const asked = (url) => `expect: { request: ${url}, count: 1 }`;

  it.each([
    [`fetch: http://c.example/\n${asked("http://c.example/")}`, "no request: blocked as mixed content"],
    [
      `load: http://c.example/\n${asked("http://c.example/")}`,
      "no request: its URL was upgraded to https://c.example/",
    ],
    [`fetchLater: /x\n${asked("https://a.example/x")}`, "no request: it is still deferred"],
    [`fetchLater: /x, as: x\nabort: x\n${asked("https://a.example/x")}`, "no request: its page aborted it"],
    [
      `sendBeacon: /x, body: { bytes: 70000 }\n${asked("https://a.example/x")}`,
      "no request: sendBeacon refused it",
    ],
    [`fetch: /basket\n${asked("https://a.example/baskit")}`, "did you mean https://a.example/basket?"],
    [
      "fetch: /data\nwait: 5\nfetch: /data\nexpect: { request: https://a.example/data, count: 2 }",
      "the browser's cache answered it",
    ],
    [
      `rules: { prefetch: [{ urls: [/x], eagerness: moderate }] }\n${asked("https://a.example/x")}`,
      "eagerness waits for the pointer",
    ],
    ["rules: { prefetch: [{ url: /x }] }\nexpect: { prefetch: /x }", "prefetch[0] was dropped"],
    [
      "rules: { prefetch: [{ urls: [/x] }] }\nwait: 6min\nnavigate: /x\nexpect: { document: tab, source: prefetch }",
      "it expired",
    ],
    [
      "fetch: /held, as: f\nexpect: { fetch: f, state: fulfilled }",
      "held or delayed by the route https://a.example/held",
    ],
    [
      "fetch: /held\nnavigate: /x\nback: tab\nexpect: { document: tab, source: bfcache }",
      "was not restored: one of its fetches was cut off",
    ],
    ["navigate: /held\nexpect: { document: tab, url: https://a.example/held }", "is still waiting"],
    [
      "load: https://b.example/\nexpect: { request: https://b.example/, headers: { Cookie: id=1 } }",
      "withholds the cookie id from https://b.example/: the request is cross-site",
    ],
    [
      "fetch: https://b.example/\nexpect: { request: https://b.example/, headers: { cookie: id=1 } }",
      "does not include credentials",
    ],
    [
      "fetch: /logout\nexpect: { storage: https://a.example, local: { k: null } }",
      "unless every member is in quotes",
    ],
    [
      "iframe: https://b.example/, as: ad, allow: deferred-fetch\nexpect: { quota: 512KiB }",
      "takes 65,536 from its parent",
    ],
  ])("%j", async (steps, why) => {
    expect((await play(steps, world)).failures).toMatchObject([{ message: expect.stringContaining(why) }]);
  });
});

it.each([
  ["deferred-draft-640k", "655,360"],
  ["deferred-draft-per-group", "65,536"],
])("under %s, a failed quota tells of free bytes and of no pools", async (spec, free) => {
  const { failures } = await play(
    "iframe: https://b.example/, as: ad\nexpect: { quota: 1 }",
    `spec: ${spec}`,
  );
  expect(failures[0].notes.map(({ text }) => text.replace(/.*\) +/, ""))).toEqual(
    Array(2).fill(`has ${free} free`),
  );
});

it("keeps a ledger of what may outlive its page", async () => {
  const { ledger } = await holds(
    `sendBeacon: /ok, body: abc
    fetch: /ordinary
    fetch: https://b.example/, method: PUT, keepalive: true
    sendBeacon: /away
    fetchLater: /a, as: a
    abort: a
    fetchLater: /b
    sendBeacon: /big, body: { bytes: 70000 }`,
    "routes: { https://a.example/away: { status: 307, headers: { Location: 'https://b.example:25/' } } }",
  );
  expect(ledger.map(({ kind, fate, why }) => [kind, fate, why.reason])).toEqual([
    ["beacon", "delivered", undefined],
    ["keepalive", "lost", "preflight-cors"],
    ["beacon", "lost", "bad-port"],
    ["deferred", "withdrawn", "aborted"],
    ["deferred", "pending", undefined],
    ["beacon", "lost", "keepalive-cap"],
  ]);
});
