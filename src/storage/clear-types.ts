export const clearTypes = [
  "cache",
  "cookies",
  "storage",
  "executionContexts",
  "clientHints",
  "prefetchCache",
  "prerenderCache",
] as const;

export type ClearType = (typeof clearTypes)[number];
