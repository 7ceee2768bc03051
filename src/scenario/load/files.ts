import { isUtf8 } from "node:buffer";
import { closeSync, openSync, readdirSync, readSync, statSync } from "node:fs";
import { join, posix, resolve } from "node:path";
import { BadInput, fileFault, type Place, quote } from "../bad-input.ts";
import { limits } from "../limits.ts";
import type { Body, RouteResponse } from "../types.ts";
import { decodeSource, type SourceText } from "./source-text.ts";

/** Reads a file, a pipe or a device, but never much more than `limit` bytes of it. */
export function readLimited(path: string, limit: number, place?: Place): Buffer {
  const chunks: Buffer[] = [];
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    for (let total = 0; total <= limit; ) {
      const chunk = Buffer.allocUnsafe(65536);
      const length = readSync(descriptor, chunk);
      if (length === 0) return Buffer.concat(chunks);
      chunks.push(chunk.subarray(0, length));
      total += length;
    }
    throw new Error(`it is past the limit of ${limit} bytes`);
  } catch (error) {
    throw new BadInput(`cannot read ${quote(path)}: ${fileFault(error)}`, place);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Reads a text file of the user's, in any of the encodings that editors save. */
export function readSource(file: string, place?: Place): SourceText {
  return decodeSource(file, readLimited(file, limits.fileBytes, place));
}

/** The absolute path of a folder that can be read. */
export function checkFolder(path: string, place?: Place): string {
  try {
    readdirSync(path);
    return resolve(path);
  } catch (error) {
    const isFile = (error as NodeJS.ErrnoException).code === "ENOTDIR";
    throw new BadInput(
      `cannot serve ${quote(path)}: ${isFile ? "it is not a folder" : fileFault(error)}`,
      place,
    );
  }
}

/** The name, inside its folder, of a single-page app's page. `true` stands for `index.html`. */
export function checkFallback(folder: string, fallback: string | true, place?: Place): string {
  const name = fallback === true ? "index.html" : posix.join("/", fallback.replaceAll("\\", "/")).slice(1);
  if (statSync(join(folder, name), { throwIfNoEntry: false })?.isFile()) return name;
  throw new BadInput(`the fallback ${quote(name)} is not a file in ${quote(folder)}`, place);
}

/** The response that serves a folder which a flag or an option names. */
export function readFolderOption(
  dir: string,
  fallback?: string | boolean,
): Pick<RouteResponse, "dir" | "fallback"> {
  const folder = checkFolder(dir);
  return fallback ? { dir: folder, fallback: checkFallback(folder, fallback) } : { dir: folder };
}

/** The body files of one scenario file. Each is read once, and all share one limit. */
export class BodyFiles {
  readonly #directory: string;
  readonly #bodies = new Map<string, Body>();
  #room: number = limits.bodyBytes;

  constructor(directory: string) {
    this.#directory = directory;
  }

  /** A path in the scenario file, made absolute. */
  locate(file: string): string {
    return resolve(this.#directory, file.replaceAll("\\", "/"));
  }

  read(file: string, place: Place | undefined): Body {
    const path = this.locate(file);
    let body = this.#bodies.get(path);
    if (body === undefined) {
      const bytes = readLimited(path, this.#room, place);
      this.#room -= bytes.length;
      body = isUtf8(bytes) ? bytes.toString() : { base64: bytes.toString("base64") };
      this.#bodies.set(path, body);
    }
    return body;
  }
}
