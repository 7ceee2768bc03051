import { describe, it } from "vitest";
import { ejected, patchFile } from "../../support/patches.ts";
import { holds } from "../../support/scenario.ts";

const evaluates = (script, value) => `eval: ${JSON.stringify(script)}, returns: ${JSON.stringify(value)}`;
const thrown = (script) => `try { ${script}; "nothing" } catch (error) { error.name }`;

/** The script gives one value in the living model, and another under the patch. */
async function changes(patch, script, before, after, head = "") {
  await holds(evaluates(script, before), head);
  await holds(evaluates(script, after), head, patch);
}

describe("a patch to an algorithm changes what a page gets", () => {
  it("from the checks of Response.redirect()", async () => {
    const patch = await ejected(["responseRedirect"], ["!isRedirectStatus(status)", "status !== 300"]);
    await changes(patch, thrown('Response.redirect("/", 300)'), "RangeError", "nothing");
    await changes(patch, thrown('Response.redirect("/", 302)'), "nothing", "RangeError");
  });

  it("as a body's type, in every API that extracts one", async () => {
    const patch = await ejected(["extractBody"], ['"text/plain;charset=UTF-8"', '"text/plain"']);
    const script = 'new Response("a").headers.get("content-type")';
    await changes(patch, script, "text/plain;charset=UTF-8", "text/plain");
    const calls = `fetch("/1", { method: "POST", body: "a" }); navigator.sendBeacon("/2", "a");
      const xhr = new XMLHttpRequest(); xhr.open("POST", "/3"); xhr.send("a")`;
    await holds(
      `eval: ${JSON.stringify(calls)}
       fetch: /4, method: POST, body: a
       sendBeacon: /5, body: a
       expect: { request: https://a.example/*, method: POST, headers: { content-type: text/plain }, count: 5 }`,
      "",
      patch,
    );
  });

  it("from sorting and combining headers", async () => {
    const patch = await ejected(["sortAndCombine"], ['name === "set-cookie"', 'name === "link"']);
    const script = '[...new Headers([["Link", "a"], ["Link", "b"]]).values()]';
    await changes(patch, script, ["a, b"], ["a", "b"]);
  });

  it.each([
    [
      "getHeader: (ua, name, list) => list.lines(name)[0] ?? null",
      'h.append("a", "2"), h.get("a")',
      "1, 2",
      "1",
    ],
    ["containsHeader: () => false", 'h.has("a")', true, false],
    ["deleteHeader() {}", 'h.delete("a"), h.has("a")', false, true],
    ["setHeader() {}", 'h.set("a", "2"), h.get("a")', "2", "1"],
    [
      "appendHeader: (ua, name, value, list) => list.set(name, value)",
      'h.append("a", "2"), h.get("a")',
      "1, 2",
      "2",
    ],
    ["normalizeHeaderValue: (ua, value) => value", 'h.set("a", " 2"), h.get("a")', "2", " 2"],
  ])("from the header list: %s", async (algorithm, script, before, after) => {
    const patch = patchFile(`algorithms: () => ({ ${algorithm} })`);
    await changes(patch, `const h = new Headers({ a: "1" }); ${script}`, before, after);
  });

  it("from splitting a header, whose steps are ejected with it", async () => {
    const patch = await ejected(["getDecodeAndSplitValue"], [`collectUntil('",')`, `collectUntil('",|')`]);
    const script = `new Request("/", { headers: { "X-HTTP-Method": "GET|TRACE" } }).headers.has("x-http-method")`;
    await changes(patch, script, true, false);
  });

  it("from consuming a body", async () => {
    const patch = await ejected(["consumeBody"], ["ua.isBodyUnusable(object)", "false"]);
    const script = 'const r = new Response("a"); r.text().then(() => r.text()).catch((error) => error.name)';
    await changes(patch, script, "TypeError", "a");
  });

  it("from an attribute", async () => {
    const patch = patchFile(
      "algorithms: () => ({ getResponseOk: (ua, { response }) => response.status < 400 })",
    );
    await changes(patch, "new Response(null, { status: 304 }).ok", false, true);
  });

  it("as a request's signal", async () => {
    const patch = patchFile(`algorithms: (base) => ({
      createRequestObject(ua, request, guard) {
        const signal = new AbortSource();
        ua.runtime.startTimer(50, () => ua.runtime.soon("patch", "abort", () => signal.abort()));
        return base.createRequestObject(ua, request, guard, signal);
      } })`);
    await holds(
      `${evaluates('const { signal } = new Request("/").clone(); signal.aborted', false)}
       wait: 50
       ${evaluates("signal.reason.name", "AbortError")}`,
      "",
      patch,
    );
  });
});

