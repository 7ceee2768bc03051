import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { scratch } from "../support/scratch.ts";

// How a process ends shows only in the built command. It is built apart, so that the checkout's `dist` is left alone.
const root = resolve(import.meta.dirname, "../..");
const home = mkdtempSync(join(tmpdir(), "uasim-built-"));

beforeAll(() => {
  for (const name of ["src", "scripts", "scenarios", "package.json", "tsconfig.json"])
    cpSync(join(root, name), join(home, name), { recursive: true });
  symlinkSync(join(root, "node_modules"), join(home, "node_modules"), "junction");
  execFileSync(process.execPath, ["scripts/build.js"], { cwd: home });
});
afterAll(() => rmSync(home, { recursive: true, force: true }));

const patch = (prelude, body = "") => `${prelude}\nexport default { id: "mine", summary: "", ${body} };`;
const fetches = (count) => `steps: [open: https://a.example/, { repeat: ${count}, steps: [fetch: /x] }]`;

const scenarios = {
  "passes.yaml": "steps: [open: https://a.example/]",
  "fails.yaml": "steps: [open: https://a.example/, expect: { quota: 0 }]",
  "page.yaml": "steps: [open: https://a.example/, eval: fetch('/x')]",
};

/** `onText` is given the process and all that it has printed so far. */
async function command(line, files = {}, { flags = "", onText } = {}) {
  const cwd = scratch({ ...scenarios, ...files });
  const child = spawn(process.execPath, [join(home, "dist/cli/main.js"), ...line.split(" ")], {
    cwd,
    env: { ...process.env, NODE_OPTIONS: flags, NO_COLOR: "1" },
  });
  const printed = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name].setEncoding("utf8").on("data", (text) => ((printed[name] += text), onText?.(child, printed)));
  const [status] = await once(child, "close");
  return { status, ...printed, read: (file) => readFileSync(join(cwd, file), "utf8") };
}

describe("no command exits with 0 and no verdict", () => {
  const commands = [
    "run fails.yaml --spec p.ts",
    "run fails.yaml --invariants p.ts",
    "visit https://a.example/ --dir . --spec p.ts",
    "explore fails.yaml --spec p.ts",
    "fuzz --runs 5 --spec p.ts",
    "diff --runs 5 --head p.ts",
    "export --wpt fails.yaml --spec p.ts",
  ];

  test.each(commands)("%s refuses a file that never finishes loading", async (line) => {
    const { status, stdout, stderr } = await command(`${line} --json`, {
      "p.ts": patch("await new Promise(() => {});"),
    });
    expect([status, JSON.parse(stdout).ok]).toEqual([2, false]);
    expect(stderr).toContain('p.ts:1:1: error: "p.ts" never finishes loading');
  });

  test("such a file is given up even while a timer keeps the process alive, and other scenarios run", async () => {
    const { status, stdout, stderr } = await command("run names.yaml passes.yaml", {
      "names.yaml": `spec: ./p.ts\n${scenarios["passes.yaml"]}`,
      "p.ts": patch("setInterval(() => {}, 50); await new Promise(() => {});"),
    });
    expect([status, stderr]).toEqual([2, expect.stringContaining("never finishes loading")]);
    expect(stdout).toContain("1 passed, 1 with bad input");
  });

  const exiting = "algorithms: () => ({ blockBadPort() { process.exit(0); } })";

  test.each([
    ["as it loads", "run fails.yaml", patch("process.exit(0);")],
    ["in an algorithm", "run fails.yaml", patch("", exiting)],
    ["in the process of pages", "run page.yaml", patch("", exiting)],
    ["where no run catches it", "export --wpt passes.yaml", patch("", exiting)],
  ])("a patch that calls process.exit %s is at fault", async (_, line, text) => {
    expect(await command(`${line} --spec p.ts`, { "p.ts": text })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^p.ts:\d+:1: error: .*process.exit\(0\)/),
    });
  });

  test("an exit that cannot be traced to a patch is an error too", async () => {
    const text = patch("setImmediate(process.exit, 0); await new Promise(() => {});");
    const { status, stdout, stderr } = await command("run fails.yaml --spec p.ts --json", { "p.ts": text });
    expect([status, stderr]).toEqual([2, "error: the command stopped with no verdict\n"]);
    expect(JSON.parse(stdout).ok).toBe(false);
  });

  test.each(["run", "explore"])("a promise that a patch leaves rejected fails %s", async (name) => {
    expect(
      await command(`${name} passes.yaml --spec p.ts`, {
        "p.ts": patch('Promise.reject(new Error("lost"));'),
      }),
    ).toMatchObject({ status: 2, stderr: expect.stringContaining('the patch "p.ts" threw Error: lost') });
  });

  test.each([
    "setInterval(() => {}, 50);",
    'process.on("exit", () => (process.exitCode = 0));',
    'process.on("exit", () => process.exit(0));',
  ])("a failing run ends with 1 after %s", async (prelude) => {
    expect((await command("run fails.yaml --spec p.ts", { "p.ts": patch(prelude) })).status).toBe(1);
  });

  test("a scenario fails if its process dies, and the next has a new one", async () => {
    const dying = `algorithms: (base) => ({ blockBadPort: (ua, request) =>
      request.urlList[0].href.endsWith("/x") ? process.kill(process.pid, "SIGKILL") : base.blockBadPort(ua, request) })`;
    const { status, stdout } = await command("run page.yaml next.yaml --spec p.ts", {
      "p.ts": patch("", dying),
      "next.yaml": "steps: [open: https://a.example/, eval: '1']",
    });
    expect([status, stdout]).toEqual([1, expect.stringMatching(/ended with SIGKILL[^]*1 passed, 1 failed/)]);
  });

  test("the status is the verdict's when nobody reads the output", async () => {
    const onText = (child) => child.stdout.destroy();
    const files = { "long.yaml": fetches(2000) };
    expect((await command("run long.yaml fails.yaml --trace", files, { onText })).status).toBe(1);
  });
});

