import { describe, expect, it } from "vitest";
import { gives, js, logOf, play, resultOf } from "../play.ts";

// The texts are those of Chromium 156.

const routes = {
  "/broken": { body: "abcdef", failAfter: 3 },
  "/held": { hold: true },
  "/empty": { status: 204 },
  "/404.js": { status: 404 },
  "/deep.js": js(`import "/404.js"`),
  "/syntax.js": js("let a = ;"),
};

const HELPERS = `
  const xhr = (...args) => { const x = new XMLHttpRequest(); if (args.length > 0) x.open(...args); return x };
  const used = async (owner) => (await owner.text(), owner);
  const foreign = async () => { const f = document.createElement("iframe"); f.src = "https://b.example/"; document.body.append(f); await event(f, "load"); return f.contentWindow };`;

const fetching = "TypeError: Failed to execute 'fetch' on 'Window': ";
const blocked = 'Blocked a frame with origin "https://a.example" from accessing a cross-origin frame.';

describe("a page sees Chromium's words for", () => {
  it.each([
    ["fetch('https://b.example/')", "TypeError: Failed to fetch"],
    ["fetch('/', { method: 'POST', body: 'a'.repeat(7e4), keepalive: true })", "TypeError: Failed to fetch"],
    ["fetch('http://[')", `${fetching}Failed to parse URL from http://[`],
    ["fetch('/', { method: 'a b' })", `${fetching}'a b' is not a valid HTTP method.`],
    ["fetch('/', { method: 'TRACE' })", `${fetching}'TRACE' HTTP method is unsupported.`],
    ["fetch('/', { body: 'a' })", `${fetching}Request with GET/HEAD method cannot have body.`],
    ["fetch('/', { headers: { 'a b': 1 } })", `${fetching}Invalid name`],
    [
      "fetch('/', { mode: 'x' })",
      `${fetching}Failed to read the 'mode' property from 'RequestInit': The provided value 'x' is not a valid enum value of type RequestMode.`,
    ],
    [
      "fetch('/', { signal: 1 })",
      `${fetching}Failed to read the 'signal' property from 'RequestInit': Failed to convert value to 'AbortSignal'.`,
    ],
    ["fetch()", `${fetching}1 argument required, but only 0 present.`],
    ["({ fetch }).fetch('/')", `${fetching}Illegal invocation`],
    ["(0, navigator.sendBeacon)('/')", "TypeError: Illegal invocation"],
    ["fetch('/', { signal: AbortSignal.abort() })", "AbortError: signal is aborted without reason"],
    ["fetch('/held', { signal: AbortSignal.timeout(0) })", "TimeoutError: signal timed out"],
    ["(await fetch('/broken')).text()", "TypeError: Failed to fetch"],
    ["(await fetch('/broken')).body.pipeTo(new WritableStream())", "TypeError: network error"],
    [
      "(await used(new Response('a'))).json()",
      "TypeError: Failed to execute 'json' on 'Response': body stream already read",
    ],
    [
      "(await used(new Response('a'))).clone()",
      "TypeError: Failed to execute 'clone' on 'Response': Response body is already used",
    ],
    [
      "(await used(new Response('a'))).body.cancel()",
      "TypeError: Failed to execute 'cancel' on 'ReadableStream': Cannot cancel a locked stream",
    ],
    [
      "fetch(await used(new Request('/', { method: 'PUT', body: 'a' })))",
      `${fetching}Cannot construct a Request with a Request object that has already been used.`,
    ],
    ["(await fetch('/empty')).json()", "SyntaxError: Unexpected end of JSON input"],
    [
      "(await fetch('https://b.example/', { mode: 'no-cors' })).json()",
      "SyntaxError: Unexpected end of input",
    ],
    [
      "new Response('{a').json()",
      "SyntaxError: Expected property name or '}' in JSON at position 1 (line 1 column 2)",
    ],
    [
      "import('/deep.js')",
      "TypeError: Failed to fetch dynamically imported module: https://a.example/deep.js",
    ],
    ["import('bare')", "TypeError: Failed to resolve module specifier 'bare'"],
    ["import('/syntax.js')", "SyntaxError: Unexpected token ';'"],
    ["new URL('x')", "TypeError: Failed to construct 'URL': Invalid URL"],
    [
      "new FormData(1)",
      "TypeError: Failed to construct 'FormData': parameter 1 is not of type 'HTMLFormElement'.",
    ],
    [
      "xhr().send()",
      "InvalidStateError: Failed to execute 'send' on 'XMLHttpRequest': The object's state must be OPENED.",
    ],
    [
      "xhr('GET', 'https://b.example/', false).send()",
      "NetworkError: Failed to execute 'send' on 'XMLHttpRequest': Failed to load 'https://b.example/'.",
    ],
    [
      "xhr('GET', '/', false).timeout = 1",
      "InvalidAccessError: Failed to set the 'timeout' property on 'XMLHttpRequest': Timeouts cannot be set for synchronous requests made from a document.",
    ],
    [
      "navigator.sendBeacon('ftp://a/')",
      "TypeError: Failed to execute 'sendBeacon' on 'Navigator': Beacons are only supported over HTTP(S).",
    ],
    [
      "fetchLater('/', { activateAfter: -1 })",
      "RangeError: Failed to execute 'fetchLater' on 'Window': fetchLater's activateAfter cannot be negative.",
    ],
    [
      "localStorage.setItem('k', 'a'.repeat(6e6))",
      "QuotaExceededError: Failed to execute 'setItem' on 'Storage': Setting the value of 'k' exceeded the quota.",
    ],
    [
      "(await foreign()).document",
      `SecurityError: Failed to read a named property 'document' from 'Window': ${blocked}`,
    ],
    [
      "(await foreign()).location.href",
      `SecurityError: Failed to read a named property 'href' from 'Location': ${blocked}`,
    ],
    [
      "postMessage(() => 1)",
      "DataCloneError: Failed to execute 'postMessage' on 'Window': () => 1 could not be cloned.",
    ],
    [
      "structuredClone(document.body)",
      "DataCloneError: Failed to execute 'structuredClone' on 'Window': HTMLBodyElement object could not be cloned.",
    ],
    [
      "btoa('€')",
      "InvalidCharacterError: Failed to execute 'btoa' on 'Window': The string to be encoded contains characters outside of the Latin1 range.",
    ],
    [
      "document.querySelector('##')",
      "SyntaxError: Failed to execute 'querySelector' on 'Document': '##' is not a valid selector.",
    ],
    [
      "document.body.removeChild(document.head)",
      "NotFoundError: Failed to execute 'removeChild' on 'Node': The node to be removed is not a child of this node.",
    ],
  ])("%s", async (code, text) => {
    expect(
      await resultOf(`${HELPERS} try { await (${code}) } catch (error) { return String(error) }`, routes),
    ).toBe(text);
  });

  gives(
    "a worker's importScripts()",
    `return (await event(new Worker("/w.js"), "message")).data`,
    "Failed to execute 'importScripts' on 'WorkerGlobalScope': The script at 'https://a.example/404.js' failed to load.",
    {
      ...routes,
      "/w.js": js(`try { importScripts("/404.js") } catch (error) { postMessage(error.message) }`),
    },
  );

  gives("its own functions", "return [fetch, Date, Node].map(String)", [
    "function fetch() { [native code] }",
    "function Date() { [native code] }",
    "function Node() { [native code] }",
  ]);
});

