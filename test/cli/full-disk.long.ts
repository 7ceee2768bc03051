import fs, { readdirSync, readFileSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { writeNewFile } from "../../src/cli/write-file.ts";
import { loadScenarioText } from "../../src/scenario/load.ts";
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

  describe.each([
    "diff FILE --head referrer-2016",
    "explore FILE",
    "fuzz --spec terminate-kills-keepalive --runs 40 --jobs 1 --shard 1/1",
    "merge SHARDS",
  ])("under `%s`", (command) => {
    async function onFullDisk(...more) {
      const steps =
        "open: https://a.example/page, load: https://b.example/, expect: { request: https://c.example/ }";
      const folder = scratch({ "a.yaml": `steps: [${steps}]` });
      if (command.startsWith("merge"))
        await uasim(
          ..."fuzz --spec terminate-kills-keepalive --runs 40 --jobs 1 --shard 1/1 --out".split(" "),
          folder,
        );
      const out = fs.realpathSync(scratch());
      fillDisk(out);
      const args = command
        .split(" ")
        .map((arg) => ({ FILE: join(folder, "a.yaml"), SHARDS: folder })[arg] ?? arg);
      return uasim(...args, "--out", out, "--junit", join(out, "j.xml"), ...more);
    }

    it("has the finding printed whole", async () => {
      const { status, stdout, stderr } = await onFullDisk();
      const [text] = /^# .* could not be written[^]*?\n\n/m.exec(stdout);
      expect(loadScenarioText(text)[0].scenario.steps.length).toBeGreaterThan(1);
      expect([status, stderr]).toEqual([2, expect.stringMatching(/\.yaml": the disk is full/)]);
    });

    it("has the finding in the JSON", async () => {
      const { ok, findings, errors } = JSON.parse((await onFullDisk("--json")).stdout);
      expect([ok, findings[0].file, errors.length > 1]).toEqual([false, null, true]);
      expect(loadScenarioText(findings[0].yaml)[0].scenario.steps.length).toBeGreaterThan(1);
    });
  });

  it("leaves no empty file where there are no hard links", () => {
    const folder = scratch();
    mockFs("linkSync", () => failWith("EPERM"));
    mockFs("renameSync", () => failWith("ENOSPC"));
    expect(() => writeNewFile(join(folder, "a.yaml"), "new")).toThrow("the disk is full");
    expect(readdirSync(folder)).toEqual([]);
  });
});
