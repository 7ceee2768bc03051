import { createRequire } from "node:module";
import { dirname, posix } from "node:path";
import { parameters } from "./changes.ts";
import { definitionOf, requirePackage } from "./files.ts";

export interface LoaderOptions {
  /** What jsdom's code sees in place of Node's globals. */
  globals: Partial<Record<(typeof parameters)[number], unknown>>;
  /** Exports to use in place of a package's, by its name, or a file's, by its path under lib/. */
  replaced: Record<string, unknown>;
}

/**
 * Loads a private copy of jsdom's own files, so that our hooks never reach another user of jsdom in
 * this process, and jsdom never reaches Node's timers, promises or sockets.
 */
export function createJsdomLoader({ globals, replaced }: LoaderOptions): (path: string) => unknown {
  const root = dirname(createRequire(import.meta.url).resolve("jsdom"));
  const modules = new Map(Object.entries(replaced).map(([path, exports]) => [path, { exports }]));

  function requireFrom(folder: string, name: string): unknown {
    // With canvas installed, jsdom would decode images by itself.
    if (name === "canvas") throw new Error("Pages have no canvas");
    if (!name.startsWith(".")) return replaced[name] ?? requirePackage(name);
    const path = posix.join(folder, name).replace(/\.js$/, "");
    const module = load(`${path}.js`) ?? load(`${path}/index.js`);
    if (module === undefined) throw new Error(`jsdom has no file ${path}`);
    return module.exports;
  }

  function load(path: string): { exports: unknown } | undefined {
    const known = modules.get(path);
    const define = known ? undefined : definitionOf(path);
    if (define === undefined) return known;
    const module = { exports: {} };
    modules.set(path, module);
    const folder = posix.dirname(path);
    const require = (name: string) => requireFrom(folder, name);
    const given = { ...globals, exports: module.exports, require, module, __dirname: `${root}/${folder}` };
    define.call(module.exports, ...parameters.map((name) => given[name]));
    return module;
  }

  return (path) => requireFrom(".", `./${path}`);
}
