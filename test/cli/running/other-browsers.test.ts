import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { runScenario } from "../../../src/index.ts";
import { scratch } from "../../support/scratch.ts";
import { startServer } from "../../support/server.ts";
import { uasim } from "../../support/uasim.ts";

const throwing = (name) => [
  { open: "https://a.example/" },
  { fetchLater: "http://log.example/", throws: name },
];
const [onSpecs, inChromium] = [throwing("TypeError"), throwing("SecurityError")];
const agreed = [{ open: "https://a.example/" }];

const file = (scenario) => join(scratch({ "a.json": JSON.stringify(scenario, null, 1) }), "a.json");

async function resultOf(scenario, ...flags) {
  const { status, stdout } = await uasim("run", file(scenario), "--json", ...flags);
  return { status, ...JSON.parse(stdout).scenarios[0] };
}

describe("a scenario that names no spec", () => {
  test("keeps the specs' verdict, and says which step would fail in each browser and why", async () => {
    const { status, ok, spec, differsIn } = await resultOf({ steps: onSpecs });
    expect([status, ok, spec]).toEqual([0, true, []]);
    expect(differsIn).toMatchObject([
      {
        browser: "chromium",
        ok: false,
        message: expect.stringMatching(/^would fail in chromium, at step 2: .*SecurityError/),
        failures: (await resultOf({ steps: onSpecs }, "--spec", "chromium")).failures.map(
          ({ step, message }) => ({
            step,
            message,
          }),
        ),
      },
      { browser: "firefox", ok: false, message: expect.stringContaining("ReferenceError") },
    ]);
  });

  test("says that a failure would pass there, and still fails", async () => {
    const { status, stdout } = await uasim("run", file({ steps: inChromium }));
    expect(status).toBe(1);
    expect(stdout).toMatch(/^FAIL .*\(would pass in chromium\)\n +step 2 would hold in chromium/);
  });

  test("has it on its result line, which --quiet keeps", async () => {
    const { stdout } = await uasim("run", file({ steps: agreed }), file({ steps: onSpecs }), "--quiet");
    expect(stdout).toMatch(
      /^ok .*\(would fail in chromium, at step 2\) +\(would fail in firefox, at step 2\)\n +in chromium, step 2 \(line 6\)/,
    );
    expect(stdout).toMatch(
      /\n1 scenario would get another verdict in chromium.\n.*\n.* in firefox.\n.*\n2 scenarios: 2 passed\n$/,
    );
  });

  test("counts a step that cannot be carried out on one side", async () => {
    const steps = [
      { open: "https://a.example/" },
      { eval: 'try { fetchLater("http://log.example/") } catch (e) { if (e.name != "TypeError") close() }' },
      { fetch: "/a" },
    ];
    expect(await resultOf({ steps })).toMatchObject({
      status: 0,
      differsIn: Array(2).fill({
        ok: false,
        failures: [{ step: 3, message: expect.stringContaining("has closed") }],
      }),
    });
  });

  test("has no difference where both pass, or both fail", async () => {
    expect((await resultOf({ steps: agreed })).differsIn).toEqual([]);
    expect((await resultOf({ steps: throwing("RangeError") })).differsIn).toEqual([]);
  });

  test("is tried under a file of invariants, which names no spec", async () => {
    const folder = scratch({ "i.ts": 'export default { id: "i", summary: "", settled() {} };' });
    expect((await resultOf({ steps: onSpecs }, "--invariants", join(folder, "i.ts"))).differsIn).toHaveLength(
      2,
    );
  });

  test("is not said to pass there because a file of invariants throws", async () => {
    const folder = scratch({
      "i.ts": 'export default { id: "i", summary: "", settled() { throw 1 + null.x } };',
    });
    expect(
      await resultOf(
        { steps: onSpecs.with(1, { expect: { document: "tab" } }) },
        "--invariants",
        join(folder, "i.ts"),
      ),
    ).toMatchObject({
      status: 2,
      differsIn: [],
    });
  });

  test("is not tried by the library", async () => {
    expect(await runScenario({ steps: onSpecs })).not.toHaveProperty("differsIn");
  });
});

test.each([
  [{ spec: "living" }, []],
  [{ spec: "chromium" }, []],
  [{ spec: "timing-on-abort" }, []],
  [{}, ["--spec", "living"]],
  [{}, ["--spec", "timing-on-abort"]],
  [{}, ["--no-browsers"]],
])("there is no extra run with %j and %j", async (head, flags) => {
  expect(await resultOf({ ...head, steps: onSpecs }, ...flags)).not.toHaveProperty("differsIn");
});

describe("with a live server", async () => {
  const server = await startServer("(request, response) => response.end()");
  afterAll(() => server.stop());
  const asking = () => file({ steps: [{ open: `${server.origin}/` }] });

  test("a scenario that asks it runs once, and the others are still tried", async () => {
    const { stdout } = await uasim(
      "run",
      asking(),
      file({ steps: onSpecs }),
      "--live",
      server.origin,
      "--json",
    );
    expect(JSON.parse(stdout).scenarios.map(({ differsIn }) => differsIn?.length)).toEqual([undefined, 2]);
    expect(await server.seen()).toHaveLength(1);
  });

  test("a request that only Chromium would make is not sent, and the verdict there is called unknown", async () => {
    const script = `try { fetchLater("http://log.example/") } catch (e) { if (e.name != "TypeError") location = "${server.origin}/" }`;
    const steps = [{ open: "https://a.example/" }, { eval: script }];
    const { stdout } = await uasim("run", asking(), file({ steps }), "--live", server.origin);
    expect(stdout).toContain("the verdict in chromium is not known");
    expect(await server.seen()).toHaveLength(1);
  });
});
