import { join } from "node:path";
import { expect } from "vitest";
import { loadCodeIndex } from "../../src/editing/code-index.ts";
import { ejectAlgorithms } from "../../src/editing/eject.ts";
import { scratch } from "./scratch.ts";

/** The path of a patch file that ejects these algorithms, with each [old, new] edit made once. */
export async function ejected(names, ...edits) {
  let code = ejectAlgorithms(await loadCodeIndex(), names, "mine");
  for (const [old, now] of edits) {
    expect(code).toMatch(old);
    code = code.replace(old, now);
  }
  return join(scratch({ "mine.ts": code }), "mine.ts");
}

/** The text of a patch file. `fields` begin on line 5. */
export const patchText = (fields, id = "mine") =>
  `import { definePatch } from "uasim";\nimport { AbortSource, refusal, WebException } from "uasim/model";\nexport default definePatch({\n  id: "${id}", summary: "",\n  ${fields}\n});\n`;

export const patchFile = (fields, id = "mine") =>
  join(scratch({ [`${id}.ts`]: patchText(fields, id) }), `${id}.ts`);
