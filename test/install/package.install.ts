import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import checks from "./runners/checks.cjs";

const root = resolve(import.meta.dirname, "../..");
const tsc = `"${root}/node_modules/.bin/tsc" --strict --module nodenext --target es2023 --skipLibCheck`;

/** The lockfile's versions, so that these tests judge our package and not what the registry gained today. */
function lockedVersions() {
  const { packages } = JSON.parse(readFileSync(join(root, "package-lock.json"), "utf8"));
  const all = Object.entries(packages)
    .filter(([path, { dev }]) => path !== "" && !dev)
    .map(([path, { version }]) => [path.split("node_modules/").at(-1), version]);
  return Object.fromEntries(all.filter(([name]) => all.filter(([other]) => other === name).length === 1));
}

/** Exact versions, for the same reason. */
function testRunners() {
  const ours = (name) =>
    `${name}@${JSON.parse(readFileSync(join(root, "node_modules", name, "package.json"), "utf8")).version}`;
  return `${ours("vitest")} ${ours("jsdom")} happy-dom@21.0.4 jest@30.5.2 jest-environment-jsdom@30.5.2`;
}

function waitAfter(script) {
  return JSON.stringify({ steps: [{ open: "https://a.example/" }, { eval: script }, { wait: 1000 }] });
}

const files = {
  "package.json": JSON.stringify({ private: true, type: "module", overrides: lockedVersions() }),
  "page.yaml": "steps: [open: https://a.example/, { eval: document.URL, returns: https://a.example/ }]",
  "greedy.yaml": [
    "const kept = []; setInterval(() => kept.push(new Uint8Array(1e8).fill(1)), 1)",
    "const kept = []; setInterval(() => kept.push(new Array(1e7).fill(0.5)), 1)",
  ]
    .map(waitAfter)
    .join("\n---\n"),
  "stuck.yaml": waitAfter(
    "Object.defineProperty(Object.prototype, 'then', { get() { for (;;); } }); setTimeout(() => fetch('/'), 1)",
  ),
  "greedy-if-refused.yaml": waitAfter(
    "if (!navigator.sendBeacon('/', 'x'.repeat(4e4))) { const kept = []; setInterval(() => kept.push(new Uint8Array(1e8).fill(1)), 1) }",
  ),
  "smaller.ts": `
    import { definePatch } from "uasim";
    export default definePatch({ id: "smaller", summary: "Half the keepalive quota", constants: { keepaliveQuota: 32768 } });`,
  "typed.ts": `
    import { definePatch, openBrowser, type RequestReport } from "uasim";
    import { currentUrl, refusal } from "uasim/model";
    const patch = definePatch({
      id: "no-8080",
      summary: "Blocks one more port",
      algorithms: (base) => ({
        blockBadPort: (ua, request) => (currentUrl(request).port === 8080 ? refusal("bad-port") : base.blockBadPort(ua, request)),
      }),
    });
    // @ts-expect-error There is no such constant.
    definePatch({ id: "bad", summary: "", constants: { keepAlive: 1 } });
    const browser = await openBrowser({ spec: [patch] });
    browser.step({ open: "https://a.example/" }, { fetch: "https://a.example:8080/" }, { fetch: "/b" });
    console.log(browser.requests.map((request: RequestReport) => request.url).join(" "));
    const served = await openBrowser({
      routes: { "https://a.example": async (request) => Response.json(await request.text()) },
    });
    const done: Promise<void> = served.step({ open: "https://a.example/" }, { key: "Tab" });
    await done;
    const sum: number = await served.evaluate(({ a }) => a + 1, { a: 1 });
    served.expect({ request: /example/, headers: { accept: /html/ }, count: sum - 1 });
    // @ts-expect-error A route has no such key.
    void (() => openBrowser({ routes: { "*": { stauts: 200 } } }));`,
};

function shell(cwd, command, env = {}) {
  const { status, stdout, stderr } = spawnSync("bash", ["-o", "pipefail", "-c", command], {
    cwd,
    encoding: "utf8",
    env: { ...process.env, ...env },
  });
  return { status, stdout, stderr, all: stdout + stderr };
}

