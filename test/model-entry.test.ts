import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import * as model from "../src/model-entry.ts";

it("uasim/model lists its exports by name", () => {
  expect(readFileSync("src/model-entry.ts", "utf8")).not.toContain("export *");
});

// Patch files import these names, so one that goes breaks them, and one that comes is promised from then on.
it("uasim/model exports what it has promised, and no more", async () => {
  await expect(`${Object.keys(model).sort().join("\n")}\n`).toMatchFileSnapshot("model-entry.txt");
});
