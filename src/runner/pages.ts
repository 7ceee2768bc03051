// The DOM layer is slow to import, so it is loaded only once a scenario needs it. Runs are synchronous, so that comes first.
import { setImmediate } from "node:timers";
import { saveCodeCaches } from "../package/bundles.ts";
import { nodeVersionFault } from "../package/node-version.ts";
import type { PageOptions } from "../page/browser.ts";
import { BadInput } from "../scenario/bad-input.ts";
import type { Scenario } from "../scenario/types.ts";
import { needsPages, type Pages } from "../session/pages.ts";

let layer: typeof import("../page/index.ts") | undefined;

/** Throws `BadInput` if this Node.js is too old for it. */
export async function loadPages(): Promise<void> {
  if (layer !== undefined) return;
  const fault = nodeVersionFault();
  if (fault) throw new BadInput(fault);
  layer = await import("../page/index.ts");
  // By then the first run has called most of what the next will. A test runner's worker is killed, and has no exit.
  setImmediate(saveCodeCaches).unref();
}

export async function loadPagesFor(scenario: Scenario): Promise<void> {
  if (needsPages(scenario)) await loadPages();
}

/** The pages of one run. */
export function openPages(options?: PageOptions): Pages {
  if (layer === undefined) throw new Error("A run needs pages, and loadPages has not been called");
  return layer.createPages(options);
}

/** The pages of one run of a scenario, if it has markup or script. */
export function pagesFor(scenario: Scenario): Pages | undefined {
  return needsPages(scenario) ? openPages() : undefined;
}
