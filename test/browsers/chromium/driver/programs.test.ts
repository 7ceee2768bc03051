import { chmodSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { installation } from "../../../../src/browsers/chromium/driver/installation.ts";
import { findPrograms, usualLocations } from "../../../../src/browsers/driving/programs.ts";
import { scratch } from "../../../support/scratch.ts";

describe("the search for a browser", () => {
  it("looks in both Applications folders on macOS", () => {
    expect(usualLocations(installation, { platform: "darwin", env: { HOME: "/Users/a" } })).toEqual([
      "/Applications/Chromium.app/Contents/MacOS/Chromium",
      "/Users/a/Applications/Chromium.app/Contents/MacOS/Chromium",
      "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
      "/Users/a/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    ]);
  });

  it("looks on PATH, and then in the machine's and the user's programs, on Windows", () => {
    const env = { PATH: "C:\\a;D:\\b", ProgramFiles: "C:\\Program Files", LOCALAPPDATA: "C:\\Local" };
    expect(
      usualLocations(installation, { platform: "win32", env }).filter((path) => !path.includes("Chromium")),
    ).toEqual([
      "C:\\a\\chrome.exe",
      "D:\\b\\chrome.exe",
      "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
      "C:\\Local\\Google\\Chrome\\Application\\chrome.exe",
    ]);
  });

  it("finds each program once, whatever links lead to it", () => {
    const folder = scratch({ chromium: "", "google-chrome": "", chrome: "" });
    const programs = ["chromium", "google-chrome"].map((name) => join(folder, name));
    for (const program of programs) chmodSync(program, 0o755);
    symlinkSync(programs[0], join(folder, "chromium-browser"));
    vi.stubEnv("PATH", folder);
    onTestFinished(() => vi.unstubAllEnvs());
    expect(findPrograms(installation, undefined).filter((path) => path.startsWith(folder))).toEqual(programs);
    expect(findPrograms(installation, programs[1])).toEqual([programs[1]]);
  });
});
