import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { URL } from "node:url";
import type { Node } from "@babel/types";
import { getOrCreate } from "../infra/lists.ts";
import { livingAlgorithms } from "../model.ts";
import {
  type CodeIndex,
  type Declaration,
  type IndexedAlgorithm,
  type IndexedCode,
  type LinkPlace,
  type SharedDeclaration,
  withHelpers,
} from "./code-index.ts";
import { freeReferences } from "./references.ts";
import { type Link, SourceModule, type TopLevel } from "./source-module.ts";
import { readStepMarks } from "./specs/step-marks.ts";

const keyOf = ({ file, name }: Link): string => `${file}#${name}`;

/** A declaration's text, without its comments or anything else that a formatter decides. */
function essence({ text, comments }: SourceModule, { start, end }: Node): string {
  let code = text.slice(0, end ?? 0);
  for (const comment of comments.toReversed()) {
    if ((comment.start ?? 0) >= (start ?? 0)) code = code.slice(0, comment.start) + code.slice(comment.end);
  }
  return code.slice(start ?? 0).replace(/,(?=\s*[)\]}>])|\s+/g, "");
}

class Indexer {
  readonly declarations: Record<string, Declaration> = {};
  readonly shared: Record<string, Declaration> = {};
  readonly imports: Record<string, CodeIndex["imports"][string]> = {};
  readonly #root: URL;
  readonly #modules = new Map<string, SourceModule>();
  readonly #essences = new Map<string, string>();
  readonly #public: Set<string>;

  constructor(root: URL) {
    this.#root = root;
    this.#public = new Set(this.exportsOf("model-entry.ts").map(keyOf));
  }

  exportsOf(file: string): Link[] {
    const { declarations, reExports, wholeExports } = this.#module(file);
    const own = [...declarations]
      .filter(([, { isExported }]) => isExported)
      .map(([name]) => ({ file, name }));
    return [...own, ...reExports, ...wholeExports.flatMap((other) => this.exportsOf(other))];
  }

  algorithm(link: Link): IndexedAlgorithm {
    const key = this.#add(link);
    const code = withHelpers(this.declarations, [key]).map((part) => this.#essences.get(part));
    return {
      key,
      source: `src/${link.file}:${this.#topLevel(link).node.loc?.start.line}`,
      fingerprint: createHash("sha256").update(code.join("\n")).digest("hex").slice(0, 8),
    };
  }

  /** The key of the top-level declaration that holds a line, or else of the next one. */
  keyAt(file: string, line: number): string {
    const [name = ""] =
      [...this.#module(file).declarations].find(([, { node }]) => (node.loc?.end.line ?? 0) >= line) ?? [];
    return keyOf({ file, name });
  }

  #module(file: string): SourceModule {
    return getOrCreate(this.#modules, file, () => new SourceModule(this.#root, file));
  }

  #topLevel(link: Link): TopLevel {
    const found = this.#module(link.file).declarations.get(link.name);
    if (found === undefined) throw new Error(`There is no declaration of ${keyOf(link)}`);
    return found;
  }

  #add(link: Link): string {
    const key = keyOf(link);
    if (key in this.imports || key in this.declarations) return key;
    if (!link.file.endsWith(".ts")) {
      this.imports[key] = { from: link.file, name: link.name, isType: false };
    } else if (this.#public.has(key)) {
      const { type } = this.#topLevel(link).node;
      this.imports[key] = { from: "uasim/model", name: link.name, isType: type.startsWith("TS") };
      if (type === "FunctionDeclaration") this.#copy(link, this.shared);
    } else {
      this.#copy(link, this.declarations);
    }
    return key;
  }

