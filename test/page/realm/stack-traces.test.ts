import { describe, expect, it } from "vitest";
import { gives, js, logOf, play, resultOf } from "../play.ts";

const HOME = "https://a.example/";

/** The frames of what a script at /a.js leaves in `stack`, or throws. */
async function framesOf(source, routes = {}, type = "") {
  const page = `<script>onerror = (...args) => (stack = args[4].stack, true)</script><script type="${type}" src=/a.js></script>`;
  const stack = await resultOf("return stack", { "/": page, "/a.js": js(source), ...routes }, { wait: 10 });
  return stack.replaceAll(HOME, "/").split("\n    at ").slice(1);
}

describe("an error's stack has only the page's frames", () => {
  it.each([
    ["in a classic script", "function f() { null.x }\nf()", ["f (/a.js:1:21)", "/a.js:2:1"]],
    ["from an API of ours", "new URL('x')", ["/a.js:1:1"]],
    ["for a DOMException", "  atob('*')", ["/a.js:1:3"]],
    ["from the DOM", "document.querySelector('##')", ["/a.js:1:10"]],
    ["for a QuotaExceededError", "localStorage.a = 'a'.repeat(6e6)", ["/a.js:1:16"]],
    [
      "with its own calls to built-ins",
      "[1].map(() => null.x)",
      ["/a.js:1:20", "Array.map (<anonymous>)", "/a.js:1:5"],
    ],
    [
      "on both sides of an event",
      "onclick = function f() { null.x };\ndispatchEvent(new Event('click'))",
      ["f (/a.js:1:31)", "/a.js:2:1"],
    ],
    ["in eval", "eval('null.x')", ["eval (eval at <anonymous> (/a.js:1:1), <anonymous>:1:6)", "/a.js:1:1"]],
    ["in a timer's string", "setTimeout('null.x')", ["<anonymous>:1:6"]],
    [
      "where a failed fetch was called",
      "\n  fetch('https://b.example/').catch((e) => stack = e.stack)",
      ["/a.js:2:3"],
    ],
    [
      "across awaits",
      "async function f() { await 1; stack = Error().stack }\nasync function g() { await f() }\ng()",
      ["f (/a.js:1:39)", "async g (/a.js:2:22)"],
    ],
    [
      "from captureStackTrace",
      "function f() { const o = {}; Error.captureStackTrace(o, f); stack = o.stack }\nf()",
      ["/a.js:2:1"],
    ],
    [
      "where the engine throws in jsdom",
      "try { document.head.style.color = Symbol() } catch (e) { stack = e.stack }",
      ["/a.js:1:33"],
    ],
    ["in a worker", "new Worker('/w.js').onmessage = (e) => stack = e.data", ["/w.js:1:13"]],
  ])("%s", async (_, source, frames) => {
    expect(await framesOf(source, { "/w.js": js("postMessage(new Error().stack)") })).toEqual(frames);
  });

  it("when recursion runs out of room in a getter of jsdom's", async () => {
    const frames = await framesOf(
      "function f() { document.head.title; f() }\ntry { f() } catch (e) { stack = e.stack }",
    );
    expect(frames.filter((frame) => !frame.startsWith("f (/a.js:1:"))).toEqual([]);
    expect(frames.length).toBeGreaterThan(0);
  });

  it("in modules, at the columns of the source", async () => {
    const main = `import f from "/b.js";export const url=import.meta.url,load=()=>import("/c.js");export default f()`;
    const other = "export default function f(){null.x}";
    expect(await framesOf(main, { "/b.js": js(other) }, "module")).toEqual([
      `f (/b.js:1:${other.indexOf("x}") + 1})`,
      `/a.js:1:${main.indexOf("f()") + 1}`,
    ]);
  });

  it("in inline scripts and handlers, at their places in the document, whatever scripts write", async () => {
    const here = "log(Error().stack.split('at ')[1].trim())";
    const markup = `\n<script>document.write("\\n\\n<p>")</script> <script>${here}</script>
<body onload="${here}"><script type=module>${here}</script>`;
    expect(await logOf(markup)).toEqual([`${HOME}:2:56`, `${HOME}:3:82`, `onload (${HOME}:3:62)`]);
  });
});

describe("a page's settings for stacks", () => {
  gives(
    "count its own frames, ten by default",
    `const deep = (n) => n ? [n - 1].map(deep)[0] : new Error(), count = (error) => error.stack.split("\\n").length - 1;
     const [limit, before] = [Error.stackTraceLimit, deep(30)];
     Error.stackTraceLimit = 25;
     const during = deep(30);
     Error.stackTraceLimit = limit;
     return [limit, count(before), count(during)]`,
    [10, 10, 25],
  );

  gives(
    "give prepareStackTrace its own call sites",
    `const before = Error.prepareStackTrace;
     Error.prepareStackTrace = (_, sites) => sites;
     const sites = new Error().stack;
     Error.prepareStackTrace = before;
     return [typeof before, sites instanceof Array, sites.map((site) => site.getFileName()), typeof new Error().stack]`,
    ["undefined", true, ["", ""], "string"],
  );

  gives(
    "leave Error as it was",
    `class Mine extends Error {}
     return [new Mine("a") instanceof Error, Error("a").constructor === Error, Object.getPrototypeOf(TypeError) === Error, String(Error)]`,
    [true, true, true, "function Error() { [native code] }"],
  );

  gives(
    "can be frozen",
    "Object.freeze(Error); return [Error.stackTraceLimit, Error('a').stack.includes('/src/')]",
    [10, false],
  );

  it("do not reach the host", async () => {
    const settings = () => Object.getOwnPropertyDescriptors(Error);
    const before = settings();
    await play({
      steps: [{ open: HOME }, { eval: "Error.stackTraceLimit = 0; Error.prepareStackTrace = () => 1; 1" }],
    });
    expect(settings()).toEqual(before);
  });
});
