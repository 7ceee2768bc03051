/** What Chromium does at the points where the living model logs a `departure`. The `chromium` patch does the same. */
export const departures = {
  "keepalive-abort": "Chromium rejects an aborted keepalive fetch, but does not hang up on the server",
  "navigation-aborts-fetches":
    "Chromium lets a document's fetches run on as a navigation starts, even into the back/forward cache",
  "no-cors-origin": "Chromium sends the real Origin with a no-cors request, whatever the referrer policy",
  "wildcard-covers-authorization": "Chromium lets * in Access-Control-Allow-Headers cover Authorization",
  "deferred-untrustworthy-error":
    "Chromium throws a SecurityError for a deferred fetch to an untrustworthy URL",
  "deferred-abort-after-sending": "Chromium hangs up when a deferred fetch is aborted after it was sent",
  "minimal-quota-charged": "Chromium also takes a frame's minimal quota from the top level's pool",
  "normal-quota-ignores-pool": "Chromium reserves the normal quota without looking at what is left",
  "prefetch-fetch-site": "Chromium sends Sec-Fetch-Site: none with every prefetch",
  "prefetch-fragment": "Chromium uses a prefetch only for a URL with the same fragment",
  "prefetch-with-cookies": "Chromium does not request a cross-site prefetch when the user has cookies there",
  "prerender-cross-site": "Chromium requests a cross-site prerender, and keeps it as a prefetch",
  "prerender-typed": "Chromium does not activate a prerender from the address bar",
  "prerender-cache": "Chromium keeps a cleared prerender's response as a prefetch",
  "clear-unquoted": "Chromium skips an unquoted member of Clear-Site-Data, and honours the rest",
  "clear-execution-contexts": "Chromium ignores executionContexts",
} as const;

export type DepartureId = keyof typeof departures;
