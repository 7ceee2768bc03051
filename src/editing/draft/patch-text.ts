import { withHelpers } from "../code-index.ts";
import { braces, importLines, linkLines } from "../eject.ts";
import { freeReferences } from "../references.ts";
import { freeNames } from "../translate/names.ts";
import { withDeclarationsMended } from "./finish.ts";
import { digest, essenceOf, withoutHoles } from "./holes.ts";
import { block, parseCode } from "./syntax.ts";
import type { Workspace } from "./workspace.ts";

/** All that a patch has beside its copies of our code. Each value is code. */
export class PatchParts {
  readonly declarations: Record<string, string[]> = {};
  readonly constants: Record<string, string> = {};
  readonly adds = {
    constants: {} as Record<string, string>,
    enumerations: {} as Record<string, string>,
    requestOptions: {} as Record<string, string>,
  };
  /** New top-level functions, by name. */
  readonly algorithms = new Map<string, string>();
  /** Holes that stand for whole changes, not for steps. */
  readonly holes: string[] = [];
  readonly samples: Record<string, string> = {};
}

const OWN_CODE = "// Your own imports, declarations and helpers go below this line, and are kept.";
const sealLine = /^\/\/ Drafted .*\((\w+)\)\n/m;
const bookend = /\/\*(<\d+|\d+>)\*\//g;

/** What the editor has put at the end of a draft. */
export function ownCodeIn(previous: string): string {
  return withoutHoles(previous.split(OWN_CODE)[1] ?? "").trim();
}

/** Of all in a draft that is not the editor's to change. */
function sealOf(text: string): string {
  const drafted = withoutHoles(text.split(OWN_CODE)[0] ?? "").replace(
    /^import \{[^}]*\} from "uasim\/model";?$/m,
    "",
  );
  const code = essenceOf(drafted.replace(bookend, ""));
  return digest(code) + digest(`${code}.`);
}

export function isEditedOutsideHoles(previous: string): boolean {
  return previous.trim() !== "" && sealLine.exec(previous)?.[1] !== sealOf(previous);
}

function objectOf(lead: string, members: readonly string[]): string[] {
  if (members.length === 0) return [];
  const line = `${lead}{ ${members.join(", ")} }`;
  return [
    line.length <= 100 && !line.includes("\n")
      ? line
      : lead + block(members.map((member) => `${member},`).join("\n")),
  ];
}

const membersOf = (record: Readonly<Record<string, string>>): string[] =>
  Object.entries(record).map(
    ([name, value]) => `${/^\w+$/.test(name) ? name : JSON.stringify(name)}: ${value}`,
  );

/** The declarations that the file must have: those that lead to an edit, and the private ones that they use. */
function copiedKeys(workspace: Workspace): { entries: string[]; all: string[] } {
  const needed = [...workspace.withUsers(workspace.edited.keys())].filter((key) =>
    workspace.isPatchable(key),
  );
  const entries = needed.filter((key) => workspace.entryOf(key));
  return { entries, all: [...entries, ...needed.filter((key) => !entries.includes(key))] };
}

function algorithmsField(replacements: readonly string[], holes: readonly string[]): string[] {
  if (holes.length === 0)
    return replacements.length > 0 ? [braces("algorithms: () => (", replacements, ")")] : [];
  return [`algorithms: (base) => (${block([...replacements.map((one) => `${one},`), ...holes].join("\n"))})`];
}

export interface PatchText {
  readonly id: string;
  readonly summary: string;
  readonly workspace: Workspace;
  readonly parts: PatchParts;
  /** The editor's code: that of the holes, and that at the end. */
  readonly fills: string;
  readonly ownCode: string;
  /** The way to import each name of `uasim/model`. */
  readonly exports: Readonly<Record<string, string>>;
}

