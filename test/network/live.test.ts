import { afterAll, beforeEach, describe, expect, test } from "vitest";
import { urlOf } from "../../src/infra/url.ts";
import { LiveServers, reachOrigins } from "../../src/network/live.ts";
import { Runner } from "../../src/runner/runner.ts";
import { loadScenarioValue } from "../../src/scenario/load.ts";
import { startServer } from "../support/server.ts";

const handler = `(request, response, body) => {
  const { pathname, searchParams: query } = new URL(request.url, "http://x");
  const text = "hello ".repeat(50);
  const coded = (coding, bytes) => response.writeHead(200, { "Content-Encoding": coding }).end(bytes);
  const answers = {
    "/echo": () => response.end(body),
    "/redirect": () => response.writeHead(302, { Location: query.get("to") ?? "/redirect" }).end(),
    "/login": () => response.setHeader("Set-Cookie", ["a=1", "b=2; Expires=" + new Date(Date.now() + 6e5).toUTCString()]).end(),
    "/cached": () => response.setHeader("Cache-Control", "max-age=600").end("kept"),
    "/cors": () => response.writeHead(200, { "Access-Control-Allow-Origin": "*", "Access-Control-Allow-Methods": "PUT" }).end("shared"),
    "/hints": () => (response.writeEarlyHints({ link: "</a.css>; rel=preload" }), response.end("after")),
    "/gzip": () => coded("gzip", zlib.gzipSync(text)),
    "/deflate": () => coded("deflate", zlib.deflateSync(text)),
    "/raw-deflate": () => coded("deflate", zlib.deflateRawSync(text)),
    "/br": () => coded("br", zlib.brotliCompressSync(text)),
    "/twice": () => coded("GZIP, br", zlib.brotliCompressSync(zlib.gzipSync(text))),
    "/mislabelled": () => coded("UTF-8", text),
    "/zstd": () => coded("zstd", text),
    "/half-known": () => coded("rot13, gzip", zlib.gzipSync(text)),
    "/empty-gzip": () => coded("gzip", ""),
    "/bad-gzip": () => coded("gzip", text),
    "/bomb": () => coded("gzip", zlib.gzipSync(Buffer.alloc(5e6))),
    "/slow": () => setTimeout(() => response.end("late"), 400),
    "/lax": () => request.socket.end("HTTP/1.1 200 OK\\nX: a\\x01\\xff01\\n\\n\\x01\\n\\n", "latin1"),
    "/raw": () => request.socket.end(query.get("text"), "latin1"),
    "/brisk": () => setTimeout(() => response.end(), 100),
    "/gate": () => (globalThis.gate = response),
    "/open": () => (response.end(), setTimeout(() => gate.end(), 300)),
    "/never": () => {},
    "/endless": () => response.write("a"),
    "/reset": () => request.socket.destroy(),
    "/garbage": () => request.socket.end("this is not HTTP\\r\\n\\r\\n"),
    "/short": () => request.socket.end("HTTP/1.1 200 OK\\r\\nContent-Length: 99\\r\\n\\r\\nabc"),
    "/short-gzip": () => request.socket.end("HTTP/1.1 200 OK\\r\\nContent-Encoding: gzip\\r\\nContent-Length: 99\\r\\n\\r\\n\\x1f"),
  };
  (answers[pathname] ?? (() => response.end()))();
}`;

const [home, other, unlisted, gone] = await Promise.all([1, 2, 3, 4].map(() => startServer(handler)));
await gone.stop();
const named = `http://app.localhost:${home.port}`;
const reach = reachOrigins([home.origin, other.origin, gone.origin, named].map((text) => urlOf(text).origin));
const patient = new LiveServers(reach, { bodyBytes: 1e6 });
const hasty = new LiveServers(reach, { timeout: 700 });
const runner = new Runner();

beforeEach(() => Promise.all([home.seen(), other.seen()]));
afterAll(() => Promise.all([home.stop(), other.stop(), unlisted.stop(), patient.close(), hasty.close()]));

async function holds(steps, live = patient, routes = {}) {
  const scenario = loadScenarioValue({ routes, steps: [{ open: `${home.origin}/` }, ...steps] });
  const { result } = await runner.run(scenario, { site: { live } });
  expect([result.error, ...result.failures.map(({ message }) => message)]).toEqual([undefined]);
  return result;
}

const fetching = (url, expected, options = {}) => [
  { fetch: url, as: "f", ...options },
  { expect: { fetch: "f", ...expected } },
];

const raw = (...lines) => `/raw?text=${encodeURIComponent(lines.join("\r\n"))}`;

