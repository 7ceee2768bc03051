import { once } from "node:events";
import { createServer } from "node:net";
import { describe, expect, it } from "vitest";
import { createModel } from "../../src/model.ts";
import { createPages } from "../../src/page/index.ts";
import { gives, js, play, resultOf, run } from "./play.ts";

describe("a page that never stops", () => {
  function browserWith(markup, limits) {
    const pages = createPages({ limits });
    const ua = createModel().createAgent({ host: pages, network: null });
    const { navigable } = ua.createTab("tab");
    return () => {
      ua.runtime.perform(() => pages.append(ua, navigable.activeDocument, "iframe", { srcdoc: markup }));
      ua.runtime.settle();
    };
  }

  it.each([
    [
      "a loop",
      "<script>for (;;) try { document.head.append(document.createElement('p')) } catch {}</script>",
      { scriptTime: 200 },
      "ran one script",
    ],
    [
      "a loop after many short tasks",
      "<script>let left = 100; onmessage = () => { while (left-- < 0); postMessage(0, '*') }; onmessage()</script>",
      { scriptTime: 100 },
      "ran one script",
    ],
    [
      "a microtask storm",
      "<script>(function again() { queueMicrotask(again) })()</script>",
      { scriptTime: 200 },
      "or its microtasks",
    ],
    [
      "an observer of its own changes",
      "<script>const change = () => document.head.id += ''; new MutationObserver(change).observe(document.head, { attributes: true }); change()</script>",
      { scriptTime: 200 },
      "or its microtasks",
    ],
    [
      "a storm of messages",
      "<script>onmessage = () => postMessage(0, '*'); postMessage(0, '*')</script>",
      { tasksAtOnce: 500 },
      "tasks with no time passing",
    ],
    [
      "a reload cycle",
      "<script>location.reload()</script>",
      { scopesAtOnce: 10 },
      "documents and workers made",
    ],
    [
      "frames without end",
      "<script>(function nest(w) { try { nest(w.document.documentElement.appendChild(document.createElement('iframe')).contentWindow) } catch {} })(self)</script>",
      { scopesAtOnce: 10 },
      "documents and workers made",
    ],
  ])("is ended for %s, and the next one runs as usual", async (_, markup, limits, message) => {
    expect(browserWith(markup, limits)).toThrow(new RegExp(`^A page never stops: about:.*${message}`));
    expect(
      await resultOf(
        `return new Promise((done) => { new MutationObserver(() => done(1)).observe(document.body, { attributes: true }); document.body.id = "b" })`,
      ),
    ).toBe(1);
  });

  it("fails its scenario with that message", async () => {
    const routes = { "/": "<script>for (let i = 0; i < 21000; i++) postMessage(0)</script>" };
    const { ok, failures } = await run({ routes });
    expect(ok).toBe(false);
    expect(failures[0].message).toContain("A page never stops: https://a.example/ ran more than");
  });

  gives(
    "is not one that overflows its stack, and catches that",
    `return thrown(function deeper() { new Headers([["a", { toString: deeper }]]) })`,
    "RangeError",
  );
});

describe("a page reaches", () => {
  it("no socket, though a server listens at the URL that it asks for", async () => {
    let connections = 0;
    const server = createServer((socket) => {
      connections++;
      socket.destroy();
    }).listen(0, "127.0.0.1");
    await once(server, "listening");
    const url = `http://127.0.0.1:${server.address().port}/`;
    const page = `<img src=${url}><script src=${url}></script><link rel=stylesheet href=${url}><iframe src=${url}></iframe><script>
      fetch("${url}", { mode: "no-cors" }); navigator.sendBeacon("${url}"); import("${url}").catch(() => {});
      for (const async of [true, false]) try { const x = new XMLHttpRequest(); x.open("GET", "${url}", async); x.send() } catch {}</script>`;
    const { requests } = await play({ routes: { "/": page } });
    await new Promise((done) => server.close(done));
    expect([requests.length, connections]).toEqual([10, 0]);
  });

  gives(
    "no file",
    `
    const url = ${JSON.stringify(import.meta.url)}, x = new XMLHttpRequest();
    x.open("GET", url, false);
    const failure = (promise) => promise.then(() => "read", (e) => e.name);
    return [thrown(() => x.send()), await failure(fetch(url)), await failure(import(url)), await failure(import("node:fs"))]`,
    ["NetworkError", "TypeError", "TypeError", "TypeError"],
  );

  gives(
    "none of Node's globals, in a window or a worker",
    `
    return [typeof process, typeof require, typeof Buffer, typeof setImmediate, typeof SharedArrayBuffer, ...(await event(new Worker("/w.js"), "message")).data]`,
    Array(7).fill("undefined"),
    { "/w.js": js("postMessage([typeof process, typeof require])") },
  );
});

it("gives the same trace in every run", async () => {
  const page = `<script type=module>import "/m.js"; setInterval(() => fetch("/" + Math.random() + Date.now()), 7); new Worker("/m.js")</script><iframe src=/frame></iframe>`;
  const routes = {
    "/": page,
    "/m.js": js("fetch('/' + crypto.randomUUID(), { method: 'POST', body: new FormData() })"),
    "/frame": "<script>console.log(Math.random())</script>",
  };
  const trace = async () =>
    (await play({ routes, steps: [{ open: "https://a.example/" }, { wait: 50 }] })).trace;
  expect(await trace()).toEqual(await trace());
});