/** The file, with its holes not yet filled, and with bookends. */
export function patchText({ id, summary, workspace, parts, fills, ownCode, exports }: PatchText): string {
  const { index, namer } = workspace;
  const { entries, all } = copiedKeys(workspace);
  const texts = new Map<string, string>();
  const used = new Set<string>();
  const use = (code: string) => {
    for (const statement of parseCode(code).statements)
      for (const { name } of freeReferences(statement)) used.add(name);
  };
  for (const code of parts.algorithms.values()) use(code);
  const members = [parts.constants, ...Object.values(parts.adds)].flatMap((record) => Object.values(record));
  for (const name of freeNames(
    [
      fills,
      ownCode,
      ...members,
      ...Object.values(parts.declarations)
        .flat()
        .map((member) => member.replace(/^\w+/, "")),
    ].join("\n"),
  ))
    used.add(name);
  const copy = (key: string): void => {
    texts.set(key, withDeclarationsMended(workspace.textOf(key), fills));
    use(texts.get(key) as string);
  };
  all.forEach(copy);
  // A private helper is copied only while some code still names it.
  for (let count = 0; count < texts.size; ) {
    count = texts.size;
    for (const [key, name] of namer.names)
      if (used.has(name) && key in index.declarations && !texts.has(key) && !workspace.entryOf(key))
        copy(key);
  }
  const order = withHelpers({ ...index.declarations, ...index.shared }, entries);
  const keys = [...new Set([...order, ...texts.keys()])].filter((key) => texts.has(key));
  const declared = new Set([
    ...keys.map((key) => workspace.nameOf(key)),
    ...parts.algorithms.keys(),
    ...(ownCode.match(/(?<=(function\*?|const|let|class|type|interface) )\w+/g) ?? []),
    ...freeNames(ownCode.match(/^import [^;]*/gm)?.join() ?? ""),
  ]);
  const imports = { ...index.imports };
  const names = new Map(
    [...namer.names].filter(([key, name]) => key in imports && used.has(name) && !declared.has(name)),
  );
  for (const name of used) {
    if (!Object.hasOwn(exports, name) || declared.has(name) || [...names.values()].includes(name)) continue;
    imports[name] = { from: "uasim/model", name, isType: exports[name] !== name };
    names.set(name, name);
  }
  const entryNames = entries.map((key) => workspace.entryOf(key) as string);
  const replacements = entries.map((key, at) =>
    workspace.nameOf(key) === entryNames[at]
      ? `${entryNames[at]}`
      : `${entryNames[at]}: ${workspace.nameOf(key)}`,
  );
  const adds = [
    ...objectOf("algorithms: ", [...parts.algorithms.keys()]),
    ...Object.entries(parts.adds).flatMap(([name, record]) => objectOf(`${name}: `, membersOf(record))),
  ];
  const interfaces = Object.entries(parts.declarations).map(
    ([name, lines]) => `interface ${name} ${block(lines.join("\n"))}`,
  );
  const fields = [
    `id: ${JSON.stringify(id)}`,
    `summary: ${JSON.stringify(summary)}`,
    ...objectOf("constants: ", membersOf(parts.constants)),
    ...objectOf("adds: ", adds),
    ...algorithmsField(replacements, parts.holes),
    ...objectOf(
      "ejectedFrom: ",
      entryNames.map((name) => `${name}: "${index.algorithms[name]?.fingerprint}"`),
    ),
    ...objectOf("samples: ", membersOf(parts.samples)),
  ];
  const copies = keys.map((key) => {
    const link = linkLines(workspace.entryOf(key)).replace(/, steps? [\d., -]+$/m, (range) =>
      workspace.edited.has(key) ? "" : range,
    );
    return link + workspace.declaration(key)?.comment + texts.get(key);
  });
  const body = [
    ['import { definePatch } from "uasim";', ...importLines(imports, names)].join("\n"),
    ...(interfaces.length > 0 ? [`declare module "uasim/model" ${block(interfaces.join("\n"))}`] : []),
    `export default definePatch(${block(fields.map((field) => `${field},`).join("\n"))});`,
    ...copies,
    ...[...parts.algorithms.values()].map((code) => withDeclarationsMended(code, fills)),
    `${OWN_CODE}\n${ownCode && `${ownCode}\n`}`,
  ].join("\n\n");
  return `// Drafted from the prose. The next draft keeps what you write in its holes and at its end. (${sealOf(body)})\n${body}`;
}

/** A file without its bookends, and the lines that each tag's enclosed. */
export function readBookends(text: string): {
  text: string;
  lines: Map<number, { first: number; last: number }>;
} {
  const lines = new Map<number, { first: number; last: number }>();
  for (const [index, line] of text.split("\n").entries()) {
    for (const [, end = ""] of line.matchAll(bookend)) {
      const tag = Number(end.replace(/[<>]/, ""));
      lines.set(tag, { first: lines.get(tag)?.first ?? index + 1, last: index + 1 });
    }
  }
  return { text: text.replace(bookend, ""), lines };
}
