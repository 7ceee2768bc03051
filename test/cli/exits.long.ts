import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeEach, describe, expect, it } from "vitest";
import { scratch } from "../support/scratch.ts";
import { startServer } from "../support/server.ts";
import { uasim } from "../support/uasim.ts";

const SHOP = "https://shop.example/";
const SECRET = "s3cr3tT0kenValue";
const page = `<body><script>onpagehide = () => navigator.sendBeacon("/bye?sid=" + document.cookie.slice(4))</script>`;
const site = () => scratch({ "index.html": page });

const server = await startServer(`(request, response) =>
  response.writeHead(200, { "Content-Type": "text/html", "Set-Cookie": "sid=${SECRET}" }).end(request.url === "/" ? ${JSON.stringify(page)} : "")`);
const heavy = await startServer(`(request, response) => {
  if (request.url.endsWith(".js")) return response.writeHead(200, { "Content-Type": "text/javascript" }).end("navigator.sendBeacon('/pageview')");
  response.writeHead(200, { "Content-Type": "text/html" }).end("<body><script src=/app.js></script>");
}`);
afterAll(() => heavy.stop());
beforeEach(() => server.seen());
afterAll(() => server.stop());

describe("uasim exits", () => {
  it("prints what the manual shows", async () => {
    const manual = readFileSync("docs/exits.md", "utf8");
    const [, html, printed] =
      /```html\n(.*?)```\n\n```console\n\$ uasim exits \S+ --dir public\n(.*?)```/s.exec(manual);
    expect(await uasim("exits", SHOP, "--dir", scratch({ "index.html": html }))).toEqual({
      status: 0,
      stdout: printed,
      stderr: "",
    });
  });

  it("gives JSON with an entry for each exit and network", async () => {
    const { exits } = JSON.parse((await uasim("exits", SHOP, "--dir", site(), "--json")).stdout);
    expect(exits).toHaveLength(18);
    expect(exits[0]).toMatchObject({
      exit: "close",
      network: "instant",
      requests: [{ url: `${SHOP}bye?sid=`, count: 1, fate: "delivered" }],
    });
  });

  it("fails with --once unless the event arrives exactly once, in every report", async () => {
    const [dir, out] = [site(), scratch()];
    const flags = ["--dir", dir, "--once", "--report", join(out, "a.html"), "--junit", join(out, "a.xml")];
    expect((await uasim("exits", SHOP, ...flags, "--exit", "close,link")).status).toBe(0);
    const { status, stdout } = await uasim(
      "exits",
      SHOP,
      ...flags,
      "--exit",
      "close,crash",
      "--network",
      "slow",
    );
    expect([status, stdout]).toEqual([1, expect.stringMatching(/crash, slow: POST \S+ is lost/)]);
    expect(readFileSync(join(out, "a.xml"), "utf8").match(/<testcase|<failure/g)).toEqual([
      "<testcase",
      "<testcase",
      "<failure",
      "<testcase",
      "<testcase",
    ]);
    const report = JSON.parse(
      /id="report">(.*)<\/script>/.exec(readFileSync(join(out, "a.html"), "utf8"))[1],
    );
    const [, lost] = report.exits.rows[0].lines[0].cells;
    expect(report.cases[lost.run]).toMatchObject({
      name: "crash, slow",
      verdict: "failed",
      runs: [{ label: "chromium" }],
    });
  });

  it("takes a scenario to its last step, with its folder and its named tab", async () => {
    const folder = scratch({
      "dist/index.html": `<button onclick="navigator.sendBeacon('/order')">Buy</button>`,
      "buy.yaml": `steps:\n- open: ${SHOP}\n- { open: ${SHOP}, as: shop }\n- click: button\n- expect: { request: ${SHOP}order, count: 1 }`,
    });
    const { stdout } = await uasim(
      "exits",
      join(folder, "buy.yaml"),
      "--dir",
      join(folder, "dist"),
      "--once",
      "--skip",
      "quit,offline",
    );
    expect(stdout).toContain("\n14 delivered in chromium; 14 delivered in firefox\n");
  });

  it("keeps all its runs to one budget of real requests", async () => {
    const { status, stdout } = await uasim("exits", server.origin, "--live-budget", "30");
    expect([status, stdout]).toEqual([1, expect.stringContaining("which all the runs share, is used up")]);
    expect(await server.seen()).toHaveLength(30);
  });

  it("fetches a live server's script once for all its runs, and the page each time", async () => {
    const { status } = await uasim("exits", heavy.origin, "--exit", "close", "--once");
    const urls = (await heavy.seen()).map(({ url }) => url);
    const count = (path) => urls.filter((url) => url === path).length;
    expect([status, count("/app.js"), count("/")]).toEqual([0, 1, count("/pageview")]);
  });

  it("says that the page is missing where that is why it sends nothing", async () => {
    const { stderr } = await uasim("exits", `${SHOP}absent`, "--dir", site());
    expect(stderr).toMatch(/sends no report.*absent is a 404/);
  });

  it("masks a live server's cookies in the table, the JSON and the report", async () => {
    const report = join(scratch(), "a.html");
    const { stdout } = await uasim("exits", server.origin, "--exit", "close", "--json", "--report", report);
    expect(JSON.parse(stdout).exits[1].requests).toMatchObject([
      { url: `${server.origin}/bye?sid=[masked]`, fate: "delivered" },
    ]);
    expect(stdout + readFileSync(report, "utf8")).not.toContain(SECRET);
  });

  it("fails if the scenario does not reach its point", async () => {
    const file = join(scratch({ "a.yaml": `steps: [open: ${SHOP}, click: button]` }), "a.yaml");
    const { status, stdout } = await uasim("exits", file, "--dir", site());
    expect([status, stdout]).toEqual([
      1,
      expect.stringMatching(/did not get as far as the exit: step 2: nothing in/),
    ]);
  });

  it.each([
    [["shop.example"], /did you mean "https:\/\/shop.example"/],
    [[SHOP, "--exit", "clsoe"], /did you mean "close"/],
    [[SHOP, "--exit", "close", "--skip", "close"], /no exit to try/],
    [[SHOP, "--latency", "1h"], /--latency must be/],
    [[SHOP, "--watch", "/nothing"], /matches nothing that the page sends; it reports to/],
    [[SHOP, "--link", "a.missing"], /--link/],
  ])("refuses %j", async (args, message) => {
    expect(await uasim("exits", ...args, "--dir", site())).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });

  it("refuses a scenario that has left its page, at that step", async () => {
    const file = join(scratch({ "a.yaml": `steps:\n- open: ${SHOP}\n- close: tab\n- wait: 1s` }), "a.yaml");
    expect(await uasim("exits", file)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/a.yaml:3:.*has gone by the end/s),
    });
  });
});
