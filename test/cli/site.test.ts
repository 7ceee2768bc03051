import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeEach, describe, expect, test } from "vitest";
import { scratch } from "../support/scratch.ts";
import { startServer } from "../support/server.ts";
import { uasim } from "../support/uasim.ts";

const [sid, bearer] = ["sid-7f3a9c2e51b04d68".repeat(15), "tok/4be1+90aa=="];

const server = await startServer(`(request, response) => {
  const pages = {
    "/login": \`<script>
      console.log(document.cookie);
      document.cookie = "made=by-script-1234";
      document.cookie = "nameless-by-script; Domain=b.example";
      fetch("https://api.example/?t=" + encodeURIComponent("${bearer}"), { mode: "no-cors" });
      fetch("/me", { headers: { Authorization: "Bearer ${bearer}" } });
      navigator.sendBeacon("/log?" + document.cookie.slice(4), JSON.stringify({ all: document.cookie }));
    </script>\`,
    "/post": '<script>(function poll() { fetch("/x", { method: "POST" }).then(poll, poll); })()</script>',
    "/sync": '<script>for (let i = 0; i < 50; i++) try { x = new XMLHttpRequest; x.open("GET", "/x", false); x.send(); } catch {}</script>',
  };
  if (request.url === "/login") response.setHeader("Set-Cookie", ["sid=${sid}", "n=1", "bad=refused-5678; Domain=b.example"]);
  response.setHeader("Content-Type", "text/html").end(pages[request.url] ?? "real");
}`);
const { origin, port } = server;
const gone = await startServer("() => {}");
await gone.stop();

beforeEach(() => server.seen());
afterAll(() => server.stop());

const file = (scenario) => join(scratch({ "a.json": JSON.stringify(scenario) }), "a.json");
const run = (scenario, ...flags) => uasim("run", file(scenario), ...flags);
const seen = async () => (await server.seen()).map(({ method, url }) => `${method} ${url}`);
const opening = (url, ...steps) => ({ steps: [{ open: url }, ...steps] });

function har(url, response = { content: { text: "hi" } }) {
  const entries = [{ request: { method: "GET", url }, response: { status: 200, ...response } }];
  return join(scratch({ "a.har": JSON.stringify({ log: { entries } }) }), "a.har");
}

describe("a scenario's routes", { timeout: 60_000 }, () => {
  const deleting = opening(`${origin}/`, { fetch: "/account", method: "DELETE" });

  test.each([`DELETE ${origin}/account`, `${origin}/acc*`, "DELETE *"])(
    "win over --live: %s",
    async (key) => {
      const { status } = await run({ routes: { [key]: {}, "http://*": {} }, ...deleting }, "--live", origin);
      expect([status, await seen()]).toEqual([0, ["GET /"]]);
    },
  );

  test("are set aside by --force-live", async () => {
    await run({ routes: { [`${origin}/*`]: {} }, ...deleting }, "--force-live", origin);
    expect(await seen()).toEqual(["GET /", "DELETE /account"]);
  });

  test("answer the preflight of a mocked request if they can, and the server answers the others", async () => {
    const headers = { "Access-Control-Allow-Origin": "*", "Access-Control-Allow-Methods": "*" };
    const routes = { [`PUT ${origin}/mocked`]: { headers }, "OPTIONS *": { headers } };
    const steps = ["mocked", "real"].map((path) => ({ fetch: `${origin}/${path}`, method: "PUT" }));
    await run({ routes, ...opening("http://a.example/", ...steps) }, "--live", origin);
    expect(await seen()).toEqual(["OPTIONS /real"]);
  });
});

describe("the budget of real requests", { timeout: 120_000 }, () => {
  test("stops a page that posts without end", async () => {
    const { status, stdout } = await uasim("visit", `${origin}/post`);
    expect(status).toBe(1);
    expect(stdout).toMatch(/budget of 200 real requests with unsafe methods.*--live-unsafe-budget/);
    expect((await seen()).filter((line) => line.startsWith("POST"))).toHaveLength(200);
  });

  test("cannot be caught by the page, and is each scenario's own", async () => {
    const [first, second] = [file(opening(`${origin}/sync`)), file(opening(`${origin}/`))];
    const { stdout } = await uasim("run", first, second, "--live", origin, "--live-budget", "5", "--json");
    const verdicts = JSON.parse(stdout).scenarios.map(({ failures }) =>
      failures.map(({ message }) => message),
    );
    expect(verdicts).toEqual([[expect.stringContaining("budget of 5 real requests")], []]);
    expect(await seen()).toHaveLength(5 + 1);
  });

  test("is a whole number", async () => {
    const { status, stderr } = await uasim("visit", origin, "--live-budget", "many");
    expect([status, stderr]).toEqual([2, expect.stringContaining("takes a whole number")]);
  });
});

