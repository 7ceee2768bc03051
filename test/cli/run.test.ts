import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { scratch } from "../support/scratch.ts";
import { uasim } from "../support/uasim.ts";

const scenario = (quota, head = "") =>
  `steps:\n  - open: https://a.example/\n  - expect:\n      quota: ${quota}\n${head}`;
const [passes, fails] = [scenario("512KiB"), scenario(0)];
const patch = (body) =>
  `import { definePatch } from "uasim";\nconst id: string = "mine";\nexport default definePatch({ id, summary: "", ${body} });`;

describe("uasim run", () => {
  it("passes every example, with the same bytes each time", async () => {
    const first = await uasim("run", "scenarios", "--trace");
    expect(first).toMatchObject({ status: 0, stderr: "" });
    expect(first.stdout.match(/^ok /gm).length).toBeGreaterThan(20);
    expect(await uasim("run", "scenarios", "--trace")).toEqual(first);
  });

  it("exits with 1 on a failure, and gives its step and line in JSON", async () => {
    const { status, stdout } = await uasim("run", scratch({ "a.yaml": fails }), "--json");
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      format: 1,
      ok: false,
      scenarios: [
        {
          name: "a",
          ok: false,
          failures: [{ step: 2, line: 3, mismatches: [{ place: { line: 4, column: 14 } }] }],
          requests: [
            {
              time: 0,
              method: "GET",
              headers: { "sec-fetch-site": "none" },
              bodyBytes: 0,
              outcome: "completed",
            },
          ],
        },
      ],
    });
  });

  it("exits with 2 on a bad or missing file, and still runs the others", async () => {
    const folder = scratch({ "1.yaml": "stesp: []", "2.yaml": fails, "10.yml": passes });
    const { status, stdout, stderr } = await uasim("run", join(folder, "none"), folder);
    expect(status).toBe(2);
    expect(stdout.match(/^(ok|FAIL|ERROR)/gm)).toEqual(["ERROR", "ERROR", "FAIL", "ok"]);
    expect(stderr).toContain(
      '1.yaml:1:1: error: unknown key "stesp"; did you mean "steps"?\n  1 | stesp: []\n    | ^^^^^',
    );
    expect(stderr).toContain("there is no such file or folder");
  });

  it.each(["steps: []", "steps: [{ repeat: 0, steps: [quit] }]", "# nothing"])(
    "refuses a file with nothing to run: %s",
    async (text) => {
      expect(await uasim("run", scratch({ "a.yaml": text }))).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(
          /a.yaml:1:\d+: error: this (scenario has no steps|file holds no scenario)/,
        ),
      });
    },
  );

  it("finds each scenario once, through loops of links, and leaves other files alone", async () => {
    const folder = scratch({
      "in here/a.YAML": passes,
      "package.json": "{}",
      "_bodies/b.json": "{}",
      ".git/c.yaml": "",
    });
    symlinkSync(folder, join(folder, "loop"));
    expect((await uasim("run", folder, folder, "-q", "--no-browsers")).stdout).toBe("1 scenario: 1 passed\n");
  });

  const manual = readFileSync("docs/cli.md", "utf8").matchAll(
    /```yaml\n(.*?)```\n\n```console\n\$ uasim run (.*?)\n(.*?)```/gs,
  );

  it.each(Array.from(manual, ([, text, line, printed]) => [line, text, printed]))(
    "prints what the manual shows for %s",
    async (line, text, printed) => {
      const [file, ...flags] = line.split(" ");
      const folder = scratch({ [file]: text });
      expect(
        (await uasim("run", join(folder, file), ...flags)).stdout.replaceAll(join(folder, "/"), ""),
      ).toBe(printed);
    },
  );

  it("takes a folder with no scenario for an error", async () => {
    expect(await uasim("run", scratch())).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("there is no .yaml"),
    });
  });

  it("lets no escape sequence from a scenario reach the terminal", async () => {
    const text = `name: "\\e[2J"\nsteps:\n- { open: https://a.example/, as: "\\e[1m" }\n- { fetch: /, headers: { A: "\\e]0;" }, as: f }\n- expect: { fetch: f, body: "\\x9b" } # \x9b\n- close: "\\e[3m"`;
    const { stdout, stderr } = await uasim("run", scratch({ "\x1b.yaml": text }), "--trace");
    expect(stdout).toContain("\\u001b[2J");
    expect(stdout + stderr).not.toMatch(/[\x1b\x9b]/);
  });
});

