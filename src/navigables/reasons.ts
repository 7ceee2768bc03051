const browsing = "https://html.spec.whatwg.org/multipage/browsing-the-web.html#";
const browsers = "https://html.spec.whatwg.org/multipage/browsers.html#";
const salvageable =
  "https://html.spec.whatwg.org/multipage/document-lifecycle.html#concept-document-salvageable";
const bfcache = `${browsing}note-bfcache`;
const populate = `${browsing}attempt-to-populate-the-history-entry's-document`;

export const navigableReasons = {
  superseded: ["another navigation took its place", `${browsing}set-the-ongoing-navigation`],
  "navigation-ignored": [
    "a page cannot navigate a tab or frame that is reloading or traversing",
    `${browsing}navigate`,
  ],
  "navigation-stopped": [
    "its frame or tab went away, or was told to stop",
    "https://html.spec.whatwg.org/multipage/document-lifecycle.html#abort-a-document",
  ],
  "object-fallback": [
    "an <object> shows its children in place of a response that is not a success",
    "https://html.spec.whatwg.org/multipage/iframe-embed-object.html#the-object-element",
  ],
  "no-content": ["the response was a 204 or a 205", populate],
  download: ["the response is a download", populate],
  "error-without-page": [
    "the browser shows its own error page for a failing status that brings nothing to show",
    "https://html.spec.whatwg.org/multipage/document-lifecycle.html#read-ua-inline",
  ],
  "insecure-form": [
    "the browser warns the user in place of sending a secure page's form over http:",
    "https://w3c.github.io/webappsec-mixed-content/#requirements-forms",
  ],
  "external-scheme": ["the URL is for other software", `${browsing}hand-off-to-external-software`],
  "x-frame-options": [
    "the frame was refused by X-Frame-Options",
    "https://html.spec.whatwg.org/multipage/speculative-loading.html#the-x-frame-options-header",
  ],
  "frame-ancestors": [
    "the frame was refused by CSP's frame-ancestors",
    "https://w3c.github.io/webappsec-csp/#directive-frame-ancestors",
  ],
  "embedder-policy": [
    "the frame or worker lacks the embedder policy that its parent needs",
    `${browsers}check-a-navigation-response's-adherence-to-its-embedder-policy`,
  ],
  "coop-mismatch": [
    "Cross-Origin-Opener-Policy differs, so window.opener is null and the other side sees it as closed",
    `${browsers}coop-enforce`,
  ],
  "coop-sandboxed": [
    "a sandboxed document cannot have an opener policy",
    `${browsing}create-navigation-params-by-fetching`,
  ],
  "sandbox-navigation": ["the sandbox does not allow this navigation", `${browsing}allowed-to-navigate`],
  "frame-without-gesture": [
    "another origin's frame may not send its tab to another site until the user has interacted with it",
    "https://html.spec.whatwg.org/multipage/interaction.html#sticky-activation",
  ],
  "sandbox-popup": [
    "the sandbox does not allow popups",
    "https://html.spec.whatwg.org/multipage/document-sequences.html#the-rules-for-choosing-a-navigable",
  ],
  "invalid-url": [
    "the URL does not parse",
    "https://html.spec.whatwg.org/multipage/nav-history-apis.html#dom-location-assign",
  ],
  "recursive-frame": [
    "a frame may not load the URL of a document above it",
    "https://html.spec.whatwg.org/multipage/iframe-embed-object.html#shared-attribute-processing-steps-for-iframe-and-frame-elements",
  ],
  "post-not-repeated": [
    "going back or forward does not post a form again, and the browser has not kept the response",
    populate,
  ],
  "bfcache-off": ["this agent has no back/forward cache", bfcache],
  "bfcache-error-page": ["it is an error page", salvageable],
  "bfcache-fetch-aborted": [
    "one of its fetches was cut off",
    "https://html.spec.whatwg.org/multipage/document-lifecycle.html#abort-a-document",
  ],
  "bfcache-loading": ["a part of it was still loading", salvageable],
  "bfcache-cleared": [
    "Clear-Site-Data applied to it",
    "https://w3c.github.io/webappsec-clear-site-data/#clear-cache",
  ],
  "bfcache-evicted": ["the browser discarded the tab's cached pages", bfcache],
  "bfcache-unload-listener": [
    "it has a listener for unload; pagehide would not stand in the way",
    salvageable,
  ],
  "bfcache-response": ["only a page that a GET brought over HTTP with status 200 is kept", salvageable],
  "bfcache-related-tab": ["it has a popup or an opener that could reach it", salvageable],
  "bfcache-same-group": [
    "the next page took over its browsing context group, as one with the same URL does",
    salvageable,
  ],
  "bfcache-login-prompt": ["it was showing a login prompt", salvageable],
  "bfcache-no-store": ["it has Cache-Control: no-store, and what it shows may be out of date", salvageable],
  "bfcache-message": ["a message came for it while it was cached", bfcache],
  "bfcache-database": ["another page had to wait for its use of an IndexedDB database", bfcache],
  "bfcache-lock": [
    "it holds or waits for a Web Lock",
    "https://w3c.github.io/web-locks/#termination-of-locks",
  ],
  "bfcache-history-changed": [
    "it called pushState() or replaceState() as it was left for another site",
    bfcache,
  ],
  "bfcache-request": ["one of its requests could not wait for it to come back", bfcache],
  "bfcache-limit": ["the cache keeps only so many pages, and only for so long", bfcache],
  "sync-xhr-policy": [
    "the permissions policy does not allow a synchronous XMLHttpRequest",
    "https://xhr.spec.whatwg.org/#the-send()-method",
  ],
  "sync-xhr-leaving": [
    "a synchronous XMLHttpRequest is refused while a page is being left; sendBeacon is not",
    "https://www.chromestatus.com/feature/4664843055398912",
  ],
  "cut-off-by-leaving": [
    "its page went before it reached the server, and only a keepalive request outlives that",
    "https://fetch.spec.whatwg.org/#concept-fetch-group-terminate",
  ],
  "instant-network": [
    "it got out ahead of its page's end only because the network is instant, and is lost with an uploadDelay",
    "https://fetch.spec.whatwg.org/#concept-fetch-group-terminate",
  ],
  "closed-while-loading": [
    "a tab that closes before its load event gets no pagehide or unload, unless it listens for beforeunload",
    "https://html.spec.whatwg.org/multipage/document-lifecycle.html#unload-a-document",
  ],
  "page-inactive": [
    "its page was being frozen or had already gone",
    "https://html.spec.whatwg.org/multipage/document-sequences.html#fully-active",
  ],
  "keepalive-count": [
    "the browser allows only so many keepalive requests at once",
    "https://fetch.spec.whatwg.org/#request-keepalive-flag",
  ],
  "script-not-run": [
    "the script did not run",
    "https://html.spec.whatwg.org/multipage/scripting.html#execute-the-script-element",
  ],
  sandboxed: ["the sandbox does not allow it", `${browsers}sandboxing`],
  "sync-fetch-unanswered": [
    "a synchronous fetch waited for a response that could never come",
    "https://xhr.spec.whatwg.org/#the-send()-method",
  ],
  "timer-never-ran": [
    "a timer that was set as the page unloaded never ran, so nothing that it would have sent has left",
    "https://html.spec.whatwg.org/multipage/document-lifecycle.html#unloading-document-cleanup-steps",
  ],
  "form-invalid": [
    "the form was not submitted, because a control is not valid",
    "https://html.spec.whatwg.org/multipage/form-control-infrastructure.html#interactively-validate-the-constraints",
  ],
  "browser-lacks": [
    "the simulated browser does not have this feature",
    "https://webidl.spec.whatwg.org/#dfn-exposed",
  ],
  "not-modelled": [
    "the page used or looked for something that browsers have and uasim lacks",
    "https://html.spec.whatwg.org/multipage/",
  ],
  "early-hints-not-modelled": [
    "preloading from early hints is not modelled",
    "https://html.spec.whatwg.org/multipage/semantics.html#early-hints",
  ],
} as const;
