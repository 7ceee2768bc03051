import { readdirSync } from "node:fs";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { program, withoutSandbox } from "../browsers/chromium/driver/broken-browsers.ts";
import { scratch } from "../support/scratch.ts";
import { uasim } from "../support/uasim.ts";

describe("uasim compare, without a browser", () => {
  it.each([
    [[], "or give --generate"],
    [["scenarios", "--browser", "lynx"], "Allowed choices are chromium"],
    [["scenarios", "--browser-path", "package.json"], '"package.json" is not a program'],
    [["scenarios", "--longest-wait", "soon"], "takes a duration"],
    [["--generate", "1", "--out", "package.json/x"], "cannot write findings"],
    [["scenarios", "--having", "register"], "needs --generate"],
    [["--generate", "1", "--having", "registr"], "is not the verb of a step"],
    [["--generate", "0"], "Expected a whole number"],
  ])("refuses %j", async (args, message) => {
    expect(await uasim("compare", ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });

  it("shows what a browser said as it failed to start, and leaves no profile", async () => {
    const [path, temporary] = [program(withoutSandbox), scratch()];
    vi.stubEnv("TMPDIR", temporary);
    onTestFinished(() => vi.unstubAllEnvs());
    const { status, stderr } = await uasim("compare", "scenarios", "--browser-path", path);
    expect([status, stderr, readdirSync(temporary)]).toEqual([
      2,
      expect.stringContaining("No usable sandbox!"),
      [],
    ]);
  });

  it("says so if there is nowhere to put a profile", async () => {
    const path = program(withoutSandbox);
    vi.stubEnv("TMPDIR", "package.json");
    onTestFinished(() => vi.unstubAllEnvs());
    expect((await uasim("compare", "scenarios", "--browser-path", path)).stderr).toMatch(
      /^error: cannot make a profile/,
    );
  });

  it("says how to name a Chromium that is not on PATH", async () => {
    vi.stubEnv("PATH", "");
    onTestFinished(() => vi.unstubAllEnvs());
    expect(await uasim("compare", "scenarios")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("--browser-path"),
    });
  });
});
