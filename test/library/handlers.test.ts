import { createServer } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { WebSocketServer } from "ws";
import { assertScenario, openBrowser, runScenario } from "../../src/index.ts";

const open = { open: "https://a.example/" };
const html = (text) => new Response(text, { headers: { "Content-Type": "text/html" } });
const at = (handler) => ({ "https://a.example/x": handler });
const fetchX = [open, { fetch: "/x", as: "x" }];
const gives = (handler, wanted) =>
  assertScenario({ routes: at(handler), steps: [...fetchX, { expect: { fetch: "x", ...wanted } }] });
const failureOf = async (handler, options = {}) =>
  (await runScenario({ routes: at(handler), steps: fetchX }, options)).failures[0];

describe("a route's function", () => {
  it("gets the method, URL, headers and body that a server would", async () => {
    const seen = [];
    await assertScenario({
      state: { cookies: [{ url: "https://a.example/", set: "id=1" }] },
      routes: at(async (request) => {
        seen.push(request.method, request.url, Object.fromEntries(request.headers), await request.json());
        return new Response(null, { status: 204 });
      }),
      steps: [open, { fetch: "/x?q=1", method: "PUT", body: { json: { a: 1 } } }],
    });
    const headers = { host: "a.example", cookie: "id=1", "sec-fetch-site": "same-origin" };
    expect(seen).toMatchObject(["PUT", "https://a.example/x?q=1", headers, { a: 1 }]);
  });

  it.each([
    [() => Response.json({ a: 1 }, { status: 201 }), { status: 201, body: { json: { a: 1 } } }],
    [() => new Response(new Uint8Array([104, 105])), { body: "hi", headers: { "content-type": null } }],
    [() => new Response(gzipSync("hi"), { headers: { "Content-Encoding": "gzip" } }), { body: "hi" }],
    [() => Response.error(), { state: "rejected", reason: "connection-failed" }],
    [() => Response.redirect("https://a.example/y", 302), { url: "https://a.example/y" }],
    [() => ({ body: { json: [1] } }), { body: "[1]", headers: { "content-type": "application/json" } }],
    [() => ({ delay: "1s" }), { state: "pending" }],
    [{ handler: () => html("hi"), hold: true }, { state: "pending" }],
    [{ fetch: () => html("hi") }, { body: "hi" }],
  ])("answers in any form (%#)", gives);

  it("sets each of several cookies", () =>
    assertScenario({
      routes: at(() => new Response(null, { headers: ["a=1", "b=2"].map((line) => ["Set-Cookie", line]) })),
      steps: [...fetchX, { expect: { cookies: "https://a.example/", values: { a: "1", b: "2" } } }],
    }));

  it.each(["living", "chromium"])(
    "gives under %s the run that written responses give, however slow",
    async (spec) => {
      const page = `<script src=/a.js></script><img src=/i><script>
      for (const name of ["slow", "fast"]) fetch("/" + name).then(() => console.log(name, performance.now()));
      setInterval(() => fetch("/tick").then(() => fetch("/tock")), 400);
      onpagehide = () => { fetch("/bye"); navigator.sendBeacon("/beacon") };
    </script>`;
      const steps = [
        open,
        { wait: "1s" },
        { eval: "fetch('/e').then((r) => r.status)", returns: 200 },
        { fetch: "/race", settle: false },
        { close: "tab" },
      ];
      const traceWith = async (wrap) => {
        const routes = {
          "https://a.example/": wrap({ body: page }),
          "https://a.example/*": wrap({ body: ";" }),
        };
        return (await runScenario({ routes, steps }, { spec, trace: true })).trace;
      };
      const slowly = (response) => (request) => sleep(request.url.endsWith("slow") ? 5 : 0, response);
      expect(await traceWith(slowly)).toEqual(await traceWith((response) => response));
    },
  );

  it("is asked once for each request, even when a script is blocked on one", async () => {
    const asked = [];
    const app = ({ url }) => html(String(asked.push(new URL(url).pathname)));
    const get = "x = new XMLHttpRequest; x.open('GET', '/sync', false); x.send(); x.responseText";
    const routes = { "https://a.example": app };
    await assertScenario({ routes, steps: [open, { eval: get, returns: "2" }, { eval: get, returns: "3" }] });
    const browser = await openBrowser({ routes });
    await browser.step(open);
    expect([await browser.evaluate(get), await browser.evaluate(get)]).toEqual(["5", "6"]);
    expect(asked).toEqual(["/", "/sync", "/sync", "/", "/sync", "/sync"]);
  });

  it("fails its step if it throws, with its own stack", async () => {
    function broken() {
      throw new TypeError("no basket");
    }
    expect(await failureOf(broken)).toMatchObject({
      step: 2,
      message:
        "the handler of https://a.example/x, asked for GET https://a.example/x, threw TypeError: no basket",
      mismatches: [{ stack: [expect.stringMatching(/^broken .*handlers\.test\.ts/)] }],
    });
  });

  const used = new Response("a");
  it.each([
    [() => {}, "but it returned nothing"],
    [() => new Error("a"), "but it returned an instance of Error"],
    [() => ({ user: 1 }), 'unknown key "user"'],
    [() => used.text().then(() => used), "has been read already"],
    [(_request, _env) => html(""), "a function with two parameters"],
  ])("fails its step if it gives no response (%#)", async (handler, message) =>
    expect((await failureOf(handler)).message).toContain(message),
  );

  it.each([
    [() => new Promise(() => {}), "did not answer within 1ms"],
    [(_request, _response) => {}, "did not answer within 1ms"],
  ])("fails its step if it never answers, even under fake timers (%#)", async (handler, message) => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    expect((await failureOf(handler, { routeTimeout: 1 })).message).toContain(message);
  });
});

