import { editingHeaders, held, mutant, redirect, routes, without } from "./mutant.ts";

const X = "https://x.example/";
const prefetch = (url) => `rules: { prefetch: [{ urls: ["${url}"] }] }, as: set`;
const prerender = (url) => `rules: { prerender: [{ urls: ["${url}"] }] }, as: set`;
const hasCookie = `state: { cookies: [{ url: "${X}", set: id=1 }] }\n`;
const clears = (value, url = "https://a.example/clear") =>
  routes({
    [url]: { headers: { "Clear-Site-Data": value } },
    "https://a.example/": { headers: { "Set-Cookie": "id=1" } },
    "https://a.example/cached": { headers: { "Cache-Control": "max-age=60" } },
  });
const clearsAll = (base) => ({
  extractClearSiteDataValues: (ua) => base.extractClearSiteDataValues(ua, '"cache", "cookies", "storage"'),
});

export default [
  mutant(
    "speculation-is-labelled",
    "has no Sec-Purpose",
    without("appendPurposeHeader"),
    `${prerender("/next")}\nname: hidden, of: prerender\nfetch: /, in: hidden`,
  ),
  mutant(
    "speculation-is-labelled",
    "is not speculative",
    editingHeaders((headers) => headers.set("Sec-Purpose", "prefetch")),
    "fetch: /",
  ),
  mutant(
    "speculation-is-trustworthy",
    "http://x.example/",
    without("checkPrefetchHop", null),
    prefetch("http://x.example/"),
  ),
  mutant(
    "cross-site-hop-is-blank",
    "the user's cookie id=1",
    (base) => ({
      preparePrefetchHop(ua, record, request, url) {
        request.isolatedStores = null;
        return base.preparePrefetchHop(ua, record, request, url);
      },
    }),
    prefetch(X),
    hasCookie,
  ),
  mutant(
    "anonymity-is-kept",
    "shows the client's IP address",
    without("requiresAnonymity", false),
    `rules: { prefetch: [{ urls: ["${X}"], requires: [anonymous-client-ip-when-cross-origin] }] }`,
    "agent: { anonymizingProxy: true }",
  ),
  mutant("tags-stay-same-site", "has no tags", without("sendsSpeculationTags", false), prefetch("/next")),
  mutant(
    "discard-stops-traffic",
    "still open",
    without("abortPrefetch"),
    `${prefetch("/held")}\nremove: set`,
    held,
  ),
  mutant(
    "match-is-used",
    "went to the network",
    without("findMatchingCompletePrefetchRecord", null),
    `${prefetch("/next")}\nnavigate: /next`,
  ),
  mutant(
    "served-is-valid",
    "has expired",
    without("expirePrefetchRecord"),
    `${prefetch("/next")}\nwait: 300001\nnavigate: /next`,
  ),
  mutant(
    "served-is-valid",
    "does not match",
    without("prefetchRecordMatchesUrl", true),
    `${prefetch("/next")}\nnavigate: /other`,
  ),
  mutant(
    "served-is-valid",
    "not for such a navigation",
    without("checkNavigationForPrefetch", null),
    `${prefetch("/next")}\niframe: /next`,
  ),
  mutant(
    "served-is-valid",
    "the user's cookies",
    without("conflictingCredentialsExist", false),
    `${prefetch(X)}\nnavigate: ${X}`,
    hasCookie,
  ),
  mutant(
    "served-is-valid",
    "status 404",
    () => ({ supportsPrefetch: () => true }),
    `${prefetch("/gone")}\nnavigate: /gone`,
    routes({ "https://a.example/gone": { status: 404 } }),
  ),
  mutant(
    "prefetch-is-transparent",
    "gave a page",
    "literal-prefetch-coop-inverted",
    `${prefetch("/next")}\nnavigate: /next`,
    routes({
      "https://a.example/next": {
        headers: { "Content-Security-Policy": "sandbox", "Cross-Origin-Opener-Policy": "same-origin" },
      },
    }),
  ),
  mutant(
    "prefetch-is-transparent",
    "failed the opener policy check",
    without("isPrefetchBlockedByOpenerPolicy", true),
    `${prefetch("/next")}\nnavigate: /next`,
  ),
  mutant("due-candidate-starts", "was due", without("makeRoomForCandidate", false), prerender("/next")),
  mutant(
    "due-candidate-starts",
    "prefetched again",
    without("hasMatchingPrefetchRecord", false),
    `${prefetch("/next")}\nlink: /other`,
  ),
  mutant(
    "prerender-is-owned",
    "no record",
    without("destroyPrerender"),
    `${prerender("/next")}\nremove: set`,
  ),
  mutant(
    "prerender-is-owned",
    "hidden tab remains",
    without("destroyTab"),
    `${prerender("/next")}\nremove: set`,
  ),
  mutant(
    "prerender-is-owned",
    "of another site",
    "literal-prerender-opt-in-skipped",
    prerender("/away"),
    routes({ "https://a.example/away": redirect(X) }),
  ),
  mutant(
    "prerender-holds-frames",
    X,
    without("isFrameHeldByPrerender", false),
    `${prerender("/next")}\nname: hidden, of: prerender\niframe: ${X}, in: hidden`,
  ),
  mutant(
    "speculation-ends",
    "is ongoing, and waits for nothing",
    without("completePrefetchRecord"),
    prefetch("/next"),
  ),
  mutant(
    "speculation-ends",
    "outlived its owner",
    without("discardSpeculativeLoads"),
    `${prefetch("/next")}\nclose: tab`,
  ),
  mutant(
    "speculation-ends",
    "0 reasons",
    () => ({ cancelAndDiscardPrefetchRecord: (ua, record) => ua.removePrefetchRecord(record, "discard") }),
    `${prefetch("/next")}\nremove: set`,
  ),
  mutant(
    "speculation-ends",
    "the navigation to https://a.example/held waits",
    (base) => ({
      completePrefetchRecord(ua, record, document) {
        record.owner.speculation.changed = new record.owner.speculation.changed.constructor();
        base.completePrefetchRecord(ua, record, document);
      },
    }),
    `${prefetch("/held")}\nnavigate: /held\nrelease: https://a.example/held`,
    held,
  ),
  ...["clear-site-data-json", "clear-site-data-tokens"].map((patch) =>
    mutant("clear-is-complete", "the cookie id=1", patch, "fetch: /clear\nfetch: /next", clears('"cookies"')),
  ),
  mutant(
    "clear-is-complete",
    "came from a cache",
    without("clearNetworkCache"),
    "fetch: /cached\nfetch: /clear\nfetch: /cached",
    clears('"cache"'),
  ),
  mutant(
    "clear-is-complete",
    "storage",
    without("clearDomAccessibleStorageForOrigin"),
    "fetch: /clear",
    clears('"*"'),
  ),
  mutant(
    "clear-is-complete",
    "left the prefetch",
    without("clearPrerenderCache"),
    `${prerender("/next")}\nfetch: /clear`,
    clears('"prerenderCache"'),
  ),
  mutant(
    "clear-is-confined",
    "the cookie id",
    "clear-site-data-json",
    "fetch: /clear",
    clears('{"types":["cookies"]}'),
  ),
  mutant("clear-is-confined", "the cookie id", "clear-site-data-tokens", "fetch: /clear", clears("cookies")),
  mutant(
    "clear-is-confined",
    "the prefetch",
    "clear-ignores-origin",
    `${prefetch("/next")}\nload: ${X}`,
    clears('"cache"', X),
  ),
  mutant(
    "clear-is-confined",
    "the prefetch",
    "clear-prefetch-drops-prerenders",
    `${prerender("/next")}\nfetch: /clear`,
    clears('"prefetchCache"'),
  ),
  mutant(
    "clear-is-confined",
    "from the cache",
    clearsAll,
    "fetch: /cached\nfetch: /clear",
    clears('"cookies"'),
  ),
  mutant(
    "clear-is-confined",
    "the storage",
    (base) => ({
      processClearSiteData: (ua, request, response) => base.processClearSiteData(ua, request, response, true),
    }),
    "fetch: /clear, credentials: omit",
    clears('"storage"'),
  ),
  mutant(
    "clear-is-confined",
    "back/forward cache",
    without("isDocumentInClearScope", true),
    `navigate: /next\nload: ${X}`,
    clears('"cache"', X),
  ),
];
