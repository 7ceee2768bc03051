const cookieSpec = "https://httpwg.org/http-extensions/draft-ietf-httpbis-rfc6265bis.html#";
const cookies = `${cookieSpec}name-storage-model`;
const retrieval = `${cookieSpec}name-retrieval-algorithm`;
const credentials = "https://fetch.spec.whatwg.org/#concept-request-credentials-mode";
const cacheMode = "https://fetch.spec.whatwg.org/#concept-request-cache-mode";
const caching = "https://httpwg.org/specs/rfc9111.html#";
const clear = "https://w3c.github.io/webappsec-clear-site-data/#";

export const storageReasons = {
  "cookie-malformed": ["the cookie is empty, ambiguous or too large, or has control characters", cookies],
  "cookie-domain": ["the cookie's Domain does not cover this host, or is a public suffix", cookies],
  "cookie-insecure": ["only a secure URL can set or shadow a Secure cookie", cookies],
  "cookie-needs-secure": ["a cookie with SameSite=None or Partitioned must be Secure", cookies],
  "cookie-prefix": ["the cookie lacks what its name's prefix promises", cookies],
  "cookie-http-only": ["a script cannot set or replace an HttpOnly cookie", cookies],
  "cookie-same-site": ["only a SameSite=None cookie can be set across sites", cookies],
  "cookie-third-party": ["third-party cookies are off, and this one is not Partitioned", cookies],
  "cookie-with-clearing": [
    "a response that clears cookies sets none",
    "https://w3c.github.io/webappsec-clear-site-data/#clear-cookies",
  ],
  "cache-locked": [
    "another request for the URL is under way, and the HTTP cache lets one through at a time",
    "https://www.rfc-editor.org/rfc/rfc9111#section-4",
  ],
  "cache-refused": [
    "the Cache API does not take this request or response",
    "https://w3c.github.io/ServiceWorker/#cache-objects",
  ],
  "database-write-lost": [
    "the page ended before its IndexedDB transaction did, so the writes were undone; commit() would have kept them",
    "https://w3c.github.io/IndexedDB/#transaction-lifecycle",
  ],
  "cookie-without-credentials": ["Set-Cookie counts only when the request includes credentials", credentials],
  "deletion-mismatch": ["a deletion must repeat the cookie's name, Domain, Path and Partitioned", cookies],
  "deletion-unknown": ["the site has no cookie of that name", cookies],
  "withheld-credentials": ["the request does not include credentials", credentials],
  "withheld-domain": ["the cookie is for another host", retrieval],
  "withheld-path": ["the cookie is for another path", retrieval],
  "withheld-expired": ["the cookie has expired", retrieval],
  "withheld-secure": ["the cookie is Secure, and the URL is not", retrieval],
  "withheld-same-site": ["the request is cross-site", `${cookieSpec}name-same-site-and-cross-site-re`],
  "withheld-partition": ["the cookie is Partitioned, and in another partition", retrieval],
  "withheld-third-party": ["third-party cookies are off, and the cookie is not Partitioned", retrieval],
  "withheld-isolated": [
    "a cross-site prefetch has a cookie jar of its own",
    "https://wicg.github.io/nav-speculation/prefetch.html#create-navigation-params-by-fetching",
  ],
  "withheld-late": ["the cookie was set after the request's headers were made", retrieval],
  "cache-fresh": ["it is within its lifetime", `${caching}expiration.model`],
  "cache-history": [
    "going back or forward takes any stored response, without asking the server",
    `${caching}history.lists`,
  ],
  "cache-forced": ["the request's cache mode takes any stored response", cacheMode],
  "cache-while-revalidating": [
    "stale-while-revalidate lets it serve while it is renewed",
    "https://fetch.spec.whatwg.org/#concept-stale-while-revalidate-response",
  ],
  "cache-memory": [
    "the browser keeps what elements load, and looks there before the HTTP cache",
    `${caching}relationship.to.applications`,
  ],
  "cache-no-vary": [
    "the response has no Vary to tell the two requests apart",
    `${caching}caching.negotiated.responses`,
  ],
  "cache-stale": ["the stored response is stale", `${caching}expiration.model`],
  "cache-no-cache": ["the stored response says no-cache", `${caching}cache-response-directive.no-cache`],
  "cache-bypassed": ["the request may not take a stored response as it stands", cacheMode],
  "cache-vary": [
    "the stored response varies on a header that differs",
    `${caching}caching.negotiated.responses`,
  ],
  "cache-partition": [
    "the stored response is in another partition",
    "https://fetch.spec.whatwg.org/#http-cache-partitions",
  ],
  "cache-incomplete": ["the stored response's body has not all come", `${caching}incomplete.responses`],
  "cache-not-stored": ["the previous response was not stored", `${caching}response.cacheability`],
  "cache-entry-gone": [
    "the stored response has since been invalidated, cleared or discarded",
    `${caching}invalidation`,
  ],
  "clear-malformed": ["Clear-Site-Data clears nothing unless every member is in quotes", `${clear}header`],
  "clear-unknown-type": ["Clear-Site-Data has no such type; types are case-sensitive", `${clear}parsing`],
  "clear-insecure": [
    "Clear-Site-Data counts only from a potentially trustworthy URL",
    `${clear}clear-response`,
  ],
  "clear-without-credentials": [
    "Clear-Site-Data counts only when the request includes credentials",
    `${clear}fetch-integration`,
  ],
  "clear-third-party": [
    "third-party cookies are off, so a third party clears only its partitioned ones",
    `${clear}clear-cookies`,
  ],
} as const;
