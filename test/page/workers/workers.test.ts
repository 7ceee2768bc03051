import { describe, expect, it } from "vitest";
import { gives, js, play } from "../play.ts";

const open = { open: "https://a.example/" };

describe("a dedicated worker", () => {
  gives(
    "has a global of its own, and gets the messages sent before it ran",
    `
    const worker = new Worker("/w.js?q", { name: "n" });
    worker.postMessage(new Map([[1, 2]]));
    return (await event(worker, "message")).data`,
    [true, true, "n", "?q", "undefined"],
    {
      "/w.js": js(
        `onmessage = (e) => postMessage([e.data instanceof Map, self instanceof DedicatedWorkerGlobalScope, name, location.search, typeof window])`,
      ),
    },
  );

  gives(
    "can be a module, come from a blob, and start workers",
    `
    const source = 'import { word } from "https://a.example/m.js"; new Worker("https://a.example/w.js").onmessage = (e) => postMessage([word, e.data])';
    return (await event(new Worker(URL.createObjectURL(new Blob([source], { type: "text/javascript" })), { type: "module" }), "message")).data`,
    ["module", "nested"],
    { "/m.js": js("export const word = 'module'"), "/w.js": js("postMessage('nested')") },
  );

  gives(
    "fires error for a script that is missing, foreign or not JavaScript",
    `
    return Promise.all(["/404.js", "https://b.example/w.js", "/html"].map(async (url) => (await event(new Worker(url), "error")).type))`,
    ["error", "error", "error"],
    { "/404.js": { ...js(""), status: 404 } },
  );

  gives(
    "passes on an error that it does not handle",
    `
    const worker = new Worker("/w.js");
    worker.onerror = () => false;
    const { message, filename, lineno } = await event(worker, "error");
    return [message, filename, lineno]`,
    ["Uncaught Error: oops", "https://a.example/w.js", 2],
    { "/w.js": js("\nthrow new Error('oops')") },
  );

  gives(
    "throws from importScripts when a script fails",
    `return (await event(new Worker("/w.js"), "message")).data`,
    ["NetworkError", "RangeError"],
    {
      "/w.js": js(
        `postMessage(["/html", "/throws.js"].map((url) => { try { importScripts(url) } catch (e) { return e.name } }))`,
      ),
      "/throws.js": js("throw new RangeError()"),
    },
  );

  it.each([
    ["terminate()", { eval: "worker.terminate()" }],
    ["its own close()", { eval: "worker.postMessage(0)" }],
    ["its owner's end", { close: "tab" }],
  ])("loses its fetches but not its keepalive ones on %s", async (_, end) => {
    const routes = {
      "/w.js": js(
        `fetch("/held?plain"); fetch("/held?kept", { keepalive: true }); onmessage = () => close()`,
      ),
      "/held": { hold: true },
    };
    const { requests } = await play({
      routes,
      steps: [open, { eval: "worker = new Worker('/w.js'); 0" }, end],
    });
    expect(requests.slice(2).map(({ outcome }) => outcome)).toEqual(["canceled", "pending"]);
  });

  it("shares its owner's quota under deferred-draft-640k", async () => {
    const fill = (from, to) =>
      `for (let i = ${from}; i < ${to}; i++) fetchLater("https://log" + i + ".example/", { method: "POST", body: "x".repeat(61440) })`;
    const routes = { "/w.js": js(`try { ${fill(6, 11)} } catch (e) { postMessage(e.name) }`) };
    const script = `${fill(0, 6)}; new Promise((done) => new Worker("/w.js").onmessage = (e) => done(e.data))`;
    await play({
      spec: "deferred-draft-640k",
      routes,
      steps: [open, { eval: script, returns: "QuotaExceededError" }],
    });
  });
});

it("a shared worker serves every tab of its origin, and lives until the last one closes", async () => {
  const routes = {
    "/s.js": js(`let n = 0; fetch("/held"); onconnect = (e) => e.ports[0].postMessage(++n)`),
    "/held": { hold: true },
  };
  const connect = "new Promise((done) => new SharedWorker('/s.js').port.onmessage = (e) => done(e.data))";
  const held = (outcome) => ({ expect: { request: "https://a.example/held", count: 1, outcome } });
  await play({
    routes,
    steps: [
      open,
      { eval: connect, returns: 1 },
      { ...open, as: "second" },
      { eval: connect, returns: 2 },
      { close: "tab" },
      held("pending"),
      { close: "second" },
      held("canceled"),
    ],
  });
});
