import { importPages } from "../../scenario/driver.ts";
import { needsPages } from "../../scenario/pages.ts";
import type { Hit } from "../campaign/search.ts";
import type { Feature, GenerateOptions } from "../generate/index.ts";
import type { Models } from "./models.ts";

// Cases with scripts need jsdom, and cost tens of times as much as the others. So they start once the easy
// differences would have shown, and thin out when they have had their turn.
const FIRST = 400;
const THINNER_FROM = 1200;

/** What gives scripts their options, their URLs and other documents to run in. */
const favoured: readonly (readonly Feature[])[] = [
  ["methods", "request-headers", "edge-headers", "modes", "bad-arguments", "expose-headers", "iframe"],
  ["redirects", "insecure", "odd-hosts", "referrer-options", "credentials", "cookies", "open"],
  ["iframe", "sandbox", "subdomains", "referrer-policy", "redirects", "partitions", "reload", "history"],
];

export function isScripted(index: number): boolean {
  return index >= FIRST && index % (index < THINNER_FROM ? 8 : 64) === 0;
}

/** Gives the models their pages, if these cases or this hit need them. */
export async function loadPagesFor(models: Models, work: readonly number[] | Hit): Promise<void> {
  if ("scenario" in work ? needsPages(work.scenario) : work.some(isScripted))
    models.createPages ??= await importPages();
}

/** Gives `generate` the options of a case with scripts. */
export function withScripts<Result>(
  { createPages }: Models,
  generate: (options: GenerateOptions) => Result,
): Result {
  const pages = createPages?.();
  try {
    return generate({ pages, steps: 10, favoured, without: ["races", "schedules", "holds", "crowds"] });
  } finally {
    pages?.close();
  }
}
