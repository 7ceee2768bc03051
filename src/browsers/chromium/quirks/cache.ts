import { entries } from "./cache/entries.ts";
import { explanations } from "./cache/explanations.ts";
import { freshness } from "./cache/freshness.ts";
import { headers } from "./cache/headers.ts";
import { keys } from "./cache/keys.ts";
import { memory } from "./cache/memory.ts";
import { modes } from "./cache/modes.ts";
import { opening } from "./cache/opening.ts";
import { ranges } from "./cache/ranges.ts";
import { resumption } from "./cache/resumption.ts";
import { revalidation } from "./cache/revalidation.ts";
import { combine } from "./combine.ts";

export const cache = combine([
  keys,
  headers,
  modes,
  freshness,
  entries,
  resumption,
  ranges,
  opening,
  revalidation,
  memory,
  explanations,
]);
