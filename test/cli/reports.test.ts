import { existsSync, lstatSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { Output } from "../../src/cli/output.ts";
import { openReports } from "../../src/cli/report-flags.ts";
import { scratch } from "../support/scratch.ts";
import { uasim } from "../support/uasim.ts";

const files = {
  "s/a.yaml": "steps:\n  - open: https://a.example/\n  - { repeat: 2, steps: [{ fetch: /x }] }\n",
  "s/b.yaml": "steps: [{ opne: https://a.example/ }]\n",
  "s/c.yaml": "steps:\n  - open: https://a.example/\n  - expect: { request: https://a.example/, count: 2 }\n",
};

function setUp(more = {}) {
  const folder = scratch({ ...files, ...more });
  const at = (name) => join(folder, name);
  return { folder, at, read: (name) => readFileSync(at(name), "utf8") };
}

const dataOf = (html) => JSON.parse(/id="report">(.*)<\/script>/.exec(html)[1]);

describe("uasim run with report flags", () => {
  it("writes each scenario with its own run, into folders that it makes, and keeps its exit status", async () => {
    const { at, read } = setUp();
    const { status } = await uasim("run", at("s"), "--report", at("out/r.html"), "--junit", at("out/j.xml"));
    const { summary, cases } = dataOf(read("out/r.html"));
    expect([status, summary]).toEqual([2, "3 scenarios: 1 passed, 1 failed, 1 with bad input"]);
    expect(cases.map(({ verdict, runs }) => [verdict, runs[0]?.steps.map(({ number }) => number)])).toEqual([
      ["passed", [1, 2, 2]],
      ["error", undefined],
      ["failed", [1, 2]],
    ]);
    expect(read("out/j.xml")).toContain('tests="3" failures="1" errors="1"');
    expect(readdirSync(at("out")).sort()).toEqual(["j.xml", "r.html"]);
  });

  it("replaces its own earlier reports, with the same bytes for the same input", async () => {
    const { at, read } = setUp({ "r.html": "" });
    const run = async (path) => {
      await uasim("run", at(path), "--report", at("r.html"), "--junit", at("j.xml"));
      return read("r.html") + read("j.xml");
    };
    const first = await run("s");
    expect(await run("s/a.yaml")).not.toBe(first);
    expect(await run("s")).toBe(first);
  });

  it.each([
    ["s/a.yaml", "a file that is not a uasim report is there"],
    ["s", "it is a folder"],
    ["s/a.yaml/r.html", "a part of the path is not a folder"],
    ["new/", "needs the name of a file"],
  ])("refuses the path %s before it runs anything", async (path, cause) => {
    const { at, read } = setUp();
    for (const flag of ["--report", "--junit"]) {
      const { status, stdout, stderr } = await uasim("run", at("s/a.yaml"), flag, at(path));
      expect([status, stdout]).toEqual([2, ""]);
      expect(stderr).toContain(cause);
    }
    expect(read("s/a.yaml")).toBe(files["s/a.yaml"]);
  });

  it("refuses one path for both reports", async () => {
    const { at } = setUp();
    const { stderr } = await uasim("run", at("s"), "--report", at("r"), "--junit", at("r"));
    expect([stderr, existsSync(at("r"))]).toEqual([
      "error: --report and --junit name the same file\n",
      false,
    ]);
  });

  it.skipIf(process.platform === "win32")(
    "writes through a link, and leaves what is not a file alone",
    async () => {
      const { at, read } = setUp({ "real.html": "" });
      symlinkSync(at("real.html"), at("link.html"));
      await uasim("run", at("s/a.yaml"), "--report", at("link.html"));
      expect([lstatSync(at("link.html")).isSymbolicLink(), dataOf(read("real.html")).cases.length]).toEqual([
        true,
        1,
      ]);
      const server = createServer();
      await new Promise((listening) => server.listen(at("socket"), listening));
      onTestFinished(() => server.close());
      expect((await uasim("run", at("s/a.yaml"), "--junit", at("socket"))).stderr).toContain(
        "not an ordinary file",
      );
    },
  );

  it("leaves alone a file that the user puts there while the command runs", async () => {
    const { at, read } = setUp();
    const stream = { write() {} };
    const output = new Output({ stdout: stream, stderr: stream, env: {} }, false);
    const reports = await openReports("uasim fuzz", { junit: at("j.xml") }, output);
    writeFileSync(at("j.xml"), "mine");
    await expect(reports.write("")).rejects.toThrow("not a uasim report");
    expect(read("j.xml")).toBe("mine");
  });

  it("prints an annotation for each failure and each bad input", async () => {
    const { at } = setUp();
    const { stdout } = await uasim("run", at("s"), "--annotations");
    expect(stdout.match(/^::.*/gm)).toEqual([
      expect.stringMatching(/^::error file=.*b\.yaml,line=1,.*opne/),
      expect.stringMatching(/^::error file=.*c\.yaml,line=3,.*::step 2: .*expected 2/),
    ]);
  });

  it("keeps --json to one value", async () => {
    const { at } = setUp();
    expect(
      JSON.parse((await uasim("run", at("s/a.yaml"), "--json", "--report", at("r.html"))).stdout).ok,
    ).toBe(true);
    expect((await uasim("run", at("s/a.yaml"), "--json", "--annotations")).status).toBe(2);
  });
});