describe("a live server's head", { timeout: 60_000 }, () => {
  const OK = "HTTP/1.1 200 OK";

  test.each([
    ["a 100 that was not asked for", ["HTTP/1.1 100 Continue", "", OK, "", "ab"], { body: "ab" }],
    ["a 304 with a length", ["HTTP/1.1 304 Not Modified", "Content-Length: 9", "", ""], { status: 304 }],
    [
      "one length twice",
      [OK, "Content-Length: 2", "Content-Length: 2", "", "abc"],
      { body: "ab", headers: { "content-length": "2, 2" } },
    ],
    ["a length that is no number", [OK, "Content-Length: x", "", "abc"], { body: "abc" }],
    [
      "a length and chunks",
      [OK, "Content-Length: 1", "Transfer-Encoding: chunked", "", "2", "ab", "0", "", ""],
      { body: "ab" },
    ],
    ["a folded line", [OK, "X: a", "\t b", "", ""], { headers: { x: "a b" } }],
    ["a line that is no header", [OK, "stray text", "X : a", "", ""], { headers: { x: "a" } }],
    ["no reason phrase", ["HTTP/1.0 201", "", "ab"], { status: 201, body: "ab" }],
  ])("may have %s, as for a browser", async (_, lines, expected) => {
    await holds(fetching(raw(...lines), { state: "fulfilled", ...expected }));
  });

  test("gives its reason phrase byte for byte", async () => {
    const url = raw("HTTP/1.1 200 caf\xe9\xff", "", "");
    await holds([{ eval: `fetch("${url}").then((r) => r.statusText)`, returns: "caf\xe9\xff" }]);
  });

  test.each([
    [[OK, "Content-Length: 1", "Content-Length: 2", "", "ab"], "two different lengths"],
    [[OK, "X: a\0b", "", ""], "a NUL or a bare CR"],
  ])("is a network error if it is %j", async (lines, cause) => {
    const { warnings } = await holds(fetching(raw(...lines), { error: "TypeError" }));
    expect(warnings[0].text).toContain(cause);
  });
});

