const browsing = "https://html.spec.whatwg.org/multipage/browsing-the-web.html#";
const browsers = "https://html.spec.whatwg.org/multipage/browsers.html#";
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
  "no-content": ["the response was a 204 or a 205", populate],
  download: ["the response is a download", populate],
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
  "coop-sandboxed": [
    "a sandboxed document cannot have an opener policy",
    `${browsing}create-navigation-params-by-fetching`,
  ],
  "sandbox-navigation": ["the sandbox does not allow this navigation", `${browsing}allowed-to-navigate`],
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
  "not-modelled": ["the page used something that is not modelled", "https://html.spec.whatwg.org/multipage/"],
  "early-hints-not-modelled": [
    "preloading from early hints is not modelled",
    "https://html.spec.whatwg.org/multipage/semantics.html#early-hints",
  ],
} as const;