test.each(["--trace", "--json"])("three jobs print what one does, with %s", async (flag) => {
  const line = `run long.yaml page.yaml fails.yaml missing.yaml pages.yaml passes.yaml ${flag} --junit r.xml`;
  const files = {
    "long.yaml": fetches(1000),
    "pages.yaml": Array(5).fill(scenarios["page.yaml"]).join("\n---\n"),
  };
  const all = async (jobs) => {
    const { read, ...printed } = await command(`${line} --jobs ${jobs}`, files);
    return { ...printed, report: read("r.xml") };
  };
  const one = await all(1);
  expect([one.status, one.report]).toEqual([2, expect.stringContaining('tests="10"')]);
  expect(await all(3)).toEqual(one);
});

describe("an interrupted run", () => {
  const blocking = patch(
    "",
    `algorithms: (base) => ({ blockBadPort(ua, request) {
      if (request.urlList[0].href.endsWith("/x")) {
        console.log("blocked");
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
      }
      return base.blockBadPort(ua, request);
    } })`,
  );
  const sending = (signal) => (child, printed) =>
    printed.stderr.includes("blocked") && !child.killed && child.kill(signal);

  test.each([
    ["SIGINT", "plain.yaml"],
    ["SIGTERM", "plain.yaml"],
    ["SIGINT", "long.yaml"],
    ["SIGINT", "page.yaml"],
  ])("still writes its summary and reports after %s in the middle of %s", async (signal, file) => {
    const { status, stdout, read } = await command(
      `run passes.yaml ${file} fails.yaml --spec p.ts --junit r.xml --report r.html`,
      { "p.ts": blocking, "plain.yaml": fetches(1), "long.yaml": fetches(30_000) },
      { onText: sending(signal) },
    );
    const summary = `1 scenario: 1 passed; interrupted in ${file}`;
    expect([status, stdout]).toEqual([130, expect.stringContaining(summary)]);
    expect(read("r.html")).toContain(summary);
    expect(read("r.xml")).toMatch(/passes[^]*<error[^>]*interrupted/);
  });

  test("is not ok in JSON", async () => {
    const line = "run passes.yaml page.yaml --spec p.ts --json";
    const { stdout } = await command(line, { "p.ts": blocking }, { onText: sending("SIGINT") });
    expect(JSON.parse(stdout)).toMatchObject({ ok: false, interrupted: true, scenarios: [{ ok: true }] });
  });
});

