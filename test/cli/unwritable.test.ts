import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { scratch } from "../support/scratch.ts";
import { uasim } from "../support/uasim.ts";

const commands = [
  "init OUT",
  "run FILE --report OUT/a.html",
  "run FILE --junit OUT/a.xml",
  "eject corsCheck --out OUT/a.ts",
  "export --wpt FILE --out OUT",
  "diff FILE --head referrer-2016 --out OUT",
];

// Permissions would not stop root, and these two do.
const places = {
  "under a file": "package.json/x",
  ...(existsSync("/proc/self") && { "in /proc": "/proc/x/y" }),
};

describe.each(Object.entries(places))("a folder %s", { timeout: 120_000 }, (_, out) => {
  it.each(commands)("ends `%s` with one line of error", async (command) => {
    const folder = scratch({ "a.yaml": "steps: [open: https://a.example/page, load: https://b.example/]" });
    const args = command
      .split(" ")
      .map((arg) => arg.replace("OUT", out).replace("FILE", join(folder, "a.yaml")));
    const { status, stderr } = await uasim(...args);
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/^error: [^\n]*(package\.json|\/proc)[^\n]*\n$/),
    ]);
  });
});