describe("a live origin", { timeout: 60_000 }, () => {
  test("gets the model's method, path, headers and body", async () => {
    await holds(fetching("/echo?a=%7e|^", { body: "héllo" }, { method: "PUT", body: "héllo" }));
    expect((await home.seen())[1]).toMatchObject({
      method: "PUT",
      url: "/echo?a=%7e|^",
      headers: { origin: home.origin, "sec-fetch-site": "same-origin", "content-length": "6" },
    });
  });

  test("gets a Content-Length with an empty body just where Fetch gives one", async () => {
    const calls = [{ method: "DELETE", body: "" }, { method: "PATCH" }, { method: "POST" }];
    await holds(calls.map((options) => ({ fetch: "/echo", ...options })));
    const lengths = (await home.seen()).slice(1).map(({ headers }) => headers["content-length"]);
    expect(lengths).toEqual(["0", undefined, "0"]);
  });

  test("sets cookies and fills the cache by today's date", async () => {
    await holds([{ fetch: "/login" }, { fetch: "/cached" }, ...fetching("/cached", { body: "kept" })]);
    const cached = (await home.seen()).filter(({ url }) => url === "/cached");
    expect(cached.map(({ headers }) => headers.cookie)).toEqual(["a=1; b=2"]);
  });

  test("is subject to CORS, with a real preflight", async () => {
    await holds(fetching(`${other.origin}/cors`, { body: "shared" }, { method: "PUT" }));
    await holds(fetching(`${other.origin}/echo`, { state: "rejected" }));
    expect((await other.seen()).map(({ method }) => method)).toEqual(["OPTIONS", "PUT", "GET"]);
  });

  test("has its redirects followed by the model, twenty at most", async () => {
    await holds(fetching("/redirect?to=/cached", { redirected: true, body: "kept" }));
    const { requests } = await holds(fetching("/redirect", { state: "rejected" }));
    expect(requests).toHaveLength(1 + 21);
  });

  test("is all that can be reached, even by a redirect", async () => {
    const { requests } = await holds([
      { fetch: `${unlisted.origin}/direct`, mode: "no-cors" },
      { goto: `${home.origin}/redirect?to=${unlisted.origin}/led` },
    ]);
    expect(requests.filter(({ route }) => route === null)).toHaveLength(2);
    expect(await unlisted.seen()).toEqual([]);
  });

  test("wins over a catch-all, which still answers for other origins", async () => {
    const routes = { "*": { body: "routed", headers: { "Access-Control-Allow-Origin": "*" } } };
    await holds(fetching("/cached", { body: "kept" }), patient, routes);
    await holds(fetching("https://b.example/", { body: "routed" }), patient, routes);
  });

  test("may be a name under localhost", async () => {
    await holds(fetching(`${named}/cors`, { body: "shared" }));
    expect((await home.seen())[1].headers.host).toBe(`app.localhost:${home.port}`);
  });

  test("that is localhost is found on IPv6's loopback too", async ({ skip }) => {
    const server = await startServer(handler, "::1").catch(() => skip("this machine has no IPv6"));
    const origin = `http://localhost:${server.port}`;
    const live = new LiveServers(reachOrigins([urlOf(origin).origin]));
    await holds(fetching(`${origin}/cors`, { body: "shared" }), live).finally(() =>
      Promise.all([live.close(), server.stop()]),
    );
  });

  test("is told the scenario's language", async () => {
    const scenario = loadScenarioValue({ agent: { locale: "de-DE" }, steps: [{ open: `${home.origin}/` }] });
    await runner.run(scenario, { site: { live: patient } });
    expect((await home.seen())[0].headers["accept-language"]).toBe("de-DE,de;q=0.9");
  });

  test("gets what leaves as the tab closes", async () => {
    await holds([{ fetchLater: "/echo", method: "POST", body: "bye" }, { close: "tab" }]);
    expect((await home.seen())[1].body).toBe("bye");
  });

  test("answers a synchronous XMLHttpRequest", () =>
    holds([
      {
        eval: 'x = new XMLHttpRequest; x.open("GET", "/slow", false); x.send(); x.response',
        returns: "late",
      },
    ]));

  test("may exchange header values with control characters, and end lines with a bare LF", async () => {
    const script =
      'fetch("/lax", { headers: { X: "b\\x02\\xff02" } }).then(async (r) => [r.headers.get("x"), await r.text()])';
    await holds([{ eval: script, returns: ["a\x01\xff01", "\x01\n\n"] }]);
    expect((await home.seen())[1].headers.x).toBe("b\x02\xff02");
  });

  test("may send early hints", () => holds(fetching("/hints", { status: 200, body: "after" })));

  test.each(["gzip", "deflate", "raw-deflate", "br", "twice", "mislabelled"])(
    "has %s bodies decoded",
    (path) => holds(fetching(`/${path}`, { body: "hello ".repeat(50) })),
  );

  test("is timed by the bytes that it sent, before they were decoded", () =>
    holds([
      { fetch: "/gzip" },
      { expect: { timing: `${home.origin}/gzip`, details: { encodedSize: "30", decodedSize: "300" } } },
    ]));

  test("may let a 204 be cached", async () => {
    const text = encodeURIComponent("HTTP/1.1 204 No Content\r\nCache-Control: max-age=60\r\n\r\n");
    const step = { fetch: `/raw?text=${text}` };
    await holds([step, step, { expect: { request: `${home.origin}/raw?*`, count: 1 } }]);
  });

  test("may send an empty body with a coding", () => holds(fetching("/empty-gzip", { body: "" })));

  test("that is slow is waited for, while the page's timers run", () =>
    holds([
      {
        eval: 'order = []; setTimeout(() => order.push("timer"), 100); void fetch("/slow").then(() => order.push("answer"))',
      },
      { eval: "order", returns: ["timer", "answer"] },
    ]));

  test("that holds a request until another comes answers it soon after, however long the run has taken", () =>
    holds([
      {
        eval: `fetch("/gate").then(() => (at = performance.now())); self.at = null;
          new Promise((resolve) => setTimeout(resolve, 300)).then(() => {
            for (let i = 0; i < 8; i++) (x = new XMLHttpRequest), x.open("GET", "/brisk", false), x.send();
            return fetch("/open").then(() => void (opened = performance.now()));
          })`,
      },
      { eval: "at - opened < 500", returns: true },
    ]));

  test("is hung up on when the page aborts", async () => {
    await holds([
      { eval: 'fetch("/never", { signal: AbortSignal.timeout(100) })', throws: "TimeoutError" },
      { expect: { request: `${home.origin}/never`, outcome: "canceled" } },
      { fetch: "/slow" },
    ]);
    expect((await home.seen())[1]).toMatchObject({ url: "/never", hungUp: true });
  });

  test.each([
    ["/reset", "connection-failed", /closed|reset/],
    ["/garbage", "connection-failed", /is not HTTP/],
    ["/short", "body-broken", /closed|length/],
    ["/short-gzip", "body-broken", /closed|length/],
    ["/bad-gzip", "body-decoding", /not valid gzip/],
    ["/zstd", "body-decoding", /cannot decode "zstd"/],
    ["/half-known", "body-decoding", /cannot decode "rot13"/],
    ["/bomb", "body-broken", /past the limit of 1000000 bytes/],
    [`${gone.origin}/`, "connection-failed", /nothing is listening/],
  ])("fails a fetch of %s with %s, and says why", async (url, reason, cause) => {
    const { warnings } = await holds(fetching(url, { state: "rejected", reason }));
    expect(warnings.map(({ text }) => text).join()).toMatch(cause);
  });

  test("that refuses the connection has got no request", () =>
    holds([{ sendBeacon: `${gone.origin}/` }, { expect: { request: `${gone.origin}/`, count: 0 } }]));

  test.each(["/never", "/endless"])("is given up on after the time-out at %s", async (url) => {
    const { warnings } = await holds(fetching(url, { state: "rejected" }), hasty);
    expect(warnings.at(-1).text).toContain("it took more than 700ms");
  });
});
