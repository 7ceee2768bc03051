// Brings the outlines of the pinned specs, and the step numbers in the source, to the pins. Run it after a build,
// when a pin has moved:  node scripts/outline-specs.js CHECKOUT...
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { readPassages } from "../dist/editing/prose/passages.js";
import { Checkout } from "../dist/editing/specs/checkout.js";
import { formatOutline, outlineFile, pinnedSpecs, readOutline } from "../dist/editing/specs/pinned.js";
import { describeMove, renumber } from "../dist/editing/specs/renumber.js";

const sources = readdirSync("src", { recursive: true, encoding: "utf8" })
  .filter((file) => file.endsWith(".ts"))
  .map((file) => `src/${file}`);

for (const path of process.argv.slice(2)) {
  const checkout = new Checkout(path);
  const specs = pinnedSpecs.filter(({ commit }) => checkout.commit(commit));
  if (specs.length === 0) throw new Error(`${path} has none of the pinned commits`);
  for (const spec of specs) {
    const move = {
      url: spec.url,
      old: readOutline(spec),
      now: readPassages(checkout.read(spec.commit, spec.file)),
    };
    for (const file of sources) {
      const before = readFileSync(file, "utf8");
      const after = renumber(before, move);
      if (after !== before) writeFileSync(file, after);
    }
    writeFileSync(outlineFile(spec), formatOutline(move.now));
    console.log([`${spec.title} at ${spec.commit}`, ...describeMove(move)].join("\n  "));
  }
}
