import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { livingAlgorithms } from "../../src/model.ts";
import { ejected } from "../support/patches.ts";
import { scratch } from "../support/scratch.ts";
import { uasim } from "../support/uasim.ts";

const json = async (...args) => JSON.parse((await uasim(...args, "--json")).stdout);

describe("uasim eject", () => {
  it("copies private helpers, and imports only from uasim", async () => {
    const code = readFileSync(await ejected(Object.keys(livingAlgorithms)), "utf8");
    expect(code).toContain("const badPorts = ");
    expect(code.match(/(?<=from ")[^"]*(?=";$)/gm)).toEqual(["uasim", "uasim/model"]);
  });

  it("writes code that type-checks in any folder, as the manual's patches do", async () => {
    const manual = Array.from(
      readFileSync("docs/patches.md", "utf8").matchAll(/```ts\n(import .*?)```/gs),
      ([, code]) => code,
    );
    const folder = scratch(Object.fromEntries(manual.map((code, index) => [`example${index}.ts`, code])));
    await uasim("eject", "--all", "--out", join(folder, "all.ts"), "--types");
    // The sources stand in for the declarations that a build makes.
    const settings = JSON.parse(
      readFileSync(join(folder, "tsconfig.json"), "utf8").replace(/dist([\\/]+[\w-]+)\.d\.ts/g, "src$1.ts"),
    );
    Object.assign(settings.compilerOptions, {
      allowImportingTsExtensions: true,
      noUncheckedIndexedAccess: true,
      types: ["node"],
      typeRoots: [resolve("node_modules/@types")],
    });
    settings.include = ["*.ts", resolve("src/**/*.d.ts")];
    writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(settings));
    writeFileSync(
      join(folder, "wrong.ts"),
      'import { definePatch } from "uasim";\n// @ts-expect-error\ndefinePatch({ id: "", summary: "", algorithms: () => ({ blockBadPort: () => 1 }) });\n',
    );
    const check = () =>
      execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", folder], { stdio: "inherit" });
    expect(manual.length).toBeGreaterThan(1);
    expect(check).not.toThrow();
  });

  it("takes a spec's anchor for all the algorithms that link to it", async () => {
    expect((await json("eject", "concept-fetch-group-terminate")).algorithms).toContain(
      "terminateFetchGroup",
    );
  });

  it("keeps a file that is there, unless forced", async () => {
    const file = join(scratch({ "a.ts": "my work" }), "a.ts");
    expect(await uasim("eject", "fetch", "--out", file)).toMatchObject({ status: 2 });
    expect(readFileSync(file, "utf8")).toBe("my work");
    await uasim("eject", "fetch", "--out", file, "--force");
    expect(readFileSync(file, "utf8")).toContain('id: "a"');
  });

  it.each([
    [["mainfetch"], 'did you mean "mainFetch"?'],
    [["constructor"], "there is no algorithm"],
    [["keepaliveQuota"], "is a constant"],
    [[], "name an algorithm"],
    [["fetch", "--out", "a.yaml"], "takes a .ts file"],
  ])("refuses %j", async (args, message) => {
    expect(await uasim("eject", ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});

describe("uasim algorithms", () => {
  it("gives every algorithm with its link, its place and what it leaves out", async () => {
    const { algorithms } = await json("algorithms");
    expect(algorithms).toHaveLength(Object.keys(livingAlgorithms).length);
    for (const { name, spec, source } of algorithms) {
      const [file, line] = source.split(":");
      expect(spec).toMatch(/^https:/);
      expect(readFileSync(file, "utf8").split("\n")[line - 1]).toContain(` ${name}`);
    }
    expect(algorithms.find(({ name }) => name === "fetch").omits).toContain("priorities");
  });

  it("finds by the spec's own words, and says what is not modelled", async () => {
    expect((await json("algorithms", "range status")).algorithms).toMatchObject([{ name: "blockResponse" }]);
    expect((await uasim("algorithms", "resolve an origin")).stdout).toMatch(
      /not modelled\n.*#resolve-an-origin\n +connections/,
    );
  });
});
