// Checks that the files which earlier releases wrote still open, and mean what they did. It needs a build.
// Usage: node scripts/check-released.js FOLDER, where FOLDER has one folder for each release.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { parse } from "yaml";

function uasim(status, ...args) {
  const run = spawnSync(process.execPath, ["dist/cli/main.js", ...args, "--json"], { encoding: "utf8" });
  assert.equal(run.status, status, `uasim ${args.join(" ")}\n${run.stdout}${run.stderr}`);
  return JSON.parse(run.stdout);
}

function pathsIn(folder) {
  const paths = readdirSync(folder).map((name) => join(folder, name));
  assert.notDeepEqual(paths, [], `${folder} is empty`);
  return paths;
}

/** A finding is named after the invariant that it breaks. Any other file fails at its last step, an expectation. */
function checkFailing(file) {
  const { name, invariants, steps } = parse(readFileSync(file, "utf8"));
  const [{ failures }] = uasim(1, "run", file).scenarios;
  const isIt = ({ step, notes }) =>
    invariants ? notes.some(({ reason }) => reason === name) : step === steps.length;
  assert.ok(failures.some(isIt), `${file} fails for another reason`);
}

/** A difference is named after the patch that makes it. */
function checkDifference(file) {
  uasim(0, "run", file);
  uasim(1, "run", file, "--spec", basename(file, ".yaml"));
}

/** Shards merge into the findings that they hold. */
function checkShards(folder) {
  const held = pathsIn(folder).flatMap((shard) =>
    readdirSync(shard).filter((name) => name.endsWith(".yaml")),
  );
  const out = mkdtempSync(join(tmpdir(), "uasim-released-"));
  try {
    const { findings } = uasim(1, "merge", folder, "--out", out);
    assert.deepEqual(new Set(findings.map(({ file }) => basename(file))), new Set(held));
  } finally {
    rmSync(out, { recursive: true });
  }
}

const releases = pathsIn(process.argv[2]).filter((path) => !path.endsWith(".md"));
assert.notDeepEqual(releases, [], "there is no release to check");
for (const release of releases) {
  for (const file of pathsIn(join(release, "failing"))) checkFailing(file);
  for (const file of pathsIn(join(release, "diffs"))) checkDifference(file);
  checkShards(join(release, "shards"));
  console.log(`The files of ${basename(release)} still open`);
}
