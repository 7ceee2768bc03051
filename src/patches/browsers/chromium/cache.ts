import { authentication } from "./authentication.ts";
import { entries } from "./cache/entries.ts";
import { freshness } from "./cache/freshness.ts";
import { keys } from "./cache/keys.ts";
import { locks } from "./cache/locks.ts";
import { modes } from "./cache/modes.ts";
import { ranges } from "./cache/ranges.ts";
import { combine } from "./combine.ts";
import { connections } from "./connections.ts";
import { opaqueBlocking } from "./opaque-blocking.ts";
import { upgrades } from "./upgrades.ts";

export const cache = combine([
  upgrades,
  connections,
  authentication,
  opaqueBlocking,
  keys,
  modes,
  freshness,
  entries,
  ranges,
  locks,
]);