it.each([Promise.resolve({}), new Response("a")])("refuses a route that is %s", (route) =>
  expect(runScenario({ routes: at(route), steps: [] })).rejects.toThrow(
    "a route takes a map, a function or an app",
  ),
);

it("warns of an app that is never asked, when a page has no route", async () =>
  expect(
    (await runScenario({ routes: { "http://localhost:3000": () => ({}) }, steps: [open] })).warnings,
  ).toMatchObject([{ reason: "unused-route" }]));

describe("a Node app", () => {
  const echo = async (request, response) => {
    const { method, url, headers, socket } = request;
    const body = Buffer.concat(await request.toArray()).toString();
    response.setHeader("Content-Encoding", "gzip");
    response.end(gzipSync(JSON.stringify({ method, url, host: headers.host, tls: socket.encrypted, body })));
  };

  it.each([
    ["listener", echo],
    ["server", createServer(echo)],
  ])("stands for an origin, as a %s", (_, app) =>
    assertScenario({
      routes: { "https://a.example": app },
      steps: [
        open,
        { fetch: "/a?b", method: "POST", body: "hi", as: "x" },
        {
          expect: {
            fetch: "x",
            body: { json: { method: "POST", url: "/a?b", host: "a.example", tls: true, body: "hi" } },
          },
        },
      ],
    }),
  );

  it.each([
    [(_request, _response, next) => next(), { status: 404 }],
    [(_request, _response, next) => next({ status: 413 }), { status: 413 }],
    [(request, _response) => request.socket.destroy(), { state: "rejected" }],
  ])("ends a request as a server would (%#)", gives);

  it.each([
    (_request, _response, next) => next(new Error("boom")),
    async (_request, _response) => Promise.reject(new Error("boom")),
    createServer(() => Promise.reject(new Error("boom"))),
  ])("fails the step with an error that it does not handle (%#)", async (app) =>
    expect((await failureOf(app)).message).toContain("threw Error: boom"),
  );

  it("has the clock start at the real date, which its cookies go by", async () => {
    const expires = new Date(Date.now() + 3_600_000).toUTCString();
    const app = (_request, response) => response.setHeader("Set-Cookie", `a=1; Expires=${expires}`).end();
    const count = (count) => ({ expect: { cookies: "https://a.example/", count } });
    await assertScenario({
      routes: { "https://a.example": app },
      steps: [open, count(1), { wait: "2h" }, count(0)],
    });
  });

  it("keeps an event stream open, and is told when the page hangs up", async () => {
    let stream;
    const app = (request, response) => {
      if (request.url !== "/events") return response.end(stream?.write("b") && "");
      stream = response.writeHead(200, { "Content-Type": "text/event-stream" });
      stream.write("a");
    };
    const browser = await openBrowser({ routes: { "https://a.example": app } });
    await browser.step(open, {
      eval: `void fetch("/events").then(async ({ body }) => {
        for await (const chunk of body) console.log(new TextDecoder().decode(chunk));
      })`,
    });
    await browser.step({ fetch: "/poke" });
    stream.write("c");
    await browser.step({ wait: 0 });
    expect(browser.console.map(({ text }) => text)).toEqual(["a", "b", "c"]);
    await browser.step({ close: "tab" });
    expect(stream.closed).toBe(true);
  });
});

