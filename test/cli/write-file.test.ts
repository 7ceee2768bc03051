import { once } from "node:events";
import { lstatSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { describe, expect, it } from "vitest";
import { replaceFile, writeNewFile } from "../../src/cli/write-file.ts";
import { scratch } from "../support/scratch.ts";

const contentsOf = (folder) => readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8"));

describe("a new file", () => {
  it("takes the next free name when another file is there", () => {
    const path = join(scratch({ "a.yaml": "mine" }), "a.yaml");
    const second = path.replace(".yaml", "-2.yaml");
    expect(["new", "new", "mine"].map((content) => writeNewFile(path, content))).toEqual([
      { path: second, isNew: true },
      { path: second, isNew: false },
      { path, isNew: false },
    ]);
  });

  it("leaves a dangling symbolic link alone", () => {
    const path = join(scratch(), "a.yaml");
    symlinkSync("elsewhere", path);
    expect(writeNewFile(path, "new").path).toMatch(/a-2\.yaml$/);
    expect(lstatSync(path).isSymbolicLink()).toBe(true);
  });

  it("may have the longest name that the file system allows", () => {
    const folder = scratch();
    writeNewFile(join(folder, "a".repeat(255)), "new");
    expect(contentsOf(folder)).toEqual(["new"]);
  });

  it("is never lost to another writer that wants the same name", async () => {
    const [folder, writers, each] = [scratch(), 3, 40];
    const { resolve } = createRequire(import.meta.url);
    const code = `
      const { jiti, module, path, gate, id } = require("node:worker_threads").workerData;
      const { writeNewFile } = require(jiti).createJiti(module)(module);
      Atomics.add(gate, 0, 1);
      while (Atomics.load(gate, 0) < ${writers}) Atomics.wait(gate, 1, 0, 1);
      for (let n = 0; n < ${each}; n++) writeNewFile(path, id + " " + n);`;
    const shared = {
      jiti: resolve("jiti"),
      module: resolve("../../src/cli/write-file.ts"),
      path: join(folder, "a.yaml"),
      gate: new Int32Array(new SharedArrayBuffer(8)),
    };
    const start = (id) => new Worker(code, { eval: true, workerData: { ...shared, id } });
    await Promise.all(Array.from({ length: writers }, (_, id) => once(start(id), "exit")));
    const contents = contentsOf(folder);
    expect([contents.length, new Set(contents).size]).toEqual([writers * each, writers * each]);
  });
});

it("replaces the file that a symbolic link leads to, and keeps the link", () => {
  const folder = scratch({ "real.yaml": "old" });
  symlinkSync("real.yaml", join(folder, "link.yaml"));
  replaceFile(join(folder, "link.yaml"), "new");
  expect(contentsOf(folder)).toEqual(["new", "new"]);
});
