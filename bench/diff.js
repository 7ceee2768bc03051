// How soon `uasim diff` finds each built-in patch and each edit, and how small it gets them. After a build:
//   node bench/diff.js [WORD]
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { edits } from "./diff-edits.js";

const folder = mkdtempSync(join(tmpdir(), "uasim-"));
const uasim = (...args) =>
  JSON.parse(spawnSync(process.execPath, ["dist/cli/main.js", ...args, "--json"]).stdout);

function patchFile([name, algorithm, old, now]) {
  const { code } = uasim("eject", algorithm);
  if (!code.includes(old)) throw new Error(`${name}: ${algorithm} no longer has ${old}`);
  const file = join(folder, `${name}.ts`);
  writeFileSync(
    file,
    code.replace(old, () => now),
  );
  return file;
}

function measure(name, head) {
  const out = join(folder, name);
  const start = performance.now();
  const { runs, findings } = uasim("diff", "--head", head, "--bail", "--time", "30s", "--out", out);
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  const isTest = () =>
    uasim("run", out).ok && uasim("run", out, "--spec", head).scenarios.every(({ ok }) => !ok);
  const found = findings.map(({ id, steps }) => `${id} (${steps} steps)`).join(", ");
  console.log(
    `${name}\t${seconds} s\t${runs} cases\t${found || "MISSED"}${found && !isTest() ? "\tNO REGRESSION TEST" : ""}`,
  );
}

const [word = ""] = process.argv.slice(2);
for (const { id } of uasim("patches").patches) if (id.includes(word)) measure(id, id);
for (const edit of edits) if (edit[0].includes(word)) measure(edit[0], patchFile(edit));
rmSync(folder, { recursive: true });
