import { describe, expect, it } from "vitest";
import { holds, play } from "../../support/scenario.ts";

const LIVE = "wss://a.example/live";
const connect = (more = "") =>
  `eval: 'seen = []; s = new WebSocket("/live"${more}); s.onopen = s.onmessage = s.onerror = s.onclose = (e) => seen.push(e.data ?? e.code ?? e.type)'`;
const live = (response = "{ socket: true }") => `routes: { ${LIVE}: ${response} }`;

describe("a WebSocket", () => {
  it("shakes hands with its origin and cookies, and takes the subprotocol that the route chooses", () =>
    holds(
      `eval: document.cookie = "a=1"
      ${connect(', ["x", "y"]')}
      eval: s.protocol, returns: y
      expect: { request: ${LIVE}, headers: { origin: https://a.example, cookie: a=1, referer: null, sec-websocket-protocol: "x, y" } }`,
      live("{ socket: true, headers: { Sec-WebSocket-Protocol: y } }"),
    ));

  it("talks with its route and with steps, in order", () =>
    holds(
      `${connect()}
      eval: s.send("ping"); s.send("é"); s.bufferedAmount, returns: 6
      wait: 1s
      push: ${LIVE}, body: bye, end: 4000, reason: done
      eval: "[seen, s.bufferedAmount]", returns: [[open, hi, pong, bye, 4000], 0]
      expect: { socket: ${LIVE}, sent: [ping, é], received: pong, state: closed, closedBy: server, closeReason: done }`,
      live("{ socket: [{ body: hi }, { on: ping, after: 1s, body: pong }] }"),
    ));

  it("gets binary messages as its binaryType says, copied when they were sent", () =>
    holds(
      `${connect()}
      eval: "b = new Uint8Array([1, 2]); s.send(b); b[0] = 9"
      eval: "s.binaryType = 'arraybuffer'; s.send(new Blob(['a']))"
      eval: "seen[1].bytes().then((first) => [[...first], seen[2].byteLength])", returns: [[1, 2], 1]`,
      live("{ socket: { echo: true } }"),
    ));

  it.each([
    ["a route that is no socket", "{}", ""],
    ["a redirect", "{ status: 302, headers: { Location: /a } }", ""],
    [
      "a subprotocol that it did not offer",
      "{ socket: true, headers: { Sec-WebSocket-Protocol: z } }",
      ', "x"',
    ],
    [
      "no subprotocol, if it offered one",
      "{ socket: true, headers: { Sec-WebSocket-Protocol: null } }",
      ', "x"',
    ],
    ["a wrong key", "{ socket: true, headers: { Sec-WebSocket-Accept: x } }", ""],
  ])("fails on %s", (_, response, more) =>
    holds(
      `${connect(more)}\neval: seen, returns: [error, 1006]\nexpect: { socket: ${LIVE}, state: closed }`,
      live(response),
    ),
  );

  it.each([[[]], [["chromium"]]])(
    "to another site needs no CORS, and breaks no invariant under %j",
    async (spec) => {
      const steps =
        'eval: new WebSocket("wss://b.example/"); 0\nexpect: { socket: wss://b.example/ }\nclose: tab';
      expect(
        (await holds(steps, "routes: { wss://b.example/: { socket: true } }", ...spec)).warnings,
      ).toEqual([]);
    },
  );

  it("is never seen by a service worker", () =>
    holds(
      `eval: 'navigator.serviceWorker.register("/sw.js"); new Promise((done) => (navigator.serviceWorker.oncontrollerchange = () => done()))'
      ${connect()}
      expect: { socket: ${LIVE} }`,
      `routes:
        ${LIVE}: { socket: true }
        https://a.example/sw.js:
          headers: { Content-Type: text/javascript }
          body: onactivate = () => clients.claim(); onfetch = (e) => e.respondWith(new Response())`,
    ));

  it("is cut off when the browser goes offline", () =>
    holds(`${connect()}\noffline: true\neval: "seen.at(-1)", returns: 1006`, live()));

  it("connects only once the one before it to that server has", () =>
    holds(
      `${connect()}\n${connect()}\nexpect: { socket: ${LIVE}, count: 1, state: connecting }
      release: ${LIVE}\nexpect: { socket: ${LIVE}, count: 2 }`,
      live("{ socket: true, hold: true }"),
    ));

  it("sends what pagehide gave it, says that it is going away, and keeps its page out of the back/forward cache", () =>
    holds(
      `${connect()}
      eval: onpagehide = () => s.send("bye")
      navigate: /next
      expect: { socket: ${LIVE}, sent: [bye], closedBy: page, closeCode: 1001 }
      back: tab
      expect: { document: tab, source: cache }`,
      live(),
    ));

  it("that is closed in pagehide lets its page into the cache", () =>
    holds(
      `${connect()}\neval: onpagehide = () => s.close()\nnavigate: /next\nback: tab
      eval: seen, returns: [open, 1005]`,
      live(),
    ));

  it.each([
    ['new WebSocket("ftp://a.example/")', "SyntaxError"],
    ['new WebSocket("/#")', "SyntaxError"],
    ['new WebSocket("/", ["a", "a"])', "SyntaxError"],
    ['new WebSocket("/").send("a")', "InvalidStateError"],
    ['new WebSocket("/").close(1001)', "InvalidAccessError"],
  ])("throws for %s", (script, name) => holds(`eval: '${script}', throws: ${name}`));
});

describe("a step fails", () => {
  it.each([
    [`push: ${LIVE}x, body: a`, "no stream or WebSocket is open"],
    [`expect: { socket: ${LIVE}, sent: [] }`, 'expected [], but found ["a"]'],
    [`expect: { socket: ${LIVE}, sent: b }`, 'but found ["a"]'],
    [`expect: { socket: ${LIVE}, nth: 2 }`, "found only 1"],
    [`expect: { socket: ${LIVE}, closeCode: 1000 }`, "but found none"],
  ])("for %s", async (step, message) => {
    const { failures } = await play(`${connect()}\neval: s.send("a")\n${step}`, live());
    expect(failures.map((failure) => failure.message)).toEqual([expect.stringContaining(message)]);
  });
});

it.each([
  ["{ socket: { after: 1s } }", "nothing to do"],
  ["{ socket: { end: 1006 } }", "fail: true"],
  ["{ socket: { event: a } }", "for an event stream"],
  ["{ stream: { on: a, body: b } }", "gets no messages"],
  ["{ stream: { every: 0, body: b } }", "1ms or more"],
])("the route %s is bad input", (response, message) =>
  expect(play("wait: 0", live(response))).rejects.toThrow(message),
);