function succeed(cwd, command, env) {
  const { status, stdout, all } = shell(cwd, command, env);
  expect(status, all).toBe(0);
  return stdout;
}

const sources = {
  tarball: (folder) =>
    `./${succeed(root, `npm pack --silent --pack-destination "${folder}"`).trim().split("\n").at(-1)}`,
  "git URL": () => `git+${pathToFileURL(root).href}#${succeed(root, "git rev-parse HEAD").trim()}`,
};

describe.each(Object.keys(sources))("installed from a %s", (source) => {
  const uasim = "node_modules/.bin/uasim";
  let folder;
  let shipped;

  beforeAll(() => {
    folder = mkdtempSync(join(tmpdir(), "uasim-install-"));
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    succeed(folder, `npm install --no-audit --no-fund "${sources[source](folder)}"`);
    shipped = readdirSync(join(folder, "node_modules/uasim/dist/bundle"));
  });

  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  test("it has no code cache from the machine that built it", () => {
    expect(shipped).toEqual(["command.cjs", "dom.cjs", "library.cjs", "licences.txt", "load.cjs"]);
  });

  test.each(["import('uasim')", "require('uasim')"])(
    "%s says which Node.js it needs, on one that is too old",
    (load) => {
      const { status, stderr } = shell(folder, `node --no-experimental-require-module -e "${load}"`);
      expect([status, stderr]).toEqual([1, expect.stringMatching(/^Error: uasim needs Node.js \^20/m)]);
    },
  );

  test("run passes the examples and a page, and gives the same bytes twice", () => {
    const command = `${uasim} run --trace node_modules/uasim/scenarios page.yaml`;
    expect(succeed(folder, command)).toBe(succeed(folder, command));
  });

  test("a page that fills the memory or never returns fails its own scenario, and no other", () => {
    const { status, stdout, stderr } = shell(folder, `${uasim} run greedy.yaml stuck.yaml page.yaml --json`);
    const failure = (message) => [{ step: 3, message: expect.stringMatching(message) }];
    expect([status, stderr]).toEqual([1, ""]);
    expect(JSON.parse(stdout).scenarios).toMatchObject([
      { name: "greedy (1)", failures: failure(/^A page never stops.*memory/) },
      { name: "greedy (2)", failures: failure(/^A page never stops.*memory/) },
      { name: "stuck", failures: failure(/^A page never stops.*processor time/) },
      { name: "page", ok: true },
    ]);
  });

  test("explore refuses such a page, under a small heap too, and goes on", () => {
    const { status, stdout, stderr } = shell(folder, `${uasim} explore greedy.yaml page.yaml --json`, {
      NODE_OPTIONS: "--max-old-space-size=512",
    });
    expect(stderr.match(/^.*A page never stops/gm)).toHaveLength(2);
    expect(stderr).not.toContain("FATAL");
    expect([status, JSON.parse(stdout).scenarios.length]).toEqual([2, 1]);
  });

  test("diff refuses a page that never stops under the head alone", () => {
    const { status, stderr } = shell(folder, `${uasim} diff greedy-if-refused.yaml --head smaller.ts`);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/A page never stops.*memory/)]);
  });

  test.each([
    ["stray brackets", "]".repeat(990_000), "Unexpected flow-seq-end"],
    ["stray commas", `steps: [${",".repeat(990_000)}]`, "Unexpected , in flow sequence"],
    ["bad escapes", `name: "${"\\q".repeat(3_000_000)}"`, "Invalid escape sequence"],
    ["one long text", `name: "${"a".repeat(16_000_000)}"`, "tokens at most"],
    ["too many bytes", "#".repeat(17 * 2 ** 20), "past the limit"],
    [
      "too many frames",
      "steps: [open: https://a.example/, { repeat: 99000, steps: [iframe: 'about:blank'] }]",
      "20000",
    ],
  ])("under a 512 MB heap, a file of %s gets its message", (_, text, message) => {
    writeFileSync(join(folder, "large.yaml"), text);
    const { status, all } = shell(folder, `${uasim} run large.yaml`, {
      NODE_OPTIONS: "--max-old-space-size=512",
    });
    expect([status === 1 || status === 2, all]).toEqual([true, expect.stringContaining(message)]);
  });

  test("a scenario with a page can come from a pipe, and has its report", () => {
    succeed(folder, `cat page.yaml | ${uasim} run /dev/stdin --report page.html`);
    expect(readFileSync(join(folder, "page.html"), "utf8")).toContain("https://a.example/");
  });

  test("the process of a stuck page does not outlive a command that is killed", async () => {
    writeFileSync(
      join(folder, "pid.ts"),
      'console.log(process.pid); export default { id: "pid", summary: "" };',
    );
    const child = spawn(uasim, ["run", "stuck.yaml", "--spec", "pid.ts"], { cwd: folder });
    let pids = "";
    child.stderr.on("data", (text) => (pids += text));
    while (pids.trim().split("\n").length < 2 && child.exitCode === null) await sleep(100);
    child.kill("SIGKILL");
    // Both processes hold the pipe, so it closes only when both are gone.
    expect(await once(child, "close")).toEqual([null, "SIGKILL"]);
  });

  test("fuzz works with two jobs", () => {
    const report = JSON.parse(succeed(folder, `${uasim} fuzz --jobs 2 --runs 300 --seed 1 --json`));
    expect(report).toMatchObject({ ok: true, runs: 300 });
  });

  test("diff finds what a TypeScript patch changes, and its finding is a regression test", () => {
    const { status, stdout, all } = shell(
      folder,
      `${uasim} diff --head smaller.ts --runs 3000 --seed 1 --out found --json`,
    );
    expect(status, all).toBe(1);
    const { file } = JSON.parse(stdout).findings[0];
    succeed(folder, `${uasim} run ${file}`);
    expect(shell(folder, `${uasim} run ${file} --spec smaller.ts`).status).toBe(1);
  });

  test("both entry points load together, time after time", () => {
    writeFileSync(join(folder, "both.js"), 'import "uasim/model"; import "uasim";');
    succeed(folder, "for try in $(seq 40); do node both.js || exit; done");
  });

  test("the entry points share one model, which leaves a code cache for pages", () => {
    writeFileSync(
      join(folder, "one.js"),
      `import { createRequire } from "node:module";
      import { definePatch, runScenarioFile } from "uasim";
      import { WebException } from "uasim/model";
      const refuse = () => { throw new WebException("TypeError", "proposal", "no"); };
      const spec = definePatch({ id: "no", summary: "", algorithms: () => ({ sendBeacon: refuse }) });
      const [{ ok, warnings }] = await runScenarioFile("beacon.yaml", { spec });
      console.log(ok, warnings.length, createRequire(import.meta.url)("uasim/model").WebException === WebException);`,
    );
    writeFileSync(join(folder, "beacon.yaml"), waitAfter("try { navigator.sendBeacon('/') } catch {}"));
    expect(succeed(folder, "node one.js && node one.js")).toBe("true 0 true\n".repeat(2));
    expect(readdirSync(join(folder, "node_modules/uasim/dist/bundle"))).toContainEqual(
      expect.stringMatching(/^dom\.library-.*\.cache$/),
    );
  });

  test("an ejected algorithm and the library's imports have types, and run", () => {
    succeed(folder, `${uasim} eject terminateFetchGroup --out ejected.ts`);
    succeed(folder, `${tsc} --outDir built typed.ts ejected.ts`);
    expect(succeed(folder, "node built/typed.js")).toBe("https://a.example/ https://a.example/b\n");
    succeed(folder, `${uasim} run --spec ejected.ts node_modules/uasim/scenarios/beacons`);
  });

  describe.runIf(source === "tarball")("the library runs pages under", () => {
    const vitest = "node_modules/.bin/vitest run";
    const jest = "node_modules/.bin/jest --testTimeout 60000 --testMatch";
    let project;

    // A project inside the other, so that the runners have their own versions of what we also depend on.
    beforeAll(() => {
      project = join(folder, "runners");
      cpSync(join(import.meta.dirname, "runners"), project, { recursive: true });
      writeFileSync(join(project, "package.json"), "{}");
      succeed(project, `npm install --no-audit --no-fund --ignore-scripts ${testRunners()}`);
    });

    test("vitest, with matchers that have types", () => {
      writeFileSync(
        join(folder, "matchers.ts"),
        `import { openBrowser } from "uasim";
        import "uasim/vitest";
        import { expect, it } from "vitest";
        it("matches", async () => {
          const browser = await openBrowser();
          browser.step({ open: "https://a.example/" });
          expect(browser).toHaveSent(/example/, { count: 1 });
          // @ts-expect-error There is no such option.
          expect(() => expect(browser).toHaveSent("*", { cuont: 1 })).toThrow("cuont");
        });`,
      );
      succeed(folder, `npm install --no-audit --no-fund --ignore-scripts ${testRunners().split(" ")[0]}`);
      succeed(folder, `${tsc} --outDir built matchers.ts && mv built/matchers.js matchers.test.js`);
      succeed(folder, `${vitest} matchers.test.js`);
    });

    // Each check runs with fake timers and with real ones.
    test.each([
      ["vitest's node environment", `${vitest} --environment node`],
      ["vitest's jsdom environment", `${vitest} --environment jsdom`],
      ["vitest's happy-dom environment", `${vitest} --environment happy-dom`],
      ["vitest's vmThreads pool", `${vitest} --pool vmThreads --environment jsdom`],
      ["Jest's node environment", `${jest} "<rootDir>/jest.cjs" --env node`],
      ["Jest's jsdom environment", `${jest} "<rootDir>/jest.cjs" --env jsdom`],
      ["Jest with ES modules", `NODE_OPTIONS=--experimental-vm-modules ${jest} "<rootDir>/jest.mjs"`],
      ["node:test", "node --test --test-reporter tap node.mjs"],
    ])("%s", (_, command) => {
      const { status, all } = shell(project, command, { NO_COLOR: "1", TZ: "Asia/Tokyo", LANG: "de_DE" });
      const count = 2 * Object.keys(checks({}, {})).length;
      expect(status, all).toBe(0);
      expect(all).toMatch(new RegExp(`Tests:? +${count} passed|# pass ${count}\\n`));
    });
  });

  test("what a patch logs stays out of the JSON", () => {
    writeFileSync(
      join(folder, "loud.ts"),
      'console.log("hello"); export default { id: "loud", summary: "" };',
    );
    const { stdout, stderr } = shell(
      folder,
      `${uasim} run node_modules/uasim/scenarios/basics --spec loud.ts --json`,
    );
    expect([JSON.parse(stdout).ok, stderr]).toEqual([true, "hello\n"]);
  });

  test("NO_COLOR wins over FORCE_COLOR", () => {
    const command = `${uasim} run node_modules/uasim/scenarios/basics`;
    expect(succeed(folder, command, { FORCE_COLOR: "1", NO_COLOR: "" })).toContain("\x1b[");
    expect(succeed(folder, command, { FORCE_COLOR: "1", NO_COLOR: "1" })).not.toContain("\x1b[");
  });

  test("a closed pipe is no error", () => {
    expect(shell(folder, `${uasim} run --trace node_modules/uasim/scenarios | head -c 1`)).toMatchObject({
      status: 0,
      stderr: "",
    });
  });

  test.runIf(existsSync("/dev/full"))("a full disk ends the run with one line", () => {
    const { status, stderr } = shell(folder, `${uasim} run node_modules/uasim/scenarios > /dev/full`);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: cannot write[^\n]*\n$/)]);
  });

  test("Ctrl-C ends a fuzz run and keeps what it found", async () => {
    const args = [
      "fuzz",
      "--spec",
      "literal-groups-never-terminated",
      "--time",
      "10min",
      "--jobs",
      "2",
      "--out",
      "kept",
      "--json",
    ];
    const child = spawn(uasim, args, { cwd: folder });
    const exited = once(child, "close");
    let stdout = "";
    child.stdout.on("data", (text) => (stdout += text));
    const kept = () => (existsSync(join(folder, "kept")) ? readdirSync(join(folder, "kept")) : []);
    while (!kept().some((name) => name.endsWith(".yaml")) && child.exitCode === null) await sleep(100);
    child.kill("SIGINT");
    await exited;
    expect(JSON.parse(stdout).findings.length).toBeGreaterThan(0);
    expect(kept().filter((name) => name.endsWith(".tmp"))).toEqual([]);
  });
});
