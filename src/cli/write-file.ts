import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { BadInput, fileFault, quote } from "../scenario/bad-input.ts";

/** Writes a file whole or not at all, replacing what was there. */
export function replaceFile(path: string, content: string): void {
  const draft = join(dirname(path), `.${basename(path)}.${process.pid}.tmp`);
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(draft, content, { flush: true });
    renameSync(draft, path);
  } catch (error) {
    if (existsSync(draft)) rmSync(draft);
    throw new BadInput(`cannot write ${quote(path)}: ${fileFault(error)}`);
  }
}

/** Whether writing `content` to `path` would lose nothing. */
export function isFreeFor(path: string, content: string): boolean {
  try {
    return readFileSync(path, "utf8") === content;
  } catch {
    return !existsSync(path);
  }
}

/** Writes to `path`, or to `name-2.ext` and so on if another file is there, and returns the path used. */
export function writeNewFile(path: string, content: string): string {
  const extension = extname(path);
  let free = path;
  for (let n = 2; !isFreeFor(free, content); n++)
    free = `${path.slice(0, path.length - extension.length)}-${n}${extension}`;
  replaceFile(free, content);
  return free;
}
