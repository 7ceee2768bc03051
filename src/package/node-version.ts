import { readFileSync } from "node:fs";
import { URL } from "node:url";

/** If `error` shows that this Node.js is too old for a dependency, says so, and which versions are not. */
export function nodeVersionFault(error: unknown): string | undefined {
  if ((error as NodeJS.ErrnoException | null)?.code !== "ERR_REQUIRE_ESM") return undefined;
  const { engines } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  return `jsdom, which runs pages, cannot be loaded by Node.js ${process.versions.node}; uasim needs Node.js ${engines.node}, with require() of ES modules left on`;
}