  #copy(link: Link, into: Record<string, Declaration>): void {
    const module = this.#module(link.file);
    const { node, comment: above } = this.#topLevel(link);
    const comment = above.replace(/^\/\/ https:.* left out: .*\n/gm, "");
    const parts: Declaration["parts"][number][] = [];
    into[keyOf(link)] = { comment, parts };
    this.#essences.set(keyOf(link), essence(module, node));
    let position = node.start ?? 0;
    for (const { name, start, isShorthand } of freeReferences(node)) {
      const target = module.declarations.has(name) ? { file: link.file, name } : module.imports.get(name);
      if (target === undefined) continue;
      parts.push(module.text.slice(position, start), { key: this.#add(target), name, isShorthand });
      position = start + name.length;
    }
    parts.push(module.text.slice(position, node.end ?? 0));
  }
}

/** Code that cites a spec without implementing the part that it cites. */
const onlyCites = /^(browsers|check|compare|editing|invariants|patches|report)\/|\/reasons\.ts$/;

function readSources(root: URL): [file: string, text: string][] {
  const files = readdirSync(root, { recursive: true, encoding: "utf8" }).map((file) =>
    file.replaceAll("\\", "/"),
  );
  return files
    .filter((name) => name.endsWith(".ts"))
    .sort()
    .map((file) => [file, readFileSync(new URL(file, root), "utf8")]);
}

function linksIn(sources: readonly [string, string][]): Record<string, LinkPlace[]> {
  const links: Record<string, LinkPlace[]> = {};
  for (const [file, text] of sources) {
    for (const [index, line] of text.split("\n").entries()) {
      const isHome = !onlyCites.test(file) && !line.includes(" left out: ");
      for (const [url] of line.matchAll(/https:\/\/[\w./-]+#[\w'?-]+/g))
        (links[url] ??= []).push({ place: `src/${file}:${index + 1}`, isHome });
    }
  }
  return links;
}

function markedIn(
  sources: readonly [string, string][],
  indexer: Indexer,
  entries: readonly [string, IndexedAlgorithm][],
): IndexedCode[] {
  const reach = entries.map(([name, { key }]) => ({ name, keys: withHelpers(indexer.declarations, [key]) }));
  return sources.flatMap(([file, text]) =>
    (onlyCites.test(file) ? [] : readStepMarks(`src/${file}`, text)).map((code) => {
      if (code.marks[0]?.steps === "") return { ...code, key: "" };
      const key = indexer.keyAt(file, code.line);
      const holders = reach.filter(({ keys }) => keys.includes(key)).map(({ name }) => name);
      return { ...code, key, holders };
    }),
  );
}

/** The layers that act for the browser. Those around them only look on. */
const acts = /^(agent|fetch|infra|navigables|page|service-workers|speculation|storage)\//;

function sharedIn(sources: readonly [string, string][], indexer: Indexer): Record<string, SharedDeclaration> {
  const counts = new Map<string, number>();
  const count = (file: string, name: string, by: number) =>
    counts.set(`${file} ${name}`, (counts.get(`${file} ${name}`) ?? 0) + by);
  const files = sources.filter(([file]) => acts.test(file));
  for (const [file, text] of files)
    for (const [call] of text.matchAll(/(?<![.\w])\w+(?=\()/g)) count(file, call, 1);
  for (const [key, { parts }] of Object.entries({ ...indexer.declarations, ...indexer.shared }))
    for (const part of parts) if (typeof part !== "string") count(key.replace(/#.*/, ""), part.name, -1);
  return Object.fromEntries(
    Object.entries(indexer.shared).map(([key, declaration]) => {
      const users = files.filter(([file]) => (counts.get(`${file} ${key.replace(/.*#/, "")}`) ?? 0) > 0);
      return [key, { ...declaration, fixedUsers: users.map(([file]) => `src/${file}`) }];
    }),
  );
}

const tableFiles = [
  "agent/workers.ts",
  ...["fetch", "navigables", "service-workers", "speculation", "storage"].map(
    (folder) => `${folder}/algorithms.ts`,
  ),
];

/** Reads the model's sources. An installed package has the result, and never calls this. */
export function buildCodeIndex(): CodeIndex {
  const root = new URL("../../src/", import.meta.url);
  const indexer = new Indexer(root);
  const links = tableFiles.flatMap((file) => indexer.exportsOf(file));
  const entries = Object.keys(livingAlgorithms).map((name): [string, IndexedAlgorithm] => {
    const link = links.find((candidate) => candidate.name === name);
    if (link === undefined) throw new Error(`The algorithm ${name} is in none of ${tableFiles.join(", ")}`);
    return [name, indexer.algorithm(link)];
  });
  const { declarations, imports } = indexer;
  const sources = readSources(root);
  const [algorithms, marked] = [Object.fromEntries(entries), markedIn(sources, indexer, entries)];
  return {
    algorithms,
    declarations,
    shared: sharedIn(sources, indexer),
    imports,
    links: linksIn(sources),
    marked,
  };
}
