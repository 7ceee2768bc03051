import { getOrCreate } from "../infra/lists.ts";
import { livingAlgorithms } from "../model.ts";
import { type CodeIndex, codeOf, type Declaration, type Use, withHelpers } from "./code-index.ts";

const WIDTH = 100;

/** A list in braces: on one line if it fits, or else one item to a line. */
export function braces(before: string, items: readonly string[], after: string): string {
  const line = `${before}{ ${items.join(", ")} }${after}`;
  if (line.length <= WIDTH) return line;
  const indent = /^ */.exec(before)?.[0] ?? "";
  return [`${before}{`, ...items.map((item) => `${indent}  ${item},`), `${indent}}${after}`].join("\n");
}

/** Gives each declaration a name of its own: two files may each have a private `invalid`. */
export class Namer {
  readonly names = new Map<string, string>();
  readonly #taken = new Set(["definePatch"]);

  nameOf({ key, name }: Pick<Use, "key" | "name">): string {
    return getOrCreate(this.names, key, () => {
      let free = name;
      for (let n = 2; this.#taken.has(free); n++) free = `${name}${n}`;
      this.#taken.add(free);
      return free;
    });
  }
}

/** `names` has the local name of each key. */
export function importLines(imports: CodeIndex["imports"], names: ReadonlyMap<string, string>): string[] {
  const byModule = new Map<string, string[]>();
  for (const [key, local] of [...names].sort(([, a], [, b]) => a.localeCompare(b, "en"))) {
    const imported = imports[key];
    if (imported === undefined) continue;
    const { from, name, isType } = imported;
    getOrCreate(byModule, from, () => []).push(
      `${isType ? "type " : ""}${name}${local === name ? "" : ` as ${local}`}`,
    );
  }
  return [...byModule].map(([from, items]) => braces("import ", items, ` from "${from}";`));
}

export function linkLines(name: string | undefined): string {
  const { spec, steps, omits } = livingAlgorithms[name ?? ""] ?? {};
  return (
    (spec ? `// ${spec}${steps ? `, step${/[-,]/.test(steps) ? "s" : ""} ${steps}` : ""}\n` : "") +
    (omits ? `// Not modelled: ${omits}\n` : "")
  );
}

/** The text of a patch that replaces each algorithm with a copy of itself. */
export function ejectAlgorithms(index: CodeIndex, names: readonly string[], id: string): string {
  const namer = new Namer();
  const chosen = new Map(names.map((name) => [index.algorithms[name]?.key ?? "", name]));
  for (const [key, name] of chosen) namer.nameOf({ key, name });
  const code = withHelpers(index.declarations, [...chosen.keys()]).map((key) => {
    const declaration = index.declarations[key] as Declaration;
    return linkLines(chosen.get(key)) + declaration.comment + codeOf(declaration, (use) => namer.nameOf(use));
  });
  const fingerprints = names.map((name) => `${name}: "${index.algorithms[name]?.fingerprint}"`);
  return `${[
    'import { definePatch } from "uasim";',
    ...importLines(index.imports, namer.names),
    "",
    "export default definePatch({",
    `  id: ${JSON.stringify(id)},`,
    `  summary: "A change to ${names.length > 3 ? `${names.length} algorithms` : names.join(", ")}",`,
    braces("  algorithms: () => (", names, "),"),
    braces("  ejectedFrom: ", fingerprints, ","),
    "});",
    "",
    code.join("\n\n"),
  ].join("\n")}\n`;
}
