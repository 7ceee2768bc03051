import { describe, expect, it } from "vitest";
import { gives, js, logOf, play } from "../play.ts";

describe("a document's scripts", () => {
  it("run in the order that their attributes ask for, around the load events", async () => {
    const log = await logOf(
      `
      <script>
        document.onreadystatechange = () => log(document.readyState);
        document.addEventListener("DOMContentLoaded", () => log("ready"));
        onload = () => log("load"); onpageshow = () => log("pageshow");
      </script>
      <script defer src=/defer></script><script type=module>log("module")</script><script async src=/async></script>
      <script src=/blocking></script><script nomodule>log("nomodule")</script><p></p><script>log("last")</script>`,
      {
        "/defer": js("log('defer')", 20),
        "/async": js("log('async')", 50),
        "/blocking": js("log('blocking ' + !!document.querySelector('p'))", 10),
      },
    );
    expect(log).toEqual([
      "blocking false",
      "last",
      "interactive",
      "defer",
      "module",
      "ready",
      "async",
      "complete",
      "load",
      "pageshow",
    ]);
  });

  it("run as they arrive when inserted, or in order when async is turned off", async () => {
    const log = await logOf(
      `<script>
      for (const [src, async] of [["/slow?1", false], ["/fast?2", false], ["/fast?3", true]]) document.head.append(Object.assign(document.createElement("script"), { src, async }));
      </script>`,
      {
        "/slow": js("log(document.currentScript.src.at(-1))", 20),
        "/fast": js("log(document.currentScript.src.at(-1))"),
      },
    );
    expect(log).toEqual(["3", "1", "2"]);
  });

  it("wait for the style sheets before them", async () => {
    const log = await logOf(
      `<link rel=stylesheet href=/a.css><p><script>log(performance.now() + " " + getComputedStyle(document.querySelector("p")).display)</script>`,
      {
        "/a.css": { delay: 10, body: "@import '/b.css';", headers: { "Content-Type": "text/css" } },
        "/b.css": { delay: 5, body: "p { display: none }", headers: { "Content-Type": "text/css" } },
      },
    );
    expect(log).toEqual([expect.stringMatching(/^16 /)]);
  });

  it("fire error when they fail to load, and hide what a foreign one throws", async () => {
    const log = await logOf(
      `<script>onerror = (message) => (log(message), true)</script>
      <script src=/missing onerror="log('missing')"></script><script src="https://b.example/x.js" onload="log('loaded')"></script>`,
      {
        "/missing": { status: 404, body: "log('ran')" },
        "https://b.example/x.js": js("throw new Error('secret')"),
      },
    );
    expect(log).toEqual(["missing", "Script error.", "loaded"]);
  });

  it("do not run from innerHTML, a template or a DOMParser, and run once", async () => {
    const log = await logOf(`<template><script>log("template")</script></template><body><script>
      document.body.insertAdjacentHTML("beforeend", "<script>log('html')<\\/script>");
      new DOMParser().parseFromString("<script>log('parsed')<\\/script><img src=/no>", "text/html");
      const script = document.createElement("script");
      document.body.append(script); script.text = "log('inserted')"; document.head.append(script, script.cloneNode(true));
      </script>`);
    expect(log).toEqual(["inserted"]);
  });

  it("obey CSP's nonces, for elements, handlers and eval", async () => {
    const log = await logOf(
      `<meta http-equiv=content-security-policy content="script-src 'nonce-n'">
      <script>log("plain")</script><script src=/x></script><script nonce=n src=/x></script><body onload="log('handler')">
      <script nonce=n>log("nonce"); try { eval("1") } catch (e) { log(e.name) }</script>`,
      { "/x": js("log('external')") },
    );
    expect(log).toEqual(["external", "nonce", "EvalError"]);
  });
});

describe("document.write", () => {
  it("inserts at the script, and holds what follows a written script until that has run", async () => {
    const log = await logOf(
      `<body>a<script>
      document.write("<b>b"); log(document.querySelector("b").textContent);
      document.write("<script src=/x><\\/script>d"); document.write("e</b>"); log("written");
      </script>f<script>document.querySelectorAll("script").forEach((s) => s.remove()); log(document.body.innerHTML)</script>`,
      { "/x": js("log('x'); document.write('c')") },
    );
    expect(log).toEqual(["b", "written", "x", "a<b>bcde</b>f"]);
  });

  it("is ignored in a script that the parser does not wait for", async () => {
    expect(
      await logOf(`<p>kept</p><script async src=/x></script>`, {
        "/x": js("document.write('gone'); log(document.body.textContent)", 5),
      }),
    ).toEqual(["kept"]);
  });

  gives(
    "starts a loaded document afresh",
    `
    const frame = document.body.appendChild(document.createElement("iframe")), inner = frame.contentDocument;
    inner.write("<title>new</title><script>parent.ran = document.readyState<\\/script>");
    inner.close();
    await event(frame, "load");
    return [inner.title, ran, inner.readyState]`,
    ["new", "loading", "complete"],
  );
});

