import { readFileSync } from "node:fs";
import { URL } from "node:url";

/** If this Node.js is too old to run pages, says so, and which versions are not. */
export function nodeVersionFault(): string | undefined {
  if (process.features.require_module) return undefined;
  const { engines } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  return `jsdom, which runs pages, cannot be loaded by Node.js ${process.versions.node}; uasim needs Node.js ${engines.node}, with require() of ES modules left on`;
}
