import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { seedOfCase } from "../../src/check/campaign/search.ts";
import { generateCase } from "../../src/check/generate/index.ts";
import { Progress } from "../../src/cli/campaign/progress.ts";
import { createModel } from "../../src/model.ts";
import { scratch } from "../support/scratch.ts";
import { uasim } from "../support/uasim.ts";

async function json(...args) {
  const { status, stdout } = await uasim(...args, "--json");
  return { status, ...JSON.parse(stdout) };
}

const scenariosIn = (folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(".yaml"))
    .map((name) => [name, readFileSync(join(folder, name), "utf8")]);

const prey = ["--spec", "literal-tags-sent-cross-site", "--runs", "210", "--steps", "4"];

/** A patch that runs `code` whenever an algorithm is called. */
const onCall = (name, code) => `export default { id: "trap", summary: "", algorithms: (base) => ({
  ${name}(...args) { ${code}; return base.${name}(...args); } }) };`;
const onBeacon = (code) => onCall("sendBeacon", code);

function firstCaseWithBeacon() {
  const model = createModel();
  for (let index = 0; ; index++) {
    const { steps } = generateCase(seedOfCase(1, index), model, { steps: 4 }).play().scenario;
    if (steps.some(({ verb }) => verb === "sendBeacon")) return index;
  }
}

