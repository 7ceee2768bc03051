const cookies = "https://httpwg.org/http-extensions/draft-ietf-httpbis-rfc6265bis.html#name-storage-model";
const clear = "https://w3c.github.io/webappsec-clear-site-data/#";

export const storageReasons = {
  "cookie-malformed": ["the cookie is empty, too large or has control characters", cookies],
  "cookie-domain": ["the cookie's Domain does not cover this host, or is a public suffix", cookies],
  "cookie-insecure": ["only a secure URL can set or shadow a Secure cookie", cookies],
  "cookie-needs-secure": ["a cookie with SameSite=None or Partitioned must be Secure", cookies],
  "cookie-prefix": ["the cookie lacks what its name's prefix promises", cookies],
  "cookie-http-only": ["a script cannot set or replace an HttpOnly cookie", cookies],
  "cookie-same-site": ["only a SameSite=None cookie can be set across sites", cookies],
  "cookie-third-party": ["third-party cookies are off, and this one is not Partitioned", cookies],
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
