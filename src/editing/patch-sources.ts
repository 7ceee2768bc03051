import { types } from "node:util";
import type { Patch } from "../agent/patch.ts";
import { BadInput, type Place, quote } from "../scenario/bad-input.ts";
import type { SourceText } from "../scenario/load/source-text.ts";

/** The text of a patch's file and then of the files that it imports, by absolute path with forward slashes. */
export type Sources = ReadonlyMap<string, SourceText>;

/** The sources of each patch that came from a file. */
export const patchSources = new WeakMap<Patch, Sources>();

/** The sources of every patch file that has begun to load, the latest for each. */
export const allSources = new Map<string, SourceText>();

/** A whole line, without its indent. Compiling keeps lines but not columns. */
function placeOfLine(source: SourceText, line: number): Place {
  const lines = source.text.split("\n");
  const start = lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, 0);
  const text = lines[line - 1] ?? "";
  return source.place(start + Math.max(0, text.search(/\S/)), start + text.trimEnd().length);
}

/** The innermost frame of an error's stack that lies in one of the sources, and how deep it is. */
export function frameIn(error: unknown, sources: Sources): { depth: number; place: Place } | undefined {
  const frames = types.isNativeError(error) ? (error.stack ?? "").replaceAll("\\", "/").split("\n") : [];
  const found = frames.flatMap((frame, depth) => {
    const [, location = "", line] = /^\s+at (.*):(\d+):\d+\)?$/.exec(frame) ?? [];
    const source = [...sources].find(([path]) => location.endsWith(path))?.[1];
    return source ? { depth, place: placeOfLine(source, Number(line)) } : [];
  });
  // The stack can run out anywhere in the last round of a recursion. The round before stands at the call.
  return (frames[0]?.includes("Maximum call stack size") ? found[1] : undefined) ?? found[0];
}

/** Where a name is first used as a key or a method, or failing that, at all. */
export function placeOfName(sources: Sources | undefined, name: string): Place | undefined {
  const word = `(?<![\\w$.])${name.replace(/[^\w]/g, "\\$&")}(?![\\w$])`;
  for (const pattern of [`${word}(?=["']?\\s*[:(,}])`, word]) {
    for (const source of sources?.values() ?? []) {
      const start = source.text
        .replace(/^\s*(\/\/|\/?\*).*/gm, (text) => " ".repeat(text.length))
        .search(pattern);
      if (start >= 0) return source.place(start, start + name.length);
    }
  }
  return undefined;
}

/** For what was thrown outside any run, as from a timer or a promise, if a patch file threw it. */
export function blamePatchFile(error: unknown): BadInput | undefined {
  const place = frameIn(error, allSources)?.place;
  return place && new BadInput(`the patch ${quote(place.file)} threw ${String(error)}`, place);
}