describe("uasim fuzz", () => {
  it("finds nothing in the living model, writes nothing, and says what it reached", async () => {
    const out = scratch();
    const { reach, ...report } = await json("fuzz", "--runs", "150", "--seed", "3", "--out", out);
    expect(report).toMatchObject({ status: 0, format: 1, ok: true, runs: 150, seed: 3, findings: [] });
    expect(report.steps).toBeGreaterThan(2900);
    expect(reach.algorithms.reached).toBeGreaterThan(250);
    expect(reach.algorithms.missed).toContain("applyMetaCsp");
    expect(readdirSync(out)).toEqual([]);
  });

  it("with --scripts, finds and shrinks a fault that only a page can reach", async () => {
    const out = scratch();
    const trap = join(out, "trap.ts");
    writeFileSync(trap, onCall("auditHyperlink", 'throw new Error("no pings")'));
    const flags = ["--scripts", "--spec", trap, "--runs", "6", "--steps", "8", "--out", out];
    const { findings } = await json("fuzz", ...flags);
    expect(findings).toMatchObject([{ id: "model-threw", steps: 2 }]);
    expect(readFileSync(findings[0].file, "utf8")).toContain("ping=");
  });

  it("writes the same small findings whatever the jobs and shards, and they fail under run", async () => {
    const folder = scratch();
    const at = (name) => join(folder, name);
    const alone = await json("fuzz", ...prey, "--out", at("alone"));
    await uasim("fuzz", ...prey, "--jobs", "2", "--out", at("jobs"));
    for (const shard of ["1/2", "2/2"])
      await uasim("fuzz", ...prey, "--shard", shard, "--out", at(`shards/${shard[0]}`));
    const merged = await json("merge", at("shards"), "--out", at("merged"));
    expect(alone).toMatchObject({ status: 1, findings: [{ id: "tags-stay-same-site", steps: 2 }] });
    expect(scenariosIn(at("jobs"))).toEqual(scenariosIn(at("alone")));
    expect(scenariosIn(at("merged"))).toEqual(scenariosIn(at("alone")));
    expect(merged).toMatchObject({ status: 1, runs: 210, steps: alone.steps, reach: alone.reach });
    expect((await uasim("run", at("shards/1"))).stdout).toContain("tags-stay-same-site");
    expect((await uasim("run", alone.findings[0].file)).status).toBe(1);

    rmSync(at("shards/2"), { recursive: true });
    expect((await uasim("merge", at("shards"))).stderr).toContain("these are missing: 2");
    expect(await json("merge", at("shards"), "--partial", "--out", at("part"))).toMatchObject({
      runs: 105,
      missing: [2],
    });
    const summary = readFileSync(at("shards/1/_shard-1-of-2.json"), "utf8");
    writeFileSync(at("other.json"), summary.replace('"seed":1', '"seed":2'));
    expect((await uasim("merge", at("shards"), at("other.json"))).stderr).toContain(
      "one has seed 1, and the other seed 2",
    );
    writeFileSync(at("other.json"), summary.replace('"runs":105', '"runs":-1'));
    expect((await uasim("merge", at("other.json"))).stderr).toContain("summary.runs is missing or wrong");
  });

  it("does not pass when its time ran out before the first case", async () => {
    expect(await uasim("fuzz", "--time", "0.001")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("no case ran"),
    });
  });

  it("keeps a user's file that has a finding's name", async () => {
    const out = scratch({ "tags-stay-same-site.yaml": "mine" });
    await uasim("fuzz", ...prey, "--bail", "--out", out);
    expect(scenariosIn(out).map(([name, text]) => [name, text === "mine"])).toEqual([
      ["tags-stay-same-site-2.yaml", false],
      ["tags-stay-same-site.yaml", true],
    ]);
  });

  it("shrinks a case in which a patch throws, and names the patch from the finding's folder", async () => {
    const folder = scratch({ "trap.ts": onBeacon('throw new Error("boom")') });
    const { findings } = await json(
      "fuzz",
      "--spec",
      join(folder, "trap.ts"),
      "--runs",
      "40",
      "--out",
      join(folder, "out"),
    );
    expect(findings).toMatchObject([
      { id: "model-threw", steps: 2, message: expect.stringContaining("boom") },
    ]);
    expect(readFileSync(findings[0].file, "utf8")).toContain("spec: ../trap.ts");
  });

  it.each([
    ["crashed", "process.reallyExit(3)"],
    ["stuck", "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)"],
  ])("loses only the case in which a worker has %s, and writes how far it got", async (kind, code) => {
    const folder = scratch({ "trap.ts": onBeacon(code) });
    const flags = ["--runs", String(firstCaseWithBeacon() + 2), "--steps", "4", "--case-timeout", "3s"];
    const report = await json("fuzz", "--spec", join(folder, "trap.ts"), ...flags, "--out", folder);
    expect(report).toMatchObject({
      status: 1,
      runs: Number(flags[1]),
      lost: [{ kind }],
      findings: [{ id: `worker-${kind}` }],
    });
    expect(readFileSync(report.findings[0].file, "utf8")).toContain("sendBeacon");
  });

  it("keeps what it has found when it is interrupted", async () => {
    const out = scratch();
    const others = process.listeners("SIGINT");
    const running = json("fuzz", "--spec", "literal-tags-sent-cross-site", "--time", "1h", "--out", out);
    await vi.waitUntil(() => scenariosIn(out).length > 0, { timeout: 100_000 });
    process.listeners("SIGINT").find((listener) => !others.includes(listener))("SIGINT");
    expect(await running).toMatchObject({
      status: 1,
      ending: "interrupt",
      findings: [{ id: "tags-stay-same-site" }],
    });
  });

  it.each([
    [["--runs", "0"], "1 or more"],
    [["--time", "soon"], "such as 500ms"],
    [["--jobs", "1.5"], "from 1 to 256"],
    [["--shard", "3/2"], "I from 1 to N"],
    [["--without", "cookie"], 'did you mean "cookies"'],
    [["--out", "package.json/x"], "is not a folder"],
    [["--spec", "nothing"], 'no built-in patch "nothing"'],
  ])("refuses %j", async (flags, message) => {
    const { status, stderr } = await uasim("fuzz", ...flags);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});

describe("the progress line", () => {
  it.each([
    [true, 400, "\r1 ca\x1b[K\r1 ca\x1b[K\r\x1b[K"],
    [false, 10_000, "1 case\n"],
  ])("with a terminal: %s", (isTTY, time, expected) => {
    let printed = "";
    vi.useFakeTimers();
    const progress = new Progress(
      () => "1 case",
      { isTTY, columns: 5, write: (text) => (printed += text) },
      {},
    );
    vi.advanceTimersByTime(time);
    progress.stop();
    vi.useRealTimers();
    expect(printed).toBe(expected);
  });
});
