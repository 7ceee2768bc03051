import type { Pages } from "../../session/pages.ts";
import type { GenerateOptions } from "./generated-case.ts";
import type { Feature } from "./mix.ts";

/** What gives scripts their options, their URLs and other documents to run in. */
const favoured: readonly (readonly Feature[])[] = [
  ["methods", "request-headers", "edge-headers", "modes", "bad-arguments", "expose-headers", "iframe"],
  ["redirects", "insecure", "odd-hosts", "referrer-options", "credentials", "cookies", "open"],
  ["iframe", "sandbox", "subdomains", "referrer-policy", "redirects", "partitions", "reload", "history"],
];

/** A script's step waits for its value, so these would leave it nothing to race with, or no end. */
const unfit: readonly Feature[] = ["races", "schedules", "holds", "crowds"];

/** Gives `generate` the options of a case with scripts. */
export function withScripts<Result>(
  pages: Pages,
  options: GenerateOptions,
  generate: (options: GenerateOptions) => Result,
): Result {
  return generate({ ...options, pages, favoured, without: [...unfit, ...(options.without ?? [])] });
}

/** What gives listeners frames to be in, ways to be left, and responses that come late. */
export const lifeCycleMixes: readonly (readonly Feature[])[] = [
  ["navigate", "history", "reload", "close", "hide", "iframe", "remove", "navigate-frame", "subdomains"],
  ["navigate", "history", "iframe", "holds", "redirects", "fetch", "fetchLater"],
  ["navigate", "history", "iframe", "open", "cookies", "caching", "statuses"],
];
