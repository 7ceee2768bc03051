import { streamReasons } from "./streams/reasons.ts";

const fetch = "https://fetch.spec.whatwg.org/#";
const main = `${fetch}concept-main-fetch`;
const scheme = `${fetch}concept-scheme-fetch`;
const preflight = `${fetch}cors-preflight-fetch-0`;
const redirect = `${fetch}concept-http-redirect-fetch`;
const cacheOrNetwork = `${fetch}concept-http-network-or-cache-fetch`;
const network = `${fetch}concept-http-network-fetch`;
const fetchLater = `${fetch}dom-window-fetchlater`;
const quota = `${fetch}available-deferred-fetch-quota`;
const mixedContent = "https://w3c.github.io/webappsec-mixed-content/#";
const referrer = "https://w3c.github.io/webappsec-referrer-policy/#determine-requests-referrer";
const originHeader = `${fetch}append-a-request-origin-header`;
const preload = "https://html.spec.whatwg.org/multipage/links.html#consume-a-preloaded-resource";
const csp = "https://w3c.github.io/webappsec-csp/#";
const integrity = "https://w3c.github.io/webappsec-subresource-integrity/#";

export const fetchReasons = {
  "local-urls-only": ["blocked because only local URLs are allowed", main],
  "bad-port": ["blocked because of its port", `${fetch}block-bad-port`],
  "mixed-content": ["blocked as mixed content", `${mixedContent}should-block-fetch`],
  csp: ["blocked by Content Security Policy", `${csp}should-block-request`],
  "integrity-policy": [
    "blocked by Integrity-Policy",
    `${integrity}should-request-be-blocked-by-integrity-policy`,
  ],
  "mode-same-origin": ["a same-origin request met a URL of another origin", main],
  "no-cors-redirect-mode": ["a cross-origin no-cors request must follow redirects", main],
  "cors-scheme": ["CORS works only over HTTP(S)", main],
  "agent-override": ["the user agent blocked it", `${fetch}concept-override-fetch`],
  proposal: ["a patch refused it", `${fetch}concept-override-fetch`],
  "about-unknown": ["about:blank is the only about: URL that can be fetched", scheme],
  "blob-method": ["a blob: URL can be fetched only with GET", scheme],
  "blob-missing": ["the blob: URL names no blob in this partition", scheme],
  "blob-range": ["the blob does not have that range", scheme],
  "data-malformed": ["the data: URL is malformed", `${fetch}data-url-processor`],
  "scheme-unsupported": ["URLs of this scheme cannot be fetched", scheme],
  "preflight-network": ["the preflight got no response", preflight],
  "preflight-cors": ["the preflight's response failed the CORS check", preflight],
  "preflight-status": ["the preflight's status was not 2xx", preflight],
  "preflight-malformed": ["the preflight's list of methods or headers is malformed", preflight],
  "preflight-method": ["the preflight did not allow the method", preflight],
  "preflight-header": ["the preflight did not allow a header", preflight],
  "keepalive-cap": ["the document's keepalive bodies in flight would pass their quota", cacheOrNetwork],
  "only-if-cached-miss": ["the cache had no response for an only-if-cached request", cacheOrNetwork],
  offline: ["the browser is offline", network],
  "header-ambiguous": [
    "the response has two values for a header that takes one, as a comma outside quotes makes",
    "https://www.rfc-editor.org/rfc/rfc9110#section-5.3",
  ],
  "connection-failed": ["the connection broke", network],
  "connection-dropped": ["the server closed a new connection with no answer", network],
  "connection-stale": [
    "the server gave up a connection that had been used before",
    "https://httpwg.org/specs/rfc9112.html#persistent.retrying.requests",
  ],
  "connection-limit": [
    "the server's connections are all in use",
    "https://httpwg.org/specs/rfc9112.html#persistent.concurrency",
  ],
  "connection-opening": ["a new connection takes time to set up", `${fetch}create-a-connection`],
  "critical-hint-missing": [
    "the request lacked a client hint that Critical-CH names",
    "https://wicg.github.io/client-hints-infrastructure/#critical-ch",
  ],
  "stream-needs-h2": ["a body from a stream needs HTTP/2, which this connection does not have", network],
  "stream-not-replayable": ["a body from a stream cannot be sent again", redirect],
  "proxy-auth": ["a 407 came with no proxy to log in to", cacheOrNetwork],
  "cors-origin-missing": ["the response has no Access-Control-Allow-Origin", `${fetch}concept-cors-check`],
  "cors-origin-mismatch": [
    "Access-Control-Allow-Origin does not name this origin",
    `${fetch}concept-cors-check`,
  ],
  "cors-credentials": ["Access-Control-Allow-Credentials is not true", `${fetch}concept-cors-check`],
  corp: ["blocked by Cross-Origin-Resource-Policy", `${fetch}cross-origin-resource-policy-check`],
  "redirect-mode-error": ["it was redirected, and its redirect mode is error", `${fetch}concept-http-fetch`],
  "redirect-bad-location": ["the redirect's Location is not one URL", redirect],
  "redirect-scheme": ["a redirect must lead to an HTTP(S) URL", redirect],
  "redirect-limit": ["it was redirected too many times", redirect],
  "redirect-userinfo": ["a CORS request was redirected to a URL with credentials", redirect],
  "mixed-content-response": [
    "the response was blocked as mixed content",
    `${mixedContent}should-block-response`,
  ],
  "csp-response": ["the response was blocked by Content Security Policy", `${csp}should-block-response`],
  "mime-type": [
    "a script cannot have this MIME type",
    `${fetch}should-response-to-request-be-blocked-due-to-mime-type?`,
  ],
  nosniff: [
    "the MIME type is wrong, and nosniff is set",
    `${fetch}should-response-to-request-be-blocked-due-to-nosniff?`,
  ],
  "unrequested-range": ["a partial response answered a request for the whole", main],
  "integrity-mismatch": [
    "the body does not match the integrity metadata",
    `${integrity}does-response-match-metadatalist`,
  ],
  aborted: ["it was aborted", `${fetch}fetch-controller-abort`],
  terminated: ["it was terminated", `${fetch}fetch-controller-terminate`],
  "body-broken": ["the connection broke during the body", network],
  "body-decoding": ["the body's content coding could not be undone", network],
  "body-not-recorded": [
    "the recording did not save this response's body, so it is served empty; record with content",
    "https://w3c.github.io/web-performance/specs/HAR/Overview.html",
  ],
  "upload-failed": ["the request's body could not be sent", network],
  "invalid-request": ["the arguments do not make a valid request", `${fetch}dom-request`],
  "invalid-header": ["a header's name or value is not valid", `${fetch}headers-validate`],
  "negative-activate-after": ["activateAfter is negative", fetchLater],
  "not-fully-active": ["the document is not fully active", fetchLater],
  "insecure-context": ["fetchLater exists only in secure contexts", fetchLater],
  "deferred-scheme": ["a deferred fetch needs an HTTP(S) URL", fetchLater],
  "deferred-untrustworthy": ["a deferred fetch needs a potentially trustworthy URL", fetchLater],
  "deferred-unknown-length": ["a deferred fetch cannot have a stream as its body", fetchLater],
  "quota-origin": ["too many deferred bytes are aimed at this origin", quota],
  "quota-pool": ["the document has too little deferred-fetch quota left", quota],
  "header-dropped": [
    "a page may not set this header here, so it was left out",
    `${fetch}concept-headers-guard`,
  ],
  "referrer-policy": ["the referrer policy allows no more", referrer],
  "referrer-too-long": ["the page's URL is too long for a referrer", referrer],
  "referrer-none": ["the request has no referrer to give", referrer],
  "origin-opaque": ["it comes from an opaque origin, such as a sandboxed frame or a data: URL", originHeader],
  "origin-redirected": ["a redirect across origins hides it", `${fetch}concept-request-tainted-origin`],
  "origin-referrer-policy": ["outside CORS, the referrer policy hides the origin too", originHeader],
  "authorization-redirected": ["it does not follow a redirect to another origin", redirect],
  "redirect-method": ["only a 307 or a 308 repeats a POST", redirect],
  "preflight-required": ["no form could send such a request", `${fetch}main-fetch`],
  "expose-wildcard": [
    "* in Access-Control-Expose-Headers does not cover a request with credentials",
    `${fetch}concept-response-cors-exposed-header-name-list`,
  ],
  "preload-mismatch": ["the request does not match the preload", preload],
  "preload-unclaimed": ["no request took it", preload],
  ...streamReasons,
  "long-poll": [
    "a live server has kept a script's requests for this path open, so steps no longer wait for them",
    "https://www.rfc-editor.org/rfc/rfc6202#section-2",
  ],
  "http-authentication": ["the server asks the user to log in, which takes a login step", cacheOrNetwork],
  "reporting-not-modelled": [
    "the Reporting API is not modelled, so no report is sent",
    "https://w3c.github.io/reporting/",
  ],
} as const;
