import { aliases } from "./cache/aliases.ts";
import { brokenBodies } from "./cache/broken-bodies.ts";
import { cacheClearing } from "./cache/clearing.ts";
import { freshness } from "./cache/freshness.ts";
import { keys } from "./cache/keys.ts";
import { memory } from "./cache/memory.ts";
import { modes } from "./cache/modes.ts";
import { ranges } from "./cache/ranges.ts";
import { revalidation } from "./cache/revalidation.ts";
import { storing } from "./cache/storing.ts";
import { validation } from "./cache/validation.ts";

export const cache = [
  keys,
  modes,
  freshness,
  validation,
  storing,
  brokenBodies,
  ranges,
  aliases,
  revalidation,
  memory,
  cacheClearing,
].flat();
