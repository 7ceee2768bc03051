import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, extname, join, resolve } from "node:path";
import vm from "node:vm";

export interface LoaderOptions {
  /** Names that jsdom's code sees in place of Node's globals. */
  globals: Record<string, unknown>;
  /** Exports to use in place of a file's, by its path under lib/. */
  replaced: Record<string, unknown>;
  /** Code to run at the end of a file, which can reach what the file keeps private. */
  appended: Record<string, string>;
}

/**
 * Loads a private copy of jsdom's own files, so that our hooks never reach another user of jsdom in
 * this process, and jsdom never reaches Node's timers, promises or sockets. Its dependencies are shared.
 */
export function createJsdomLoader(options: LoaderOptions): (path: string) => unknown {
  const entry = createRequire(import.meta.url).resolve("jsdom");
  const root = dirname(entry);
  const nodeRequire = createRequire(entry);
  const byFile = <Value>(table: Record<string, Value>) =>
    new Map(Object.entries(table).map(([path, value]) => [join(root, path), value]));
  const modules = new Map([...byFile(options.replaced)].map(([file, exports]) => [file, { exports }]));
  const appended = byFile(options.appended);
  const parameters = ["exports", "require", "module", "__dirname", ...Object.keys(options.globals)];

  function requireFrom(folder: string, name: string): unknown {
    // With canvas installed, jsdom would decode images by itself.
    if (name === "canvas") throw new Error("Pages have no canvas");
    if (!name.startsWith(".")) return nodeRequire(name);
    const path = resolve(folder, name);
    if (extname(path) === ".json") return nodeRequire(path);
    const guess = path.endsWith(".js") ? path : `${path}.js`;
    return (modules.get(guess) ?? load(nodeRequire.resolve(path))).exports;
  }

  function load(file: string): { exports: unknown } {
    const known = modules.get(file);
    if (known !== undefined) return known;
    const module = { exports: {} };
    modules.set(file, module);
    const source = `${readFileSync(file, "utf8")}\n${appended.get(file) ?? ""}`;
    const folder = dirname(file);
    const require = (name: string) => requireFrom(folder, name);
    const body = vm.compileFunction(source, parameters, { filename: file });
    body.call(module.exports, module.exports, require, module, folder, ...Object.values(options.globals));
    return module;
  }

  return (path) => requireFrom(root, `./${path}`);
}
