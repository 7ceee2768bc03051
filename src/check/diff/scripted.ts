import { importPages } from "../../runner/driver.ts";
import { needsPages } from "../../session/pages.ts";
import type { Hit } from "../campaign/search.ts";
import type { Models } from "./models.ts";

// Cases with scripts need jsdom, and cost tens of times as much as the others. So they start once the easy
// differences would have shown, and thin out when they have had their turn.
const FIRST = 400;
const THINNER_FROM = 1200;

export function isScripted(index: number): boolean {
  return index >= FIRST && index % (index < THINNER_FROM ? 8 : 64) === 0;
}

/** Gives the models their pages, if these cases or this hit need them. */
export async function loadPagesFor(models: Models, work: readonly number[] | Hit): Promise<void> {
  if ("scenario" in work ? needsPages(work.scenario) : work.some(isScripted))
    models.createPages ??= await importPages();
}
