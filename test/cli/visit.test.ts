import { join } from "node:path";
import { afterAll, beforeEach, describe, expect, test } from "vitest";
import { scratch } from "../support/scratch.ts";
import { startServer } from "../support/server.ts";
import { uasim } from "../support/uasim.ts";

const page = `<img src="/old.png"><script>
  fetch("https://api.example/user").catch(() => {});
  setTimeout(() => fetch("/later"), 2000);
  addEventListener("pagehide", () => navigator.sendBeacon("/bye", "abc"));
</script>`;

const server = await startServer(`(request, response) => {
  if (request.url === "/old.png") return response.writeHead(301, { Location: "/new.png" }).end();
  if (request.url === "/reset") return request.socket.destroy();
  if (request.url === "/away") return response.writeHead(302, { Location: "https://www.example/" }).end();
  if (request.url === "/never") return;
  response.writeHead(200, { "Content-Type": "text/html", "Referrer-Policy": "origin" });
  response.end(request.url === "/" ? ${JSON.stringify(page)} : "");
}`);
beforeEach(() => server.seen());
afterAll(() => server.stop());

const referrerOfBeacon = async () => (await server.seen()).find(({ url }) => url === "/bye").headers.referer;

describe("uasim visit", { timeout: 60_000 }, () => {
  test("shows every request of a real page, and why", async () => {
    const { status, stdout } = await uasim("visit", server.origin);
    expect(status).toBe(0);
    expect(stdout).toMatch(/301 +GET \S+old.png +image\n +200 +GET \S+new.png +redirected/);
    expect(stdout).toMatch(/api.example\/user +fetch, not asked\n.*\[cors-/);
    expect(stdout).toMatch(/While it is open\n.*later +fetch\nAs it closes\n.*POST \S+bye +beacon/);
    expect(stdout).toContain("--live https://api.example");
    expect(await referrerOfBeacon()).toBe(`${server.origin}/`);
  });

  test("stays for as long as --wait says, and gives JSON", async () => {
    const { ok, fetches } = JSON.parse((await uasim("visit", server.origin, "--wait", "0", "--json")).stdout);
    expect([ok, fetches.map(({ kind }) => kind).sort()]).toEqual([
      true,
      ["beacon", "document", "fetch", "image", "image"],
    ]);
  });

  test("says which requests a service worker took and made", async () => {
    const dir = scratch({
      "index.html": `<script>navigator.serviceWorker.register("/sw.js"); onpagehide = () => navigator.sendBeacon("/bye")</script>`,
      "sw.js":
        "onactivate = () => clients.claim(); onfetch = (event) => event.respondWith(fetch(event.request))",
    });
    const { stdout } = await uasim("visit", "https://a.example/", "--dir", dir);
    expect(stdout).toMatch(
      /bye +beacon, to the service worker\n.*bye +keepalive fetch by the service worker\n/,
    );
    expect(stdout).toMatch(/delivered +beacon/);
  });

  test("serves a single-page app's page for a path with no file, and shows the stack of its error", async () => {
    const dir = scratch({ "index.html": "<script>function start() { null.x } start()</script>" });
    const { stdout } = await uasim("visit", "https://a.example/orders/7", "--dir", dir, "--fallback");
    expect(stdout).toMatch(/200 +GET \S+orders\/7.*\[uncaught-error\]\n +at start /s);
  });

  test("adds a response header", async () => {
    await uasim("visit", server.origin, "--header", "Referrer-Policy: no-referrer");
    expect(await referrerOfBeacon()).toBeUndefined();
  });

  test("adds a header for one URL, or removes one", async () => {
    const flags = [
      "--header",
      "https://api.example/* Access-Control-Allow-Origin: *",
      "--header",
      "Referrer-Policy:",
    ];
    const { fetches } = JSON.parse((await uasim("visit", `${server.origin}/#a`, ...flags, "--json")).stdout);
    expect(fetches.find(({ kind }) => kind === "fetch").failure).toBeNull();
    expect((await uasim("visit", server.origin, ...flags, "--trace")).stdout).not.toContain(
      "Referrer-Policy",
    );
  });

  test.each([
    ["/reset", /closed|reset/],
    ["/never", /took more than 300ms/],
  ])("fails when the page at %s does not load", async (path, cause) => {
    const { status, stdout } = await uasim("visit", server.origin + path, "--live-timeout", "300ms");
    expect([status, stdout]).toEqual([1, expect.stringMatching(cause)]);
  });

  test("asks no server when a folder or a recording stands for it", async () => {
    const response = { status: 200, content: { mimeType: "text/html", text: page } };
    const har = JSON.stringify({
      log: { entries: [{ request: { method: "GET", url: server.origin }, response }] },
    });
    const folder = scratch({ "index.html": page, "a.har": har });
    for (const flags of [
      ["--dir", folder],
      ["--har", join(folder, "a.har")],
    ])
      expect(await uasim("visit", server.origin, ...flags)).toMatchObject({
        status: 0,
        stdout: expect.stringContaining("/bye"),
      });
    expect((await uasim("visit", `${server.origin}/unrecorded`, "--har", join(folder, "a.har"))).status).toBe(
      2,
    );
    expect(await server.seen()).toEqual([]);
  });

  test("says why speculation came to nothing", async () => {
    const rules = { prefetch: [{ url: ["/typo"] }, { urls: ["/", ..."abcdefg".split("")] }] };
    const folder = scratch({
      "index.html": `<script type=speculationrules>${JSON.stringify(rules)}</script>`,
    });
    const { stdout } = await uasim("visit", "https://a.example/?start", "--dir", folder);
    expect(stdout).toMatch(/Speculative loads\n +prefetch\[0\] was dropped.*\[rule-unknown-key\]/);
    expect(stdout).toMatch(/a.example\/a was discarded.*404[^]*and 2 more \[bad-status\]/);
    expect(stdout).not.toMatch(/owner-destroyed|duplicate/);
  });

  const visitPage = (html, ...flags) =>
    uasim("visit", "https://a.example/", "--dir", scratch({ "index.html": html }), ...flags);

  test.each([
    [[], ["chromium"], "SecurityError"],
    [["--spec", "timing-on-abort"], ["chromium", "timing-on-abort"], "SecurityError"],
    [["--spec", "living"], [], "TypeError"],
    [["--spec", "timing-on-abort", "--spec", "living"], ["timing-on-abort"], "TypeError"],
  ])("with %j applies %j", async (flags, applied, name) => {
    const html = '<script>try { fetchLater("http://b.example/") } catch (e) { fetch(e.name) }</script>';
    const { scenarios, fetches } = JSON.parse((await visitPage(html, ...flags, "--json")).stdout);
    expect([scenarios[0].spec, fetches.findLast(({ kind }) => kind !== "image").url]).toEqual([
      applied,
      `https://a.example/${name}`,
    ]);
  });

  test("marks what is refused as the page closes, and what only an instant network delivers", async () => {
    const { stdout } = await visitPage(`<script>onpagehide = () => {
      fetch("/plain");
      const request = new XMLHttpRequest();
      request.open("GET", "/sync", false);
      try { request.send() } catch {}
    }</script>`);
    expect(stdout).toMatch(
      /As it closes\n.*plain +fetch\n +a real network may lose it.*\n.*sync +XMLHttpRequest, refused/,
    );
    expect(stdout).toContain("3 requests; 1 call refused; 1 may be lost on a real network");
  });

  test("tells a preload from the request that takes it, and says when nothing is sent at the end", async () => {
    const { stdout } = await visitPage(
      '<link rel=preload as=script href="//b.example/a.js"><script src="//b.example/a.js"></script>',
    );
    expect(stdout).toMatch(
      /a.js +script preload, not asked\n.*a.js +script, from its preload\n.*favicon.ico +image\nAs it closes\n +nothing is sent/,
    );
  });

  test("names all that is not modelled in one warning", async () => {
    const { stdout } = await visitPage(
      "<script>document.domain = 'a.example'; self.cookieStore; self.cookieStore</script>",
    );
    expect(stdout.match(/.*not-modelled.*/g)).toEqual([
      expect.stringContaining("(Setting document.domain, cookieStore)"),
    ]);
  });

  test.each([[[]], [["--trace"]]])("says that a page never stops, with %j", async (flags) => {
    const html = "<script>onmessage = () => postMessage(0); setTimeout(onmessage, 1)</script>";
    expect(await visitPage(html, ...flags)).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/The visit stopped while the page was open. A page never stops.*\n$/),
    });
  });

  test("says that the page was redirected to a server that was not asked", async () => {
    const { status, stdout } = await uasim("visit", `${server.origin}/away`, "--json");
    expect([status, JSON.parse(stdout).failures]).toEqual([
      1,
      [expect.stringMatching(/^The page was not loaded.*add --live https:\/\/www.example$/)],
    ]);
  });

  test("marks a preflight that a recording lacks as inferred", async () => {
    const text = '<script>fetch("https://b.example/", { method: "PUT" })</script>';
    const entries = [
      {
        request: { method: "GET", url: "https://a.example/" },
        response: { status: 200, content: { mimeType: "text/html", text } },
      },
      {
        request: { method: "PUT", url: "https://b.example/" },
        response: {
          status: 204,
          headers: [{ name: "Access-Control-Allow-Origin", value: "*" }],
          content: {},
        },
      },
    ];
    const har = join(scratch({ "a.har": JSON.stringify({ log: { entries } }) }), "a.har");
    expect((await uasim("visit", "https://a.example/", "--har", har)).stdout).toMatch(
      /OPTIONS .*, inferred\n/,
    );
  });

  test("lets a page close its own tab", async () => {
    expect(await visitPage("<script>close()</script>")).toMatchObject({
      status: 0,
      stderr: "warning: the page closed its own tab\n",
    });
  });

  test("explains a withheld cookie once, and an unused preload", async () => {
    const { stdout } = await visitPage(`<link rel=preload href=/ as=fetch><script>
      document.cookie = "id=1";
      for (const _ of [1, 2]) fetch("/a", { credentials: "omit" });
    </script>`);
    expect(stdout.match(/withholds the cookie id/g)).toHaveLength(1);
    expect(stdout).toContain("[preload-unclaimed]");
  });

  test("has flags that uasim run shares", async () => {
    const scenario = `steps: [open: ${server.origin}/, close: tab, expect: { request: ${server.origin}/bye, body: abc }]`;
    const file = join(scratch({ "a.yaml": scenario }), "a.yaml");
    expect((await uasim("run", file, "--live", server.origin)).status).toBe(0);
    expect((await uasim("run", file)).status).toBe(1);
  });

  test.each([
    [[`localhost:${server.port}`], `did you mean "http://localhost:${server.port}"?`],
    [["file:///a.html"], "must be an http or https URL"],
    [[server.origin, "--live", `${server.origin}/api`], "takes a whole origin"],
    [[server.origin, "--header", "no colon"], "--header takes one line"],
    [[server.origin, "--header", "A: b\nC: d"], "--header takes one line"],
    [[server.origin, "--wait", "soon"], "--wait takes a duration"],
    [[server.origin, "--live-timeout", "0"], "from 1ms to 24h"],
    [[server.origin, "--dir", "nowhere"], "no such file or folder"],
  ])("refuses bad input before any request: %#", async (args, message) => {
    expect(await uasim("visit", ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
    expect(await server.seen()).toEqual([]);
  });
});
