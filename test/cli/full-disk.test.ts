import fs, { readdirSync, readFileSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { writeNewFile } from "../../src/cli/write-file.ts";
import { scratch } from "../support/scratch.ts";
import { uasim } from "../support/uasim.ts";

const { writeFileSync } = fs;

function failWith(code) {
  throw Object.assign(new Error(code), { code });
}

/** Test files share their modules, so `vi.mock` would miss those that are loaded already. */
function mockFs(name, implementation) {
  vi.spyOn(fs, name).mockImplementation(implementation);
  syncBuiltinESMExports();
}

/** A write under `folder` gets its first bytes onto the disk, and no more. */
function fillDisk(folder) {
  mockFs("writeFileSync", (path, content, options) => {
    if (!String(path).startsWith(folder)) return writeFileSync(path, content, options);
    writeFileSync(path, content.slice(0, 10), options);
    failWith("ENOSPC");
  });
}

afterEach(() => {
  vi.restoreAllMocks();
  syncBuiltinESMExports();
});

describe("a full disk", () => {
  it.each([
    "run FILE --report OUT/old.html",
    "run FILE --junit OUT/new.xml",
    "diff FILE --head referrer-2016 --out OUT",
    "fuzz --spec literal-tags-sent-cross-site --runs 210 --steps 4 --seed 1 --jobs 1 --out OUT",
  ])("ends `%s` with one line of error, and leaves the folder as it was", async (command) => {
    const folder = scratch({ "a.yaml": "steps: [open: https://a.example/page, load: https://b.example/]" });
    const out = fs.realpathSync(scratch());
    await uasim("run", join(folder, "a.yaml"), "--report", join(out, "old.html"));
    const old = readFileSync(join(out, "old.html"), "utf8");
    const args = command
      .split(" ")
      .map((arg) => arg.replace("OUT", out).replace("FILE", join(folder, "a.yaml")));

    fillDisk(out);
    const { status, stderr } = await uasim(...args);
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/^error: cannot write ".+": the disk is full\n$/),
    ]);
    expect(readdirSync(out)).toEqual(["old.html"]);
    expect(readFileSync(join(out, "old.html"), "utf8")).toBe(old);
  });

  it("leaves no empty file where there are no hard links", () => {
    const folder = scratch();
    mockFs("linkSync", () => failWith("EPERM"));
    mockFs("renameSync", () => failWith("ENOSPC"));
    expect(() => writeNewFile(join(folder, "a.yaml"), "new")).toThrow("the disk is full");
    expect(readdirSync(folder)).toEqual([]);
  });
});
