import { randomUUID } from "node:crypto";
import {
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, extname, join } from "node:path";
import { BadInput, fileFault, quote } from "../scenario/bad-input.ts";

/** Node's own `recursive` never returns where a folder that exists refuses a new one with ENOENT, as /proc does. */
function makeFolder(path: string): void {
  if (existsSync(path) || dirname(path) === path) return;
  makeFolder(dirname(path));
  try {
    mkdirSync(path);
  } catch (error) {
    if (!existsSync(path)) throw error;
  }
}

/** Writes the content beside `path`, for `publish` to give it that name, so that nobody sees a part of it. */
function withDraft<Result>(path: string, content: string, publish: (draft: string) => Result): Result {
  const draft = join(dirname(path), `.uasim-${randomUUID()}.tmp`);
  try {
    makeFolder(dirname(path));
    writeFileSync(draft, content, { flush: true });
    return publish(draft);
  } catch (error) {
    throw new BadInput(`cannot write ${quote(path)}: ${fileFault(error)}`);
  } finally {
    if (existsSync(draft)) rmSync(draft);
  }
}

/** Where there are no hard links, an empty file takes the name first. */
function moveToFreeName(draft: string, path: string): void {
  writeFileSync(path, "", { flag: "wx" });
  try {
    renameSync(draft, path);
  } catch (error) {
    rmSync(path);
    throw error;
  }
}

/** A link fails if its name is taken, which a rename does not. */
function takeName(draft: string, path: string): boolean {
  try {
    try {
      linkSync(draft, path);
    } catch {
      moveToFreeName(draft, path);
    }
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw error;
  }
}

function isTaken(path: string): boolean {
  try {
    return lstatSync(path) !== undefined;
  } catch {
    return false;
  }
}

/** False if something has that name, even if another process made it a moment ago. */
function createFile(path: string, content: string): boolean {
  return !isTaken(path) && withDraft(path, content, (draft) => takeName(draft, path));
}

/** Whether there is a file with just this content. */
export function holds(path: string, content: string): boolean {
  try {
    return statSync(path).size === Buffer.byteLength(content) && readFileSync(path, "utf8") === content;
  } catch {
    return false;
  }
}

/** Writes a file whole or not at all, replacing what was there. A symbolic link still leads to it. */
export function replaceFile(path: string, content: string): void {
  const target = existsSync(path) ? realpathSync(path) : path;
  withDraft(target, content, (draft) => renameSync(draft, target));
}

export interface WrittenFile {
  readonly path: string;
  /** False if the very same file was there already. */
  readonly isNew: boolean;
}

/** Writes to `path`, or to `name-2.ext` and so on if another file is there. */
export function writeNewFile(path: string, content: string, extension = extname(path)): WrittenFile {
  const stem = path.slice(0, path.length - extension.length);
  for (let n = 1; ; n++) {
    const candidate = n === 1 ? path : `${stem}-${n}${extension}`;
    const isNew = createFile(candidate, content);
    if (isNew || holds(candidate, content)) return { path: candidate, isNew };
  }
}

/** The content of files that must have just these paths. */
export type FileSet = ReadonlyMap<string, string>;

function inTheWay(path: string, advice: string): BadInput {
  return new BadInput(`${quote(path)} exists already, with other content; ${advice}`);
}

/** Throws `BadInput`, which ends with `advice`, if writing them would lose a file. */
export function checkRoomFor(files: FileSet, advice: string): void {
  for (const [path, content] of files)
    if (isTaken(path) && !holds(path, content)) throw inTheWay(path, advice);
}

/** Writes none of them if another file is in the way of one. */
export function writeFileSet(files: FileSet, advice: string): void {
  checkRoomFor(files, advice);
  for (const [path, content] of files)
    if (!createFile(path, content) && !holds(path, content)) throw inTheWay(path, advice);
}