describe("a value that a patch adds to an enumeration", () => {
  const patch = () =>
    patchFile(`adds: { enumerations: {
      RequestCache: ["fresh"], RequestCredentials: ["same-site"], RequestDestination: ["model"], RequestDuplex: ["full"],
      RequestMode: ["webtransport"], RequestPriority: ["idle"], RequestRedirect: ["once"], ReferrerPolicy: ["site"],
    } }`);

  it.each([
    ["cache", "fresh"],
    ["credentials", "same-site"],
    ["mode", "webtransport"],
    ["redirect", "once"],
    ["referrerPolicy", "site"],
  ])("is taken as a request's %s by scripts", async (option, value) => {
    const script = `try { new Request("/", { ${option}: "${value}" }).${option} } catch (error) { error.name }`;
    await changes(patch(), script, "TypeError", value);
  });

  it.each([
    'new Request("/", { duplex: "full" })',
    'fetchLater("/", { priority: "idle" })',
    'new Worker("data:text/javascript,", { credentials: "same-site" })',
  ])("is taken by %s", (script) => changes(patch(), thrown(script), "TypeError", "nothing"));

  it("is taken by an element's attribute", async () => {
    const script = 'Object.assign(new Image(), { referrerPolicy: "site" }).referrerPolicy';
    await changes(patch(), script, "", "site");
  });

  it("is taken by steps", async () => {
    const fetches = "fetch: /1, mode: webtransport, cache: fresh, priority: idle, as: f";
    await holds(`${fetches}\nexpect: { fetch: f, error: TypeError }`);
    await holds(
      `${fetches}
       expect: { request: https://a.example/1, headers: { sec-fetch-mode: webtransport } }
       bareFetch: /2, destination: model, credentials: same-site, redirect: once
       expect: { request: https://a.example/2, headers: { sec-fetch-dest: model } }
       load: /3, destination: model
       expect: { request: https://a.example/3, headers: { sec-fetch-dest: model } }`,
      "",
      patch(),
    );
  });
});

describe("a request option that is a dictionary", () => {
  const patch = () =>
    patchFile(`
      adds: { requestOptions: { retry: { times: "number", backoff: { start: "duration", kind: ["linear"] } } } },
      algorithms: (base) => ({
        applyRequestOptions(ua, request, init) {
          base.applyRequestOptions(ua, request, init);
          request.integrityMetadata = JSON.stringify(init.retry);
          if (init.retry?.backoff) request.headerList.append("Start", String(init.retry.backoff.start));
        },
      })`);

  it.each([
    ['{ times: "2", other: 1, backoff: { start: "1s" } }', '{"times":2,"backoff":{"start":1000}}'],
    ["null", "{}"],
    ["3", "The option retry must be a dictionary"],
    ['{ backoff: { kind: "odd" } }', 'The option retry.backoff.kind must be one of "linear"'],
  ])("is converted from a script's %s", async (given, expected) => {
    const script = `try { new Request("/", { retry: ${given} }).integrity } catch (error) { error.message.split(": ")[1] }`;
    await holds(evaluates(script, expected), "", patch());
  });

  it("is converted from a step's init", async () => {
    await holds(
      `fetch: /1, init: { retry: { backoff: { start: 2s } } }
       expect: { request: https://a.example/1, headers: { start: "2000" } }
       fetchLater: /2, init: { retry: { times: many } }, throws: TypeError`,
      "",
      patch(),
    );
  });
});

it("a patch adds attributes and methods to Fetch's interfaces", async () => {
  const patch = patchFile(`adds: {
    members: {
      "Request.priority": { getter: "getRequestPriority" },
      "Headers.getAll": { method: "headersGetAll" },
      "Body.size": { promise: "bodySize" },
    },
    algorithms: {
      getRequestPriority: (ua, { request }) => request.priority,
      headersGetAll: (ua, { headerList }, realm, name) => headerList.lines(String(name)),
      bodySize: (ua, object, realm) => ua.consumeBody(object, (bytes) => bytes.length, realm),
    },
  }`);
  await changes(patch, 'new Request("/", { priority: "low" }).priority ?? null', null, "low");
  await changes(patch, 'new Headers([["a", "1"], ["a", "2"]]).getAll?.("a") ?? null', null, ["1", "2"]);
  const twice =
    'const r = new Response("abc"); Promise.all([r.size(), r.size().catch((error) => error.name)])';
  await holds(evaluates(twice, [3, "TypeError"]), "", patch);
});