describe("where Chromium's words say less, the trace has the cause", () => {
  it.each([
    ["new Headers({ 'a b': 1 })", '"a b" is not a header name'],
    ["fetch('/', { headers: { 'a b': 1 } })", '"a b" is not a header name'],
    ["new Response('a').formData()", "not that of a form"],
    ["import('bare')", "Relative references must start"],
    ["fetch('https://b.example/')", "Access-Control-Allow-Origin"],
  ])("of %s, once", async (code, cause) => {
    const page = `<script>(async () => ${code})().catch(() => {})</script>`;
    const { trace } = await play({ routes: { "/": page } });
    expect(trace.filter((line) => line.includes(cause))).toHaveLength(1);
  });

  it.each([
    ["fetch('https://b.example/')", /^Uncaught \(in promise\) TypeError: Failed to fetch \(.*Allow-Origin/],
    ["fetch('/broken').then((r) => r.text())", /TypeError: Failed to fetch \(.*body/],
    ["new Headers({ 'a b': 1 })", /Invalid name \("a b" is not a header name\)/],
  ])("and so has the warning, if %s goes uncaught", async (code, text) => {
    const { errors } = await play({
      allowErrors: true,
      routes: { ...routes, "/": `<script>${code}</script>` },
    });
    expect(errors).toEqual([expect.stringMatching(text)]);
  });
});

describe("an error event", () => {
  it("has the thrown value as a string", async () => {
    const listening =
      "<script>onerror = (message, file, line) => (log([message, file, line]), true)</script>";
    const thrown = ["{ a: 1 }", "'text'", "Object.create(null)", "new RangeError('far')"];
    const log = await logOf(listening + thrown.map((value) => `<script>throw ${value}</script>`).join(""));
    expect(log).toEqual(
      ["[object Object]", "text", "exception", "RangeError: far"].map(
        (text) => `Uncaught ${text},https://a.example/,1`,
      ),
    );
  });

  it("hides what another origin's script throws later, and the trace does not", async () => {
    const script = js("setTimeout(() => null.x); Promise.reject(new Error('secret'))");
    const { errors } = await play({
      allowErrors: true,
      routes: {
        "/": `<script>var seen = []; onerror = onunhandledrejection = (text) => void seen.push(text)</script><script src=//b.example/a.js></script>`,
        "https://b.example/a.js": script,
      },
      steps: [{ open: "https://a.example/" }, { eval: "seen", returns: ["Script error."] }],
    });
    expect(errors.toSorted().join()).toMatch(/secret.*reading 'x'/);
  });
});

describe("a module that could not be fetched", () => {
  gives(
    "is asked for again, once for imports that overlap, and one that cannot be parsed is not",
    `const load = (url) => import(url).then((module) => module.default, (error) => error.name);
     return [...await Promise.all([load("/a.js"), load("/a.js")]), await load("/a.js"), await load("/c.js"), await load("/c.js")]`,
    ["TypeError", "TypeError", "loaded", "SyntaxError", "SyntaxError"],
    {
      "/a.js": js(`export { default } from "/b.js"`),
      "/b.js": [{ status: 503 }, js(`export default "loaded"`)],
      "/c.js": [js("{"), js("export default 1")],
    },
  );
});
