/** The specs' promises that Chromium does not keep. */
export const breaks: Readonly<Record<string, string>> = {
  "cookies-in-scope": "A request that has waited for a cache entry has the cookies that it began with",
  "fetch-settles": "A request may wait for another's cache entry",
  "navigation-ends": "A navigation may wait for another request's cache entry",
  "speculation-ends": "A prefetch may wait for another request's cache entry",
};
