/** Reads jsdom from node_modules. The build puts the bundle of the same files in this module's place. */
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import vm from "node:vm";
import type { AnyFunction } from "../realm/realm.ts";
import { changedSource, parameters } from "./changes.ts";

const entry = createRequire(import.meta.url).resolve("jsdom");

/** The function that runs one of jsdom's files, if there is one at that path under lib/. */
export function definitionOf(path: string): AnyFunction | undefined {
  const filename = join(dirname(entry), path);
  if (!existsSync(filename)) return undefined;
  const source = changedSource(path, readFileSync(filename, "utf8"));
  return vm.compileFunction(source, [...parameters], { filename }) as AnyFunction;
}

export const requirePackage: (name: string) => unknown = createRequire(entry);
