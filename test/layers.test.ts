import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "./support/scratch.ts";

/** From the bottom up. */
const layers = [
  ["infra", "package"],
  ["agent", "navigables", "fetch", "service-workers", "speculation", "storage"],
  ["scenario"],
  ["network", "page", "patches", "browsers", "editing", "invariants"],
  ["log"],
  ["session"],
  ["runner"],
  ["report"],
  ["wpt"],
  ["check"],
  ["compare"],
  ["cli", "library"],
];
const folders = layers.flat();
const height = (folder) => layers.findIndex((layer) => layer.includes(folder));

/** Those of some files in which the project's linter refuses an import. */
function refused(files) {
  const cwd = scratch({ ...files, ".oxlintrc.json": readFileSync(".oxlintrc.json") });
  const linter = resolve("node_modules/oxlint/bin/oxlint");
  const { stdout } = spawnSync(process.execPath, [linter, "--format", "json"], { cwd, encoding: "utf8" });
  const faults = JSON.parse(stdout).diagnostics.filter(({ code }) =>
    /no-restricted-imports|no-import-type/.test(code),
  );
  return faults.map(({ filename }) => filename).sort();
}

test("every folder of src has a layer", () => {
  const found = readdirSync("src", { withFileTypes: true }).filter((entry) => entry.isDirectory());
  expect(found.map(({ name }) => name).sort()).toEqual(folders.toSorted());
});

test.each([
  ["an import", (path) => `export { a } from "${path}";`],
  ["a dynamic import", (path) => `await import("${path}");`],
])("the linter refuses %s that goes up, and allows one that goes down", (_, code) => {
  const pairs = folders.flatMap((from) =>
    folders.filter((to) => height(to) !== height(from)).map((to) => [from, to]),
  );
  const name = ([from, to]) => `src/${from}/${to}.ts`;
  const isForbidden = ([from, to]) =>
    height(to) > height(from) || (from === "report" && ["session", "runner"].includes(to));
  const files = Object.fromEntries(pairs.map((pair) => [name(pair), code(`../${pair[1]}/a.ts`)]));
  expect(refused(files)).toEqual(pairs.filter(isForbidden).map(name).sort());
});

test("only the entry points may import the library's entry point", () => {
  const files = Object.fromEntries(folders.map((folder) => [`src/${folder}/a.ts`, 'import "../index.ts";']));
  expect(refused(files)).toEqual(
    layers
      .slice(0, -1)
      .flat()
      .map((folder) => `src/${folder}/a.ts`)
      .sort(),
  );
});

test("types may be imported from above, if nothing is left of the import, but not by the model", () => {
  expect(
    refused({
      "src/network/erased.ts": 'import type { A } from "../report/a.ts";',
      "src/network/kept.ts": 'import { type A } from "../report/a.ts";',
      "src/fetch/erased.ts": 'import type { A } from "../report/a.ts";',
    }),
  ).toEqual(["src/fetch/erased.ts", "src/network/kept.ts"]);
});
