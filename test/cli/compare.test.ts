import { describe, expect, it, onTestFinished, vi } from "vitest";
import { uasim } from "../support/uasim.ts";

describe("uasim compare, without a browser", () => {
  it.each([
    [[], "or give --generate"],
    [["scenarios", "--browser", "lynx"], "Allowed choices are chromium"],
    [["scenarios", "--browser-path", "package.json"], '"package.json" is not a program'],
    [["scenarios", "--longest-wait", "soon"], "takes a duration"],
    [["--generate", "0"], "Expected a whole number"],
  ])("refuses %j", async (args, message) => {
    expect(await uasim("compare", ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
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