describe("secrets", { timeout: 60_000 }, () => {
  const leaks = /7f3a9c2e|4be1|by-script|refused-5678|\bn=1|found \W*1\b/;
  const scenario = {
    routes: { [`${origin}/own`]: { headers: { "Set-Cookie": "own=made-up-value" } } },
    ...opening(
      `${origin}/login`,
      { fetch: "/own" },
      { expect: { cookies: `${origin}/`, values: { sid, n: "1" } } },
      { expect: { cookies: `${origin}/`, values: { sid: "x", n: "2" } } },
      { expect: { request: `${origin}/me`, headers: { Authorization: "x", Cookie: "x" } } },
      { eval: "document.cookie", returns: "" },
    ),
  };

  test("are in none of a run's outputs, and expectations still see them", async () => {
    const [junit, report] = ["a.xml", "a.html"].map((name) => join(scratch(), name));
    const flags = ["--live", origin, "--trace"];
    const text = await run(scenario, ...flags, "--annotations", "--junit", junit, "--report", report);
    const json = await run(scenario, ...flags, "--json");
    const data = /<script type="application\/json".*?<\/script>/s.exec(readFileSync(report, "utf8"))[0];
    for (const output of [text.stdout + text.stderr, json.stdout, readFileSync(junit, "utf8"), data]) {
      expect(output).toContain("[masked]");
      expect(output).not.toMatch(leaks);
    }
    expect(JSON.parse(json.stdout).scenarios[0].failures.map(({ step }) => step)).toEqual([4, 5, 6]);
    expect(text.stdout).toContain("own=made-up-value");
  });

  test.each([[[]], [["--trace"]], [["--json"]]])("are not in a visit with %j", async (flags) => {
    const { stdout } = await uasim("visit", `${origin}/login`, ...flags);
    expect(stdout).toContain("https://api.example/?t=[masked]");
    expect(stdout).not.toMatch(leaks);
  });

  test("of a recording are masked, unless --show-secrets asks for them", async () => {
    const headers = [{ name: "Set-Cookie", value: "n=1" }];
    const flags = ["--har", har("https://a.example/", { headers, content: { text: "hi" } }), "--trace"];
    expect((await uasim("visit", "https://a.example/", ...flags)).stdout).toContain("n=[masked]");
    expect((await uasim("visit", "https://a.example/", ...flags, "--show-secrets")).stdout).toContain("n=1");
  });
});

describe("flags that answer nothing", { timeout: 60_000 }, () => {
  const home = opening(`${origin}/`);
  const shop = opening("https://shop.example/cart");

  test.each([
    [home, "--live", `http://localhost:${port}`, `did you mean ${origin}?`],
    [home, "--live", `https://127.0.0.1:${port}`, `did you mean ${origin}?`],
    [home, "--live", gone.origin, `did you mean ${origin}?`],
    [shop, "--live", origin, "the requests went to https://shop.example"],
    [opening(`${gone.origin}/`), "--live", gone.origin, "no connection to it could be made"],
    [{ routes: { [`${origin}/`]: {} }, ...home }, "--live", origin, `use --force-live ${origin}`],
    [shop, "--har", "https://www.shop.example/cart", 'did you mean "https://www.shop.example/cart"?'],
    [shop, "--har", "https://shop.example/cart/", 'did you mean "https://shop.example/cart/"?'],
    [shop, "--har", "https://b.example/", "it has https://b.example, and the requests went to"],
  ])("are bad input, with the likely cause: %#", async (scenario, flag, value, cause) => {
    const { status, stderr } = await run(scenario, flag, flag === "--har" ? har(value) : value);
    expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
  });

  test("are a warning beside one that does answer, in any of the scenarios", async () => {
    const flags = ["--live", origin, "--har", har("https://b.example/")];
    const { status, stderr } = await uasim("run", file(shop), file(home), ...flags);
    expect([status, stderr]).toEqual([
      0,
      expect.stringMatching(/^warning: --har \S+ answered no request.*\n$/),
    ]);
  });

  test("include a recording that has no body for the visited page", async () => {
    const { status, stderr } = await uasim(
      "visit",
      "https://a.example/",
      "--har",
      har("https://a.example/", {}),
    );
    expect([status, stderr]).toEqual([2, expect.stringContaining("bodies were not saved")]);
  });
});
