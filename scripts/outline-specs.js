// Writes the outlines of the pinned specs: the names and anchors of their passages. Run it after a build,
// when a pin has moved:  node scripts/outline-specs.js CHECKOUT...
import { writeFileSync } from "node:fs";
import { Checkout } from "../dist/editing/specs/checkout.js";
import { readPassages } from "../dist/editing/specs/passages.js";
import { formatOutline, outlineFile, pinnedSpecs } from "../dist/editing/specs/pinned.js";

for (const path of process.argv.slice(2)) {
  const checkout = new Checkout(path);
  const specs = pinnedSpecs.filter(({ commit }) => checkout.commit(commit));
  if (specs.length === 0) throw new Error(`${path} has none of the pinned commits`);
  for (const spec of specs) {
    writeFileSync(outlineFile(spec), formatOutline(readPassages(checkout.read(spec.commit, spec.file))));
    console.log(`${spec.title} at ${spec.commit}`);
  }
}
