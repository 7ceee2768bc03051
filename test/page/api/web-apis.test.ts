import { describe, expect, it } from "vitest";
import { gives, play, resultOf } from "../play.ts";

describe("Web IDL", () => {
  gives(
    "makes functions, promises, arrays and errors in the page's realm",
    `
    const error = (steps) => { try { steps() } catch (e) { return e } };
    return [fetch instanceof Function, document.createElement instanceof Function, new Blob().text() instanceof Promise,
      new URLSearchParams("a").getAll("a") instanceof Array, document.body.getAttributeNames() instanceof Array,
      error(() => new URL("")) instanceof TypeError, error(() => new TextDecoder("none")) instanceof RangeError,
      error(() => atob("*")) instanceof DOMException, new Headers() instanceof Object, location instanceof Object]`,
    Array(10).fill(true),
  );

  gives(
    "gives members the attributes and lengths that it prescribes",
    `
    const { enumerable, writable } = Object.getOwnPropertyDescriptor(Headers.prototype, "append");
    return [enumerable, writable, Headers.prototype.append.length, Request.length, String(new Headers()),
      String(new Headers().keys()), Object.keys(self).includes("Headers"), XMLHttpRequest.DONE]`,
    [true, true, 2, 1, "[object Headers]", "[object Headers Iterator]", false, 4],
  );

  gives(
    "refuses a missing argument, a wrong receiver and a call without new",
    `
    return [() => new Headers().get(), () => Headers.prototype.has.call({}, "a"), () => Headers(), () => new Performance()].map(thrown)`,
    Array(4).fill("TypeError"),
  );

  gives("rejects where an operation returns a promise", `return fetch().catch((e) => e.name)`, "TypeError");

  gives(
    "lets a page extend an interface",
    `
    class Mine extends Response { get mine() { return this.status } }
    return new Mine("", { status: 201 }).mine`,
    201,
  );

  gives(
    "reads a dictionary's members in order",
    `
    const read = [];
    new Response(null, new Proxy({}, { get: (_, key) => void read.push(key) }));
    return read`,
    ["headers", "status", "statusText"],
  );

  gives(
    "iterates over a list that changes",
    `
    const headers = new Headers({ a: 1, c: 3 }), seen = [];
    for (const [name] of headers) { seen.push(name); headers.set("b", 2) }
    return seen`,
    ["a", "b", "c"],
  );
});

describe("time", () => {
  gives(
    "is the model's, for every clock that a page can read",
    `
    await sleep(1500);
    return [Date.now(), new Date().toISOString(), performance.now(), new Event("x").timeStamp, new File([], "f").lastModified,
      new Intl.DateTimeFormat("en", { timeZone: "UTC", year: "numeric" }).format(), new Date(5) instanceof Date]`,
    [1893456001500, "2030-01-01T00:00:01.500Z", 1501, 1501, 1893456001500, "2030", true],
  );

  gives(
    "moves for a script that spins on it",
    `const end = Date.now() + 20; while (Date.now() < end); return performance.now()`,
    21,
  );

  gives(
    "is clamped for deeply nested timers",
    `
    const times = [];
    for (let i = 0; i < 8; i++) { await sleep(0); times.push(performance.now()) }
    return times`,
    [1, 1, 1, 1, 1, 1, 5, 9],
  );

  gives(
    "drives animation frames, idle callbacks and AbortSignal.timeout",
    `
    const signal = AbortSignal.timeout(100);
    const frame = await new Promise(requestAnimationFrame), idle = await new Promise(requestIdleCallback);
    await event(signal, "abort");
    return [frame, idle.timeRemaining() >= 0, performance.now(), signal.reason.name]`,
    [17, true, 101, "TimeoutError"],
  );

  gives("runs a timer's string as a script", `setTimeout("self.ran = 1"); await sleep(0); return ran`, 1);

  it("gives no animation frame to a hidden tab", async () => {
    await play({
      steps: [
        { open: "https://a.example/" },
        { hide: "tab" },
        { eval: "n = 0; requestAnimationFrame(() => n++)" },
        { wait: 100 },
        { eval: "n", returns: 0 },
        { show: "tab" },
        { wait: 100 },
        { eval: "n", returns: 1 },
      ],
    });
  });
});

it("gives the same random numbers in every run, and different ones in each draw", async () => {
  const draw = () =>
    resultOf(
      "return [Math.random(), Math.random(), crypto.randomUUID(), ...crypto.getRandomValues(new Uint32Array(2))]",
    );
  const first = await draw();
  expect(await draw()).toEqual(first);
  expect(new Set(first).size).toBe(5);
  expect(first[2]).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
});

describe("structured cloning", () => {
  gives(
    "keeps types, cycles and shared parts",
    `
    const bytes = new Uint8Array([1, 2, 3]), value = { date: new Date(5), pattern: /a/g, map: new Map([[1, new Set([2])]]),
      error: new RangeError("r"), bytes, view: bytes.subarray(1), file: new File(["x"], "f"), dom: new DOMException("m", "AbortError"), sparse: [, 1] };
    value.self = value;
    const copy = structuredClone(value);
    return [copy !== value, copy.self === copy, +copy.date, String(copy.pattern), copy.map.get(1).has(2), copy.error instanceof RangeError,
      copy.view.buffer === copy.bytes.buffer, [...copy.view], copy.file.name, await copy.file.text(), copy.dom.name, 0 in copy.sparse]`,
    [true, true, 5, "/a/g", true, true, true, [2, 3], "f", "x", "AbortError", false],
  );

  gives(
    "refuses what cannot be cloned",
    `
    return [() => {}, Symbol(), document, new Headers(), Promise.resolve(), self, new MessageChannel().port1].map((value) => thrown(() => structuredClone(value)))`,
    Array(7).fill("DataCloneError"),
  );

  gives(
    "detaches what it transfers",
    `
    const buffer = new ArrayBuffer(4), copy = structuredClone(buffer, { transfer: [buffer] });
    return [buffer.byteLength, copy.byteLength, copy instanceof ArrayBuffer]`,
    [0, 4, true],
  );
});

