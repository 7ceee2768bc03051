import { entries } from "./cache/entries.ts";
import { freshness } from "./cache/freshness.ts";
import { keys } from "./cache/keys.ts";
import { locks } from "./cache/locks.ts";
import { modes } from "./cache/modes.ts";
import { ranges } from "./cache/ranges.ts";
import { resumption } from "./cache/resumption.ts";
import { revalidation } from "./cache/revalidation.ts";
import { combine } from "./combine.ts";

export const cache = combine([keys, modes, freshness, entries, resumption, ranges, locks, revalidation]);
