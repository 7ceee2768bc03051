import { readFileSync } from "node:fs";
import { join } from "node:path";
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