describe("modules", () => {
  gives(
    "have every form of import and export, with live bindings",
    `
    const m = await import("/main.js");
    m.bump();
    return [Object.keys(m), m.count, m.default.name, m.all.count, m.seen(), m.url, m.data]`,
    [
      ["all", "bump", "count", "data", "default", "renamed", "seen", "url"],
      1,
      "default",
      1,
      [1, "anonymous", true],
      "https://a.example/main.js",
      { a: 1 },
    ],
    {
      "/main.js":
        js(`import anonymous, { count as n } from "./counter.js"; import data from "/d.json" with { type: "json" };
        export * from "./counter.js"; export * as all from "./counter.js"; export { bump as renamed } from "./counter.js";
        export const { url } = import.meta, seen = () => [n, anonymous(), self_ === undefined]; const self_ = this;
        export { data }; export default (class {})`),
      "/counter.js": js(
        `export let count = 0; export function bump() { count++ } export default function () { return "anonymous" }`,
      ),
      "/d.json": { body: '{"a":1}', headers: { "Content-Type": "application/json" } },
    },
  );

  it("run once each, dependencies first, with functions hoisted through a cycle", async () => {
    const log = await logOf(
      `<script type=module src=/a.js></script><script type=module src=/b.js></script>`,
      {
        "/a.js": js(`import "/b.js"; export function f() { return "hoisted" } log("a")`),
        "/b.js": js(`import { f } from "/a.js"; log("b " + f())`),
      },
    );
    expect(log).toEqual(["b hoisted", "a"]);
  });

  it("wait for a top-level await, which does not hold up its siblings", async () => {
    const log = await logOf(
      `<script type=module>import "/slow.js"; import "/quick.js"; log("main")</script>`,
      {
        "/slow.js": js(`log("slow starts"); await new Promise((r) => setTimeout(r, 5)); log("slow ends")`),
        "/quick.js": js(`log("quick")`),
      },
    );
    expect(log).toEqual(["slow starts", "quick", "slow ends", "main"]);
  });

  gives(
    "reject an import that fails in any way",
    `
    return Promise.all(["/404.js", "/html", "bare", "/syntax.js", "/link.js", "/throws.js"].map((url) => import(url).catch((e) => e instanceof Error && e.name)))`,
    ["TypeError", "TypeError", "TypeError", "SyntaxError", "SyntaxError", "RangeError"],
    {
      "/404.js": { ...js(""), status: 404 },
      "/syntax.js": js("export"),
      "/link.js": js("import { no } from '/link.js'"),
      "/throws.js": js("await 0; throw new RangeError()"),
    },
  );

  it("follow import maps and their scopes", async () => {
    const log = await logOf(
      `<script type=importmap>{ "imports": { "x": "/one.js", "lib/": "/lib/" }, "scopes": { "/lib/": { "x": "/two.js" } } }</script>
      <script type=module>import "x"; import "lib/y.js"; log(import.meta.resolve("lib/z"))</script>`,
      { "/one.js": js("log(1)"), "/two.js": js("log(2)"), "/lib/y.js": js("import 'x'") },
    );
    expect(log).toEqual(["1", "2", "https://a.example/lib/z"]);
  });

  it("are fetched with CORS, their importer as referrer, and only once after a modulepreload", async () => {
    const { requests } = await play({
      routes: {
        "/": `<link rel=modulepreload href=/js/a.js><script type=module src=/js/a.js></script>`,
        "/js/a.js": js("import './b.js'"),
        "/js/b.js": js(""),
      },
    });
    expect(
      requests.slice(1).map(({ url, headers }) => [url, headers["sec-fetch-mode"], headers.referer]),
    ).toEqual([
      ["https://a.example/js/a.js", "cors", "https://a.example/"],
      ["https://a.example/js/b.js", "cors", "https://a.example/js/a.js"],
    ]);
  });

  it("keep their line numbers", async () => {
    const { errors } = await play({
      routes: {
        "/": "<script type=module src=/a.js></script>",
        "/a.js": js("import {\n} from '/a.js'\nthrow new Error('x')"),
      },
      allowErrors: true,
    });
    expect(errors).toEqual(["Uncaught Error: x (https://a.example/a.js:3)"]);
  });
});

it("tells a page what its policy blocked", async () => {
  const log =
    await logOf(`<script>addEventListener("securitypolicyviolation", (e) => log(e.effectiveDirective + " " + e.blockedURI))</script>
    <meta http-equiv=content-security-policy content="script-src 'nonce-n'; img-src 'none'"><script>0</script><script nonce=n>setTimeout("0")</script><img src=/x>`);
  expect(log.sort()).toEqual(["img-src https://a.example/x", "script-src eval", "script-src-elem inline"]);
});

it("stops parsing at a script that navigates", async () => {
  const { requests } = await play({
    routes: { "/": "<script>location = '/next'</script><script>navigator.sendBeacon('/after')</script>" },
  });
  expect(requests.map(({ url }) => url)).toEqual(["https://a.example/", "https://a.example/next"]);
});

gives(
  "a rejection that is handled late is taken back",
  `
  const late = Promise.reject(1);
  onunhandledrejection = () => false;
  await event(self, "unhandledrejection");
  await sleep(0);
  late.catch(() => {});
  return (await event(self, "rejectionhandled")).promise === late`,
  true,
);
