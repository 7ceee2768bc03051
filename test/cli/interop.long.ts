import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { describe, expect, it } from "vitest";
import { scratch } from "../support/scratch.ts";

// It runs the built command, whose workers start many times as fast as those of the sources.
const uasim = (cwd, ...args) =>
  spawnSync(process.execPath, [resolve("dist/cli/main.js"), ...args], {
    cwd,
    encoding: "utf8",
    env: { ...process.env, NO_COLOR: "1" },
  });

function interop(files, ...args) {
  const folder = scratch(files);
  const { status, stdout, stderr } = uasim(folder, "interop", ...args, "--json");
  return { folder, status, stderr, ...JSON.parse(stdout) };
}

const [, token, printed] = /```yaml\n(.*?)```.*?```text\n(.*?)```/s.exec(
  readFileSync("docs/interop.md", "utf8"),
);

describe("uasim interop", () => {
  it("prints what the manual shows", () => {
    const { status, stdout } = uasim(scratch({ "token.yaml": token }), "interop", "token.yaml");
    expect(status).toBe(1);
    for (const line of printed.trimEnd().split("\n")) expect(stdout).toContain(line);
  });

  it("writes a scenario that passes under the specs and fails in each browser, and confirms nothing unasked", () => {
    const { folder, groups } = interop(
      { "a.yaml": token, "b.yaml": `spec: firefox\n${token}` },
      "a.yaml",
      "b.yaml",
    );
    const [bug] = groups;
    expect(bug).toMatchObject({
      kind: "likely spec bug",
      alone: "specs",
      sources: ["a.yaml", "b.yaml"],
      confirmed: false,
      report: null,
    });
    const statuses = ["living", "chromium", "firefox"].map(
      (spec) => uasim(folder, "run", bug.file, "--spec", spec).status,
    );
    expect(statuses).toEqual([0, 1, 1]);
  });

  it("tells of a missing feature only where the scenario uses it", () => {
    const missing = (steps) =>
      interop({ "a.yaml": `steps: [${steps}]` }, "a.yaml").groups.filter(
        ({ kind }) => kind === "missing feature",
      );
    expect(missing("open: https://a.example/")).toEqual([]);
    expect(missing("open: https://a.example/, fetchLater: /1")).toMatchObject([
      { id: "firefox-lacks-fetchLater", observable: "what fetchLater throws" },
    ]);
  });

  it("gives the same groups for a seed, however many jobs there are", () => {
    // The given scenarios all but fill the first worker's batch.
    const files = { "a.yaml": Array(18).fill("steps: [open: https://a.example/]").join("\n---\n") };
    const [one, two] = ["1", "2"].map((jobs) =>
      interop(files, "a.yaml", "--runs", "4", "--seed", "3", "--jobs", jobs),
    );
    expect(one.groups.length).toBeGreaterThan(1);
    expect([two.groups, two.gaps]).toEqual([one.groups, []]);
  });

  it("compares the good files beside a bad one, and exits with 2", () => {
    const { status, groups, errors } = interop({ "a.yaml": token, "b.yaml": "steps: [opne: x]" }, ".");
    expect([status, groups[0].kind, errors.length]).toEqual([2, "likely spec bug", 1]);
  });

  it.each([
    [["--confirm", "--browser-path", "opera=x"], /takes chromium=FILE or firefox=FILE/],
    [["--confirm", "--browser-path", "chromium=./absent"], /absent/],
    [["--browser-path", "firefox=x"], /needs --confirm/],
  ])("refuses %j before it searches", (args, message) => {
    expect(interop({}, ...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });
});
