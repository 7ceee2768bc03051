import type { BrowserProfile } from "../profile.ts";

/** It has no settings or quirks, so it is no patch: `compare` holds Firefox against the specs. */
export const firefox: BrowserProfile = {
  id: "firefox",
  name: "Firefox",
  summary: "Firefox 153",
  settings: {},
  quirks: [],
  timeLimits: {
    cachedPage: 1_800_000,
    cachedNoStorePage: 0,
    cachedRequest: 0,
    orphanedRequest: 0,
    duplicateNavigation: 0,
    prefetchWait: 0,
  },
  sharesProcess: () => false,
  createDriver: async (path) => new (await import("./driver/browser.ts")).FirefoxDriver(path),
};
