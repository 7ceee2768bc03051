import { readdirSync, readFileSync } from "node:fs";
import { pageScript } from "../../browsers/page-script.ts";
import { builtOrMade } from "../../package/built.ts";

/** From src and from dist alike. */
const RESOURCES = new URL("../../../src/wpt/export/resources/", import.meta.url);

/** The build keeps the script's text, since the command's bundle has it without its layout. */
export const pageScriptFile = new URL("./page-script.json", import.meta.url);

export const loadPageScript: () => Promise<string> = builtOrMade(pageScriptFile, async () =>
  String(pageScript),
);

/** The files that every exported test needs, by their paths from the test's folder. */
export async function supportFiles(): Promise<Map<string, string>> {
  const names = readdirSync(RESOURCES).filter((name) => /\.(js|py)$/.test(name));
  const lead = "// Carries out a scenario's steps in a document. See scenario-helper.sub.js.";
  return new Map([
    ["resources/page-script.js", `${lead}\n\n${await loadPageScript()}\n`],
    ...names.map((name): [string, string] => [
      `resources/${name}`,
      readFileSync(new URL(name, RESOURCES), "utf8"),
    ]),
  ]);
}
