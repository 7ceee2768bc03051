// What must work in every test runner. Each runner's test file passes in the package as that runner loads it.
const assert = require("node:assert");
const { writeFileSync } = require("node:fs");
const path = require("node:path");

const HOME = "https://a.example/";
const script = (body) => ({ body, headers: { "Content-Type": "text/javascript" } });
const plain = (value) => JSON.parse(JSON.stringify(value));

module.exports = ({ BadInput, definePatch, openBrowser, runScenario }, { refusal, WebException }) => {
  /** The paths of the requests that a page makes after its own. */
  async function requestsOf(body, routes = {}, options = {}) {
    const { requests, warnings, failures } = await runScenario(
      { routes: { [HOME]: { body }, ...routes }, steps: [{ open: HOME }, { wait: 100 }] },
      options,
    );
    assert.deepStrictEqual(plain([...failures, ...warnings]), []);
    return plain(requests.slice(1).map(({ url }) => decodeURIComponent(url.replace(HOME, "/"))));
  }

  async function valueOf(code, routes, options) {
    const page = `<meta charset=utf-8><script>(async () => { ${code} })()
      .then((value) => fetch("/value?" + encodeURIComponent(JSON.stringify(value))))</script>`;
    return JSON.parse((await requestsOf(page, routes, options)).findLast((url) => url.startsWith("/value?")).replace("/value?", ""));
  }

  const gives = (code, expected, routes, options) => async () =>
    assert.deepStrictEqual(await valueOf(code, routes, options?.()), expected);

  return {
    async "inline and external scripts run"() {
      const page = `<script>fetch("/inline")</script><script src=/a.js></script>`;
      const routes = { [`${HOME}a.js`]: script(`navigator.sendBeacon("/external")`) };
      assert.deepStrictEqual(await requestsOf(page, routes), ["/inline", "/a.js", "/external"]);
    },

    "modules load": gives(`return (await import("/a.js")).default`, "é2", {
      [`${HOME}a.js`]: script(`import two from "/b.js"; export default "é" + two`),
      [`${HOME}b.js`]: script("export default await 2"),
    }),

    "responses have their own bytes": gives(
      `const bytes = await (await fetch("/bytes")).bytes(), xhr = new XMLHttpRequest();
       xhr.open("GET", "/text", false); xhr.send();
       const { value } = await (await fetch("/text")).body.getReader().read();
       return [await (await fetch("/text")).text(), xhr.responseText, [...bytes], bytes instanceof Uint8Array, [...value]]`,
      ["abc", "abc", [1, 2, 255], true, [97, 98, 99]],
      { [`${HOME}text`]: { body: "abc" }, [`${HOME}bytes`]: { body: { base64: "AQL/" } } },
    ),

    "bytes are encoded, decoded and cloned": gives(
      `const bytes = new TextEncoder().encode("é€"), form = new FormData();
       form.append("file", new Blob([bytes, "!"]));
       return [
         bytes instanceof Uint8Array,
         new TextDecoder().decode(structuredClone(bytes)),
         new TextDecoder("shift_jis").decode(new Uint8Array([0x82, 0xa0])),
         new TextDecoder("utf-16le").decode(new Uint8Array([0xac, 0x20])),
         await (await new Response(form).formData()).get("file").text(),
         await new Response(bytes).text(),
         await (await fetch("data:;base64,YWJj")).text(),
         new URL("https://é.example/é?é").href,
         new URLSearchParams("a=%C3%A9").get("a"),
         atob(btoa("é")),
       ]`,
      [true, "é€", "あ", "€", "é€!", "é€", "abc", "https://xn--9ca.example/%C3%A9?%C3%A9", "é", "é"],
    ),

    async "a request's body reaches the server"() {
      const browser = await openBrowser({ dom: true });
      browser.step({ open: HOME }, { eval: `navigator.sendBeacon("/b", new Uint8Array([120, 121]))` });
      browser.expect({ request: `${HOME}b`, body: "xy", count: 1 });
      browser.close();
    },

    "workers run": gives(
      `const worker = new Worker("/w.js"); worker.postMessage(new Uint8Array([20]));
       return new Promise((resolve) => worker.onmessage = ({ data }) => resolve(data))`,
      42,
      {
        [`${HOME}w.js`]: script(`importScripts("/n.js"); onmessage = ({ data }) => postMessage(data[0] + n)`),
        [`${HOME}n.js`]: script("var n = 22"),
      },
    ),

    "the DOM works, and time is the scenario's": gives(
      `await new Promise((resolve) => setTimeout(resolve, 50));
       document.body.innerHTML = "<p class=a style='color: red'>";
       const p = document.querySelector("p.a");
       return [p.getAttributeNames() instanceof Array, getComputedStyle(p).color, new Date().toLocaleString(), new Date(2030, 0, 2).getTime()]`,
      [true, "rgb(255, 0, 0)", "1/1/2030, 12:00:00 AM", Date.UTC(2030, 0, 2)],
    ),

    "errors are the page's own, with its frames only": gives(
      `try { new URL("x") } catch (error) { return [error instanceof TypeError, error.stack.match(/at .*/g).map((frame) => frame.split(":1:")[0])] }`,
      [true, [`at ${HOME}`, `at ${HOME}`]],
    ),

    "a patch in the test changes the model": gives(
      `return [await fetch("/a").catch((error) => error.name), await fetch("/b", { method: "PUT" }).catch((error) => error.name)]`,
      ["TypeError", "NotAllowedError"],
      {},
      () => ({
        spec: [
          definePatch({
            id: "strict",
            summary: "Blocks one path and one method",
            algorithms: (base) => ({
              blockBadPort: (ua, request) =>
                request.urlList[0].href === `${HOME}a` ? refusal("bad-port") : base.blockBadPort(ua, request),
              normalizeMethod() {
                throw new WebException("NotAllowedError", "proposal", "No methods");
              },
            }),
          }),
        ],
      }),
    ),

    async "a bug in a patch is not left for the page to catch"() {
      const algorithms = () => ({ normalizeMethod: () => undefined.method });
      const spec = [definePatch({ id: "buggy", summary: "Has a bug", algorithms })];
      const page = `<script>try { new Request("/", { method: "PUT" }) } catch {}</script>`;
      await assert.rejects(requestsOf(page, {}, { spec }), ({ message }) => message.includes("reading 'method'"));
    },

    async "a patch file and a built-in patch load"() {
      const file = path.join(__dirname, `patch-${process.pid}.ts`);
      writeFileSync(
        file,
        `import { definePatch } from "uasim";
         export default definePatch({ id: "patch", summary: "", algorithms: () => ({ normalizeMethod: (): string => "PATCH" }) });`,
      );
      const code = `return new Request("/", { method: "put" }).method`;
      assert.deepStrictEqual(await valueOf(code, {}, { spec: ["chromium"] }), "PUT");
      assert.deepStrictEqual(await valueOf(code, {}, { spec: [file] }), "PATCH");
    },

    async "functions and Node apps answer, with cookies, and bodies can be read"() {
      const page = `<meta charset=utf-8><form method=post action=/app enctype=multipart/form-data><input name=a></form>`;
      const headers = { "Content-Type": "text/html", "Set-Cookie": "id=1" };
      const browser = await openBrowser({
        routes: {
          // Jest's jsdom environment has no Response.
          [HOME]: async () => (globalThis.Response ? new Response(page, { headers }) : { headers, body: page }),
          [`${HOME}echo`]: async (request) => ({
            body: { json: [request.headers.get("cookie"), await request.json()] },
          }),
          [`${HOME}bytes`]: { body: new Uint8Array([104, 105]) },
          [`${HOME}app`]: (request, response) => request.resume().on("end", () => response.end(request.headers.cookie)),
        },
      });
      await browser.step({ open: HOME }, { fetch: "/bytes", as: "bytes" });
      browser.expect({ fetch: "bytes", body: /^HI$/i });
      const echo = (n) => fetch("/echo", { method: "POST", body: n }).then((response) => response.json());
      assert.deepStrictEqual(plain(await browser.evaluate(echo, 2)), ["id=1", 2]);
      await browser.step({ fill: "input", value: "é" }, { key: "Enter" });
      assert.strictEqual(browser.requests.at(-1).formData().get("a"), "é");
      assert.strictEqual(await browser.evaluate("document.body.textContent"), "id=1");
      browser.close();
    },

    async "a handler that throws or hangs, and a step that is not awaited, are errors"() {
      const opened = (handler, routeTimeout) => openBrowser({ routes: { [HOME]: handler }, routeTimeout });
      await assert.rejects((await opened(() => undefined.a)).step({ open: HOME }), /threw TypeError/);
      await assert.rejects((await opened(() => new Promise(() => {}), 1)).step({ open: HOME }), /did not answer/);
      const browser = await opened(() => ({}));
      void browser.step({ open: HOME });
      assert.throws(() => browser.close(), /was not awaited/);
    },

    async "bad input rejects"() {
      await assert.rejects(runScenario({ steps: [{ opn: HOME }] }), (error) => error instanceof BadInput);
    },
  };
};