describe("a patch file", () => {
  it("applies from beside its scenario, and --spec applies after it", async () => {
    const quota = (bytes) =>
      patch(`constants: { deferredFetchTabQuota: ${bytes}, deferredFetchMinimalPool: 0 }`);
    const folder = scratch({
      "in/a.yaml": scenario(7, "spec: own.ts"),
      "in/own.ts": quota(7),
      "late.mts": quota(9),
    });
    expect((await uasim("run", folder)).status).toBe(0);
    expect((await uasim("run", folder, "--spec", join(folder, "late.mts"))).stdout).toContain(
      "expected 7, but found 9",
    );
  });

  it.each([
    ["export default {{", "has a syntax error"],
    ["export const a = 1", "must have: export default definePatch"],
    [patch("constants: { nothing: 1 }"), '"nothing"'],
    [
      patch("algorithms: () => ({ createTab() { throw new RangeError('oops'); } })"),
      'the patch "mine" threw RangeError: oops',
    ],
  ])("that is broken is bad input: %j", async (source, message) => {
    const folder = scratch({ "a.yaml": passes, "p.ts": source });
    expect(await uasim("run", folder, "--spec", join(folder, "p.ts"))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});

describe("the program", () => {
  it.each([
    [["run"]],
    [["rnu"]],
    [["run", "scenarios", "--tarce"]],
    [["run", "scenarios", "--spec", "chromum"]],
  ])("exits with 2 on %j, and still prints one JSON value", async (args) => {
    const { status, stdout } = await uasim(...args, "--json");
    expect([status, JSON.parse(stdout)]).toMatchObject([2, { format: 1, ok: false, errors: [{}] }]);
  });

  it("has an example in the help of every command", async () => {
    const commands = (await uasim("--help")).stdout.split("Examples:")[0].match(/(?<=^ {2})(?!help)\w+/gm);
    expect(commands).toContain("run");
    for (const command of commands)
      expect((await uasim(command, "--help")).stdout).toContain(`Examples:\n  uasim ${command}`);
  });

  it("lists the built-in patches", async () => {
    expect(JSON.parse((await uasim("patches", "--json")).stdout).patches).toContainEqual({
      id: "chromium",
      summary: expect.any(String),
    });
  });
});

describe("writing files", () => {
  it("init makes a folder that runs, and can be repeated", async () => {
    const folder = join(scratch(), "new");
    expect(
      [await uasim("init", folder), await uasim("init", folder), await uasim("run", folder)].map(
        ({ status }) => status,
      ),
    ).toEqual([0, 0, 0]);
  });

  it("init writes a scenario that passes in each browser too", async () => {
    const folder = scratch({});
    await uasim("init", folder);
    const [scenario] = JSON.parse((await uasim("run", folder, "--json")).stdout).scenarios;
    expect(scenario).toMatchObject({ ok: true, differsIn: [], warnings: [] });
  });

  it("init writes nothing over a file of the user's", async () => {
    const folder = scratch({ "first.yaml": "mine" });
    expect((await uasim("init", folder)).status).toBe(2);
    expect([readdirSync(folder), readFileSync(join(folder, "first.yaml"), "utf8")]).toEqual([
      ["first.yaml"],
      "mine",
    ]);
    expect((await uasim("init", join(folder, "first.yaml"))).stderr).toMatch(
      /cannot write .*is not a folder/,
    );
  });
});
