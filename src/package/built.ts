import { existsSync, readFileSync } from "node:fs";

/** Gives a loader for JSON that the build writes. Where the sources are run as they are, `make` makes it on the spot. */
export function builtOrMade<Value>(file: URL, make: () => Promise<Value>): () => Promise<Value> {
  let loading: Promise<Value> | undefined;
  return () =>
    (loading ??= existsSync(file) ? Promise.resolve(JSON.parse(readFileSync(file, "utf8"))) : make());
}