gives(
  "a message port keeps its messages until it is started, wherever it has moved",
  `
  const { port1, port2 } = new MessageChannel();
  port1.postMessage("early");
  const moved = structuredClone(port2, { transfer: [port2] });
  await sleep(5);
  const { data, isTrusted } = await new Promise((resolve) => (moved.onmessage = resolve));
  return [data, isTrusted]`,
  ["early", true],
);

describe("blobs", () => {
  gives(
    "join, slice and stream their parts",
    `
    const blob = new Blob(["é", new Uint8Array([65]), new Blob(["z"])], { type: "A/B" });
    return [blob.size, blob.type, await blob.slice(-2).text(), await new Response(blob.stream()).text()]`,
    [4, "a/b", "Az", "éAz"],
  );

  gives(
    "are read by FileReader",
    `
    const reader = new FileReader(), events = [];
    for (const type of ["loadstart", "progress", "load"]) reader.addEventListener(type, () => events.push(type));
    reader.readAsDataURL(new Blob(["hi"], { type: "text/plain" }));
    await event(reader, "loadend");
    return [events, reader.result]`,
    [["loadstart", "progress", "load"], "data:text/plain;base64,aGk="],
  );
});

gives(
  "a URL and its search parameters change each other",
  `
  const url = new URL("/p?a=1", location);
  url.searchParams.append("b", "x y");
  const first = url.href;
  url.search = "c=3";
  return [first, [...url.searchParams], URL.parse("nothing"), JSON.stringify(url)]`,
  ["https://a.example/p?a=1&b=x+y", [["c", "3"]], null, '"https://a.example/p?c=3"'],
);

gives(
  "text is encoded and decoded in streams, across chunks",
  `
  const source = new ReadableStream({ start(c) { c.enqueue("\\ud83d"); c.enqueue("\\ude00"); c.close() } });
  let text = "";
  for await (const chunk of source.pipeThrough(new TextEncoderStream()).pipeThrough(new TextDecoderStream())) text += chunk;
  return [text, new TextDecoder("latin1").decode(new Uint8Array([0x80]))]`,
  ["😀", "€"],
);

describe("the performance timeline", () => {
  gives(
    "has marks, measures and resources, and tells observers",
    `
    const seen = [];
    new PerformanceObserver((list) => seen.push(...list.getEntries().map((e) => e.entryType))).observe({ entryTypes: ["measure", "resource"] });
    performance.mark("before");
    await (await fetch("/slow")).text();
    const { duration } = performance.measure("took", "before"), [entry] = performance.getEntriesByType("resource");
    await sleep(0);
    return [duration, seen, entry.initiatorType, entry.duration, entry.transferSize, entry.toJSON().responseStatus, entry.serverTiming]`,
    [30, ["resource", "measure"], "fetch", 30, 304, 200, [{ name: "db", duration: 5, description: "x" }]],
    { "/slow": { delay: 30, body: "four", headers: { "Server-Timing": 'db;dur=5;desc="x"' } } },
  );

  gives(
    "drops resource entries that do not fit, after saying so",
    `
    performance.setResourceTimingBufferSize(1);
    fetch("/1"); fetch("/2");
    await event(performance, "resourcetimingbufferfull");
    await sleep(0);
    return performance.getEntriesByType("resource").length`,
    1,
  );

  gives(
    "has the document's navigation",
    `
    const [entry] = performance.getEntriesByType("navigation");
    return [entry.name, entry.type, entry.redirectCount, entry.responseStart, entry.loadEventEnd, entry.activationStart,
      performance.timing.responseStart - performance.timing.navigationStart, performance.navigation.type]`,
    ["https://a.example/there", "navigate", 1, 40.5, 41, 0, 41, 0],
    { "/": { status: 302, headers: { Location: "/there" } }, "/there": { delay: 40, body: "<p>" } },
    { wait: 100 },
  );
});

describe("the trace", () => {
  it("has the console's output", async () => {
    const { trace } = await play({
      routes: {
        "/": `<script>console.warn("%s has %d", "cart", 2.5, { a: [1, "x"] }, new Error("e"))</script>`,
      },
    });
    expect(trace.join("\n")).toMatch(/warn.*cart has 2 \{a: \[1, 'x'\]\} Error: e/);
  });

  it("has uncaught errors and rejections with their places, unless the page handles them", async () => {
    const body = `<script>\n\nnull.x</script><script>Promise.reject(new RangeError("r"))</script>
      <script>setTimeout(() => { onerror = () => true; throw 1 })</script>`;
    const { errors } = await play({ routes: { "/": body }, allowErrors: true });
    expect(errors).toEqual([
      "Uncaught TypeError: Cannot read properties of null (reading 'x') (https://a.example/:3)",
      "Uncaught (in promise) RangeError: r",
    ]);
  });
});

gives("a page is isolated by its two headers", "return crossOriginIsolated", true, {
  "/": {
    body: "<p>",
    headers: { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" },
  },
});

gives(
  "an element's rectangle is the page's own object",
  "return document.body.getBoundingClientRect() instanceof Object",
  true,
);