describe("a long scenario", () => {
  test("has the same result when it outlasts the command's own process", async () => {
    const line = "run fails.yaml passes.yaml --spec p.ts --trace --json --no-browsers";
    const slow = `algorithms: (base) => ({ blockBadPort(ua, request) {
      if (!process.connected) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
      return base.blockBadPort(ua, request);
    } })`;
    const moved = await command(line, { "p.ts": patch("", slow) });
    expect([moved.status, moved.stdout]).toEqual([1, (await command(line, { "p.ts": patch("") })).stdout]);
  });

  test("is refused if it does not fit in the heap, and the others run", async () => {
    const big = JSON.stringify({
      routes: { "https://a.example/loop": { status: 302, headers: { Location: "/loop" } } },
      steps: [{ open: "https://a.example/" }, { repeat: 10_000, steps: [{ fetch: "/loop" }, { wait: 1 }] }],
    });
    const { status, stdout, stderr } = await command(
      "run big.yaml passes.yaml",
      { "big.yaml": big },
      { flags: "--max-old-space-size=80" },
    );
    expect([status, stdout]).toEqual([2, expect.stringContaining("1 passed, 1 with bad input")]);
    expect(stderr).toMatch(
      /^big.yaml:1:\d+: error: the scenario does not fit in memory; split it.*--max-old-space-size/,
    );
  });

  test("is refused before it is run if its steps plainly do not fit", async () => {
    const { status, stderr } = await command(
      "run big.yaml --trace",
      { "big.yaml": fetches(30_000) },
      { flags: "--max-old-space-size=80" },
    );
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/has room for [\d,]+ steps with a URL; leave out --trace/),
    ]);
  });

  test.each(["explore", "diff --head timing-on-abort"])(
    "is refused by %s before it fills the heap",
    async (name) => {
      const flags = "--max-old-space-size=128";
      expect(await command(`${name} big.yaml`, { "big.yaml": fetches(20_000) }, { flags })).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/^big.yaml:1:\d+: error: this command has memory for [\d,]+ steps/),
      });
    },
  );

  test("keeps its verdict in a report that has no room for its timeline", async () => {
    const { status, stderr, read } = await command(
      "run many.yaml --no-browsers --report r.html",
      { "many.yaml": Array(12).fill(fetches(2000)).join("\n---\n") },
      { flags: "--max-old-space-size=96" },
    );
    expect([status, stderr]).toEqual([0, expect.stringContaining("no room for the timeline of many.yaml")]);
    expect(read("r.html")).toContain("12 passed");
  });
});

test("visit says so when a page fills the memory", async () => {
  const page = "<script>const kept = []; setInterval(() => kept.push(new Array(1e6).fill(0.5)), 1)</script>";
  const flags = "--max-old-space-size=200";
  expect(await command("visit https://a.example/ --dir .", { "index.html": page }, { flags })).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/requests are not known[^]*while the page was open. A page never stops/),
  });
});

test("a Node.js that cannot load jsdom is named, and still runs scenarios without pages", async () => {
  const flags = "--no-experimental-require-module";
  const { status, stdout, stderr } = await command("run page.yaml passes.yaml", {}, { flags });
  expect([status, stdout]).toEqual([2, expect.stringContaining("1 passed")]);
  expect(stderr).toMatch(/^error: .*jsdom.*uasim needs Node.js \^20[^\n]*\n$/);
});

test("a search, which sets V8's flags, saves no compiled code that the next process would refuse and save again", () => {
  const folder = join(home, "dist/bundle");
  const cachesAfterSearch = () => {
    const args = [join(home, "dist/cli/main.js"), "fuzz", "--runs", "1", "--seed", "1"];
    execFileSync(process.execPath, args, { cwd: scratch({}) });
    return readdirSync(folder).map((name) => [name, statSync(join(folder, name)).ino]);
  };
  expect(cachesAfterSearch()).toEqual(cachesAfterSearch());
});
