// node bench/versus.js OTHER [--cases N] [--spec PATCH]
// Compares `uasim fuzz` in this checkout with the same command in another built checkout, by processor time.
import { execFile } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs, promisify } from "node:util";
import { printTable, whole } from "./measure.js";

const options = { cases: { type: "string", default: "10000" }, spec: { type: "string" } };
const { values, positionals } = parseArgs({ allowPositionals: true, options });
const cases = Number(values.cases);
if (positionals.length !== 1 || !(cases >= 10)) {
  console.error("usage: node bench/versus.js OTHER [--cases N] [--spec PATCH], with N of 10 or more");
  process.exit(2);
}
const checkouts = [fileURLToPath(new URL("..", import.meta.url)), resolve(positionals[0])];
const cwd = mkdtempSync(join(tmpdir(), "uasim-versus-"));

/** Processor seconds of the command and its worker. Node cannot ask for those of a child, and the shell can. */
async function seconds(checkout, runs) {
  const fuzz = ["fuzz", "--seed", "1", "--jobs", "1", "--runs", String(runs)];
  const command = [process.execPath, join(checkout, "dist/cli/main.js"), ...fuzz];
  if (values.spec) command.push("--spec", values.spec);
  const { stdout } = await promisify(execFile)("sh", ["-c", '"$@" >&2 && times', "sh", ...command], { cwd });
  const times = [...stdout.matchAll(/(\d+)m([\d.]+)s/g)];
  return times.reduce((sum, [, minutes, rest]) => sum + 60 * Number(minutes) + Number(rest), 0);
}

/** Both run at once, so that whatever else the machine is doing slows them alike. */
const both = (runs) => Promise.all(checkouts.map((checkout) => seconds(checkout, runs)));

try {
  await both(10);
  const [short, long] = [await both(cases), await both(3 * cases)];
  const row = (name, [here, there]) => [name, whole(here), whole(there), (here / there).toFixed(2)];
  printTable(
    ["Cases a second", "Here", "There", "Ratio"],
    [
      row(
        `The first ${whole(cases)}`,
        short.map((time) => cases / time),
      ),
      row(
        `The next ${whole(2 * cases)}`,
        long.map((time, index) => (2 * cases) / (time - short[index])),
      ),
    ],
  );
} finally {
  rmSync(cwd, { recursive: true });
}
