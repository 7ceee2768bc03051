/** The specs' promises that Chromium does not keep. */
export const breaks: Readonly<Record<string, string>> = {
  "cookies-in-scope": "A request that has waited for a cache entry has the cookies that it began with",
  "due-candidate-starts": "It queues speculations, and tells URLs apart by their fragments",
  "fetch-settles": "A request may wait for another's cache entry, or in a queue of prefetches",
  "match-is-used": "A prefetch serves only a URL with the same fragment",
  "metadata-truthful": "A prefetch has Sec-Fetch-Site: none, and a preflight ignores the hops before it",
  "navigation-ends": "A navigation may wait for another request's cache entry",
  "prerender-is-owned": "A prerender and the prefetch that feeds it have separate lives",
  "served-is-valid": "A prefetch can serve more than one navigation",
  "speculation-ends": "A prefetch may wait in a queue, or for another request's cache entry",
  "speculation-is-labelled": "A prerendered page's preflights have no Sec-Purpose",
  "speculation-is-trustworthy": "An http: page can prerender its own site",
  "tags-stay-same-site": "A prerendered page that asks the server itself sends the tags",
};
