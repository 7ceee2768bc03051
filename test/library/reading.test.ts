import { brotliCompressSync, gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { assertScenario, openBrowser, runScenario } from "../../src/index.ts";
import { holds, play } from "../support/scenario.ts";
import { scratch } from "../support/scratch.ts";

const open = { open: "https://a.example/" };
const post = (body, headers = {}) => ({ fetch: "/x", method: "POST", body, headers });
const sent = async (step) => (await runScenario({ steps: [open, step] })).requests[1];
async function page(body = "<p>") {
  const browser = await openBrowser({ routes: { "https://a.example/": { body } } });
  browser.step(open);
  return browser;
}

describe("a request's body", () => {
  it("is read as text, JSON and bytes, by methods that are not part of its data", async () => {
    const request = await sent(post({ json: { é: 1 } }));
    expect([request.text(), request.json(), request.bytes().length]).toEqual(['{"é":1}', { é: 1 }, 8]);
    expect(request).toEqual(JSON.parse(JSON.stringify(request)));
    expect(request.headers["content-type"]).toBe("application/json");
  });

  it.each([
    post(gzipSync("hi"), { "Content-Encoding": "gzip" }),
    post(brotliCompressSync("hi"), { "Content-Encoding": "br" }),
    post("hi", { "Content-Encoding": "gzip" }),
    { sendBeacon: "/x", body: gzipSync("hi") },
    post(new TextEncoder().encode("ohi!").subarray(1, 3)),
  ])("has its compression undone (%#)", async (step) => {
    expect((await sent(step)).text()).toBe("hi");
    await assertScenario({ steps: [open, step, { expect: { request: "https://a.example/x", body: "hi" } }] });
  });

  it("is read as a form, with its files", async () => {
    const browser = await page();
    browser.evaluate(() => {
      const body = new FormData();
      body.append("a", "1");
      body.append("f", new File(["text"], "f.txt"));
      navigator.sendBeacon("/multi", body);
      navigator.sendBeacon("/plain", new URLSearchParams("a=b c"));
    });
    const [, multi, plain] = browser.requests;
    const file = multi.formData().get("f");
    expect([multi.formData().get("a"), file.name, await file.text()]).toEqual(["1", "f.txt", "text"]);
    expect(plain.formData().get("a")).toBe("b c");
    browser.expect({ request: "https://a.example/multi", body: { form: { a: "1", f: /^te/, b: null } } });
    expect(() => plain.json()).toThrow('the body of POST https://a.example/plain is not JSON: "a=b+c"');
  });
});

describe("an expectation", () => {
  const body = { json: { id: "a7", n: 1, none: null, items: [{ sku: "k", count: 2 }] } };
  const messageOf = async (wanted) =>
    (await runScenario({ steps: [open, post(body), { expect: { request: /\/x$/, ...wanted } }] })).failures[0]
      ?.message;

  it.each([
    { body: { json: { n: 1, none: null, other: undefined } } },
    { body: { json: { id: /^A\d/i, items: [{ sku: expect.any(String) }] } } },
    { body: /"ID"/gi, headers: { "content-type": /json/ } },
    { where: { body: { json: { n: 1 } } }, count: 1 },
    { where: { body: { json: { n: 2 } } }, count: 0 },
  ])("takes a part of JSON, and regular expressions (%#)", async (wanted) =>
    expect(await messageOf(wanted)).toBeUndefined(),
  );

  it.each([
    [{ body: { json: { n: "1" } } }, 'body: json.n: expected "1", but found 1'],
    [{ body: { json: { gone: null } } }, "json.gone: expected null, but found nothing"],
    [{ body: { json: { items: [] } } }, "json.items: expected a list of 0, but found one of 1"],
    [{ body: { json: { items: [{ count: /2/ }] } } }, "json.items[0].count: expected text that matches /2/"],
    [{ body: { form: { a: null } } }, "not that of a form"],
    [{ where: { body: { json: { n: 2 } } } }, "does not fit: body: json.n: expected 2, but found 1"],
    [{ request: /\/y$/ }, "but found none"],
  ])("says where a body differs (%#)", async (wanted, message) =>
    expect(await messageOf(wanted)).toContain(message),
  );

  it("does not doubt a regular expression that matches no request", async () =>
    expect((await runScenario({ steps: [open, { expect: { request: /log/, count: 0 } }] })).warnings).toEqual(
      [],
    ));

  it.each([
    [{ event: "pay" }, ["nothing-checked"]],
    [{ batch: [{ event: "pay" }] }, []],
  ])("doubts a count of 0 if no body has the shape that it looks into (%#)", async (json, reasons) => {
    const check = { expect: { request: /x/, where: { body: { json } }, count: 0 } };
    const { warnings } = await runScenario({
      steps: [open, post({ json: { batch: [{ event: "view" }] } }), check],
    });
    expect(warnings.map(({ reason }) => reason)).toEqual(reasons);
  });

  it("keeps its regular expressions and bytes inside a repeat", async () => {
    const steps = [post(Buffer.from("a")), { expect: { request: /x/, body: { json: /b/ } } }];
    const { failures } = await runScenario({ steps: [open, { repeat: 1, steps }] });
    expect(failures[0].message).toContain('expected JSON, but found "a"');
  });

  it("reads the numbers of JSON in a file as numbers, and those of text as they are spelt", async () => {
    await holds(
      `fetch: /x, method: POST, body: { json: { v: 1.10 } }, as: x
       expect: { request: https://a.example/x, body: '{"v":1.1}' }
       expect: { fetch: x, body: { json: { v: 2.50 } }, headers: { content-type: application/json } }
       sendBeacon: /y, body: 1.10
       expect: { request: https://a.example/y, body: { contains: 1.10 } }`,
      "routes: { https://a.example/x: { body: { json: { v: 2.5, w: 1 } } } }",
    );
    const { failures } = await play(`sendBeacon: /y, body: { json: { v: 1 } }
      expect: { request: https://a.example/y, body: { json: { v: 2 } } }`);
    expect(failures[0].mismatches[0].place).toMatchObject({ line: 4, column: 64 });
  });
});

it("takes JSON for what a cache holds at the start, and a database's numbers as numbers", () =>
  holds(
    `eval: 'caches.match("/x").then((response) => response.json())', returns: [1]
     eval: 'new Promise((done) => indexedDB.open("d").onsuccess = (e) => e.target.result.transaction("s").objectStore("s").get(1).onsuccess = (e) => done(e.target.result))', returns: 1.5`,
    `state: { storage: [{ origin: "https://a.example", caches: { v1: { "https://a.example/x": { body: { json: [1] } } } },
       databases: { d: { stores: { s: { records: [{ key: 1, value: 1.50 }] } } } } }] }`,
  ));

describe("evaluate", () => {
  it("gives values that JSON would lose", async () => {
    const browser = await page();
    expect(
      browser.evaluate("[undefined, NaN, 1n, new Date(0), new Map([[1, new Set([2])]]), new URL('a:b')]"),
    ).toEqual([undefined, Number.NaN, 1n, new Date(0), new Map([[1, new Set([2])]]), "a:b"]);
    const loop = browser.evaluate("a = { p: document.body }; a.a = a");
    expect([loop.p, loop.a]).toEqual(["[object HTMLBodyElement]", loop]);
  });

  it("calls a function with an argument, and awaits it on the virtual clock", async () => {
    const browser = await page("<iframe name=f src=/f></iframe>");
    const later = ({ n }) => new Promise((resolve) => setTimeout(resolve, 5000, n + location.pathname));
    expect([browser.evaluate(later, { n: 1 }, { in: "f" }), browser.now]).toEqual(["1/f", 5000]);
    expect(() => browser.evaluate(later, new Map())).toThrow("passes its argument as JSON");
  });

  it("gives the value as it was, does not doubt a false one, and throws what the script throws", async () => {
    const browser = await page();
    expect(browser.evaluate("a = []; setTimeout(() => a.push(1)); a")).toEqual([]);
    expect([browser.evaluate("1 === 2"), browser.warnings]).toEqual([false, []]);
    expect(() => browser.evaluate("missing()")).toThrow("missing is not defined");
  });
});

it("shows cookies, storage and the console", async () => {
  const browser = await page(`<script>
    document.cookie = "a=1; Max-Age=60; Domain=a.example"; document.cookie = "b=2; Path=/b; SameSite=Strict";
    localStorage.l = 1; sessionStorage.s = 2; setTimeout(() => console.warn("n=%d", 3), 5);
  </script>`);
  browser.step({ wait: 5 });
  expect(browser.cookies()).toMatchObject([
    { name: "a", value: "1", domain: ".a.example", expires: Date.UTC(2030, 0, 1, 0, 1) / 1000 },
    { name: "b", domain: "a.example", path: "/b", expires: -1, sameSite: "Strict" },
  ]);
  expect(browser.cookies("https://a.example/")).toHaveLength(1);
  expect([browser.localStorage(), browser.sessionStorage()]).toEqual([{ l: "1" }, { s: "2" }]);
  expect(browser.console).toEqual([{ level: "warn", text: "n=3", time: 5 }]);
  browser.step({ close: "tab" }, { wait: "1min" });
  expect([browser.cookies().length, browser.localStorage("https://a.example")]).toEqual([1, { l: "1" }]);
  expect(() => browser.localStorage()).toThrow("closed");
  expect(() => browser.cookies("a.example")).toThrow("has no scheme");
});

it("serves a browser's folder at the origin that it opens first, keeping the steps before", async () => {
  const browser = await openBrowser({ dir: scratch({ "index.html": "<p>home" }), fallback: true });
  browser.step({ wait: 5 });
  browser.step({ open: "https://b.example/deep/link" });
  expect([browser.evaluate("document.body.textContent"), browser.now]).toEqual(["home", 5]);
});

describe("an uncaught error", () => {
  const scenario = (call) => ({
    routes: { "https://a.example/": { body: `<script>function pay() { null.x }\n${call}</script>` } },
    steps: [open, { wait: 10 }],
  });
  const frame = /^pay \(https:\/\/a\.example\/:1:\d+\)$/;

  it.each(["pay()", "(async () => pay())()"])("is a warning with the page's stack: %s", async (call) => {
    const { ok, warnings } = await runScenario(scenario(call));
    expect([ok, warnings[0].stack[0]]).toEqual([true, expect.stringMatching(frame)]);
  });

  it("has its stack in the trace, even from a worker", async () => {
    const { routes, steps } = scenario(
      'new Worker("data:text/javascript,function work() { null.x } work()")',
    );
    expect((await runScenario({ routes, steps }, { trace: true })).trace.join("\n")).toMatch(
      /throws .*\n +at work /,
    );
  });

  it("fails the step in which it is thrown, with failOnPageError", async () => {
    await expect(
      assertScenario(scenario("setTimeout(() => pay(), 5)"), { failOnPageError: true }),
    ).rejects.toThrow(/^step 2: a script threw Uncaught TypeError.*\n {4}at pay \(/);
    const browser = await openBrowser({ routes: scenario("pay()").routes, failOnPageError: true });
    expect(() => browser.step(open)).toThrow("a script threw");
    expect(browser.pageErrors[0].stack[0]).toMatch(frame);
  });
});
