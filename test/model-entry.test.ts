import { expect, it } from "vitest";
import * as model from "../src/model-entry.ts";

// Patch files import these names, so one that goes breaks them, and one that comes is promised from then on.
it("uasim/model exports what it has promised, and no more", async () => {
  await expect(`${Object.keys(model).sort().join("\n")}\n`).toMatchFileSnapshot("model-entry.txt");
});
