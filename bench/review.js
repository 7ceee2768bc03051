// Times `uasim review` on edits of one step to the pinned text of Fetch. After a build:
//   node bench/review.js CHECKOUT
// The checkout is only cloned. It needs the pin in its history.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { pinnedSpecs } from "../dist/editing/specs/pinned.js";
import { printTable } from "./measure.js";

const program = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
const [{ commit, file }] = pinnedSpecs;
const field = (name) => `<var>request</var>'s <a for=request>${name}</a>`;

/** Each is the anchor of an algorithm, and a step to go after its first. The last changes nothing, so no search ends early. */
const edits = {
  "Refuse to redirect a keepalive request": [
    "concept-http-redirect-fetch",
    `If ${field("keepalive")} is true, then return a <a>network error</a>.`,
  ],
  "Add a header to every request": [
    "concept-http-network-or-cache-fetch",
    `<a for="header list">Set</a> (\`<code>Sec-Timed</code>\`, \`<code>?1</code>\`) in ${field("header list")}.`,
  ],
  "Set a field to its own value": [
    "concept-main-fetch",
    `Set ${field("keepalive")} to ${field("keepalive")}.`,
  ],
};

if (process.argv.length !== 3) throw new Error("Give a checkout of whatwg/fetch");
const folder = mkdtempSync(join(tmpdir(), "uasim-"));
const checkout = join(folder, "fetch");
execFileSync("git", ["clone", "--quiet", "--shared", "--no-checkout", process.argv[2], checkout]);
execFileSync("git", ["-C", checkout, "checkout", "--quiet", commit]);
const source = readFileSync(join(checkout, file), "utf8");

const rows = Object.entries(edits).map(([name, [anchor, step]], index) => {
  const first = source.indexOf("<li>", source.indexOf(`id=${anchor}>`));
  const at = source.indexOf("<li>", first + 1);
  writeFileSync(join(checkout, file), `${source.slice(0, at)}<li><p>${step}\n\n ${source.slice(at)}`);
  const review = [program, "review", checkout, "--from", "HEAD", "--out", join(folder, `${index}`), "--json"];
  const timed = ["-c", 'TIMEFORMAT="%R %U %S"; time "$@"', "-", process.execPath, ...review];
  const { stdout, stderr } = spawnSync("bash", timed, { encoding: "utf8", maxBuffer: 2 ** 26 });
  const [wall, user, system] = stderr.trim().split("\n").at(-1).split(" ").map(Number);
  const { verdict, runs } = JSON.parse(stdout);
  return [name, verdict, runs.diff + runs.fuzz, `${wall.toFixed(1)} s`, `${(user + system).toFixed(1)} s`];
});
printTable(["Edit", "Verdict", "Cases", "Wall time", "Processor time"], rows);
rmSync(folder, { recursive: true });