describe("a response that stays open", () => {
  const lines = (browser) => browser.console.map(({ text }) => text);

  it("may be a WebSocket of a Node server", async () => {
    const server = createServer((_request, response) => response.end());
    const closes = [];
    new WebSocketServer({ server }).on("connection", (socket) => {
      socket.send("hello");
      socket.on("message", (data) => socket.send(`${data}!`)).on("close", (code) => closes.push(code));
    });
    const browser = await openBrowser({ routes: { "https://a.example": server } });
    await browser.step(open, {
      eval: `socket = new WebSocket("/"); socket.onmessage = socket.onclose = (e) => console.log(e.data ?? e.code)`,
    });
    expect(lines(browser)).toEqual(["hello"]);
    await browser.step({ eval: "socket.send('a'); socket.close(4000)" });
    expect(closes).toEqual([4000]);
    expect(lines(browser).at(-1)).toBe("4000");
  });

  it("may be a long poll, which a later request ends", () => {
    let answer;
    return assertScenario({
      routes: {
        ...at({ handler: () => new Promise((resolve) => (answer = resolve)), longPoll: true }),
        "https://a.example/say": async (request) => (answer(new Response(await request.text())), {}),
      },
      steps: [
        ...fetchX,
        { expect: { request: "https://a.example/x", outcome: "pending", count: 1 } },
        { sendBeacon: "/say", body: "news" },
        { expect: { fetch: "x", body: "news" } },
      ],
    });
  });

  it("is not the stream that answers a POST", () => {
    async function* words() {
      for (const word of "ab") yield sleep(2, Buffer.from(word));
    }
    const headers = { "Content-Type": "text/event-stream" };
    return assertScenario({
      routes: at(() => new Response(ReadableStream.from(words()), { headers })),
      steps: [open, { fetch: "/x", method: "POST", as: "x" }, { expect: { fetch: "x", body: "ab" } }],
    });
  });
});

it("warns of a function that goes by the real date, unless the clock starts then", async () => {
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  vi.setSystemTime(new Date("2028-01-01Z"));
  onTestFinished(() => void vi.useRealTimers());
  const routes = at(() => ({ headers: { "Set-Cookie": "a=1; Expires=Sun, 02 Jan 2028 00:00:00 GMT" } }));
  const steps = [...fetchX, { expect: { cookies: "https://a.example/" } }];
  await assertScenario({ routes, steps }, { startTime: new Date() });
  expect(warn).not.toHaveBeenCalled();
  await runScenario({ routes, steps });
  expect(warn.mock.calls).toEqual([[expect.stringContaining("pass startTime"), "UasimWarning"]]);
});

describe("a browser with a handler", () => {
  const opened = () => openBrowser({ routes: { "https://a.example": () => html("<p>hi") } });

  it.each([
    (browser) => browser.step(open),
    (browser) => browser.expect({ request: "*", count: 0 }),
    (browser) => browser.requests,
    (browser) => browser.close(),
  ])("throws at its next use if a step was not awaited (%#)", async (use) => {
    const browser = await opened();
    void browser.step(open);
    expect(() => use(browser)).toThrow("browser.step() was not awaited");
  });

  it("rejects a last step that nobody awaits", async () => {
    const browser = await openBrowser({ routes: { "https://a.example": () => new Promise(() => {}) } });
    const forgotten = new Promise((resolve) =>
      Promise.prototype.then.call(browser.step(open), null, resolve),
    );
    expect((await forgotten).message).toContain("was not awaited");
    expect(() => browser.close()).toThrow("was not awaited");
  });

  it("checks an expectation after a time-out, but not in the middle of a race", async () => {
    const browser = await openBrowser({
      routes: { "https://a.example/x": () => new Promise<Response>(() => {}) },
      routeTimeout: 1,
    });
    await expect(browser.step(open, { eval: "fetch('/x'), fetch('/x'), 0" })).rejects.toThrow(
      "did not answer",
    );
    browser.expect({ request: "https://a.example/x", count: 1 });
    await browser.step({ fetch: "/y", settle: false });
    expect(() => browser.expect({ request: "*" })).toThrow("write await browser.step({ expect");
  });

  it("refuses a second step while one runs", async () => {
    const browser = await opened();
    const first = browser.step(open).then(() => {});
    expect(() => browser.step(open)).toThrow("still carrying out a step");
    await first;
  });

  it("rejects from the test's own line, checks expectations at once, and goes on", async () => {
    const browser = await opened();
    const error = await browser.step(open, { click: "#none" }).catch((error) => error);
    expect(error).toMatchObject({
      name: "ScenarioFailure",
      stack: expect.stringContaining("handlers.test.ts"),
    });
    expect(() => browser.expect({ request: "*", count: 0 })).toThrow("count: expected 0, but found 1");
    expect(await browser.evaluate("document.body.textContent")).toBe("hi");
  });
});
