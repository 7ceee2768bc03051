import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  lstatSync,
  openSync,
  readSync,
  realpathSync,
  statSync,
} from "node:fs";
import { dirname, resolve } from "node:path";
import { SIGNATURE } from "../report/markup.ts";
import { BadInput, fileFault, quote } from "../scenario/bad-input.ts";

function isEmptyOrOurs(path: string): boolean {
  const head = Buffer.alloc(200);
  const file = openSync(path, "r");
  try {
    const length = readSync(file, head);
    return length === 0 || head.toString("utf8", 0, length).split(/\r?\n/)[1] === SIGNATURE;
  } finally {
    closeSync(file);
  }
}

function nearestFolder(path: string): string {
  return existsSync(dirname(path)) ? dirname(path) : nearestFolder(dirname(path));
}

function checkedTarget(path: string): string {
  const isTaken = lstatSync(path, { throwIfNoEntry: false }) !== undefined;
  const target = isTaken ? realpathSync(path) : resolve(path);
  if (isTaken) {
    const stats = statSync(target);
    if (!stats.isFile())
      throw new Error(stats.isDirectory() ? "it is a folder" : "it is not an ordinary file");
    if (!isEmptyOrOurs(target))
      throw new Error("a file that is not a uasim report is there; move it, or choose another name");
  }
  accessSync(nearestFolder(target), constants.W_OK);
  return target;
}

/** The file that a report's path leads to. Only an empty file or an earlier report may be there already. */
export function reportTarget(flag: string, path: string): string {
  if (path === "" || /[\\/]$/.test(path)) throw new BadInput(`${flag} needs the name of a file`);
  try {
    return checkedTarget(path);
  } catch (error) {
    throw new BadInput(`${flag}: cannot write ${quote(path)}: ${fileFault(error)}`);
  }
}
