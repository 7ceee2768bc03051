const html = "https://html.spec.whatwg.org/multipage/speculative-loading.html#";
const prefetch = "https://wicg.github.io/nav-speculation/prefetch.html#";
const prerendering = "https://wicg.github.io/nav-speculation/prerendering.html#";
const set = `${html}parse-a-speculation-rule-set-string`;
const header = `${html}process-the-speculation-rules-header`;
const rule = `${html}parse-a-speculation-rule`;
const predicate = `${html}parse-a-document-rule-predicate`;
const consider = `${html}inner-consider-speculative-loads-steps`;
const hop = `${prefetch}create-navigation-params-by-fetching`;
const start = `${prefetch}start-a-referrer-initiated-navigational-prefetch`;
const find = `${prefetch}find-a-matching-complete-prefetch-record`;
const wait = `${prefetch}wait-for-a-matching-prefetch-record`;
const startPrerender = `${prerendering}start-a-referrer-initiated-navigational-prerender`;
const prerenderLoad = `${prerendering}navigate-fetch-patch`;

export const speculationReasons = {
  "set-blocked-by-csp": [
    "the inline rules are blocked by Content Security Policy",
    "https://w3c.github.io/webappsec-csp/#should-block-inline",
  ],
  "set-has-src": [
    "a speculation rules script cannot have a src",
    "https://html.spec.whatwg.org/multipage/scripting.html#prepare-the-script-element",
  ],
  "set-fetch-failed": ["the rules file could not be fetched", header],
  "set-bad-status": ["the rules file's status was not 2xx", header],
  "set-bad-mime": ["the rules file is not application/speculationrules+json", header],
  "set-bad-json": ["the rules are not JSON", set],
  "set-not-object": ["the rules are not a JSON object", set],
  "set-bad-tag": ["the set's tag is not a string of printable ASCII", set],
  "header-malformed": ["Speculation-Rules is not a structured list", header],
  "header-bad-item": ["a member of Speculation-Rules is not a quoted URL", header],
  "list-not-array": ["a list of rules is not an array", set],
  "rule-not-object": ["the rule is not an object", rule],
  "rule-unknown-key": ["the rule has an unknown key", rule],
  "rule-bad-source": ["the rule's source is neither list nor document, and cannot be inferred", rule],
  "rule-conflicting-keys": ["the rule has a key that its source does not allow", rule],
  "rule-bad-urls": ["urls is not an array of strings", rule],
  "rule-bad-relative-to": ["relative_to is neither ruleset nor document", rule],
  "rule-bad-predicate": ["a predicate is malformed", predicate],
  "rule-bad-pattern": ["a URL pattern is malformed", predicate],
  "rule-bad-selector": ["a selector is malformed", predicate],
  "rule-bad-eagerness": ["eagerness is not one of its four levels", rule],
  "rule-bad-referrer-policy": ["referrer_policy is not a referrer policy", rule],
  "rule-bad-tag": ["the rule's tag is not a string of printable ASCII", rule],
  "rule-bad-requires": ["requires is not an array of known requirements", rule],
  "rule-bad-hint": ["expects_no_vary_search is not a string", rule],
  "rule-bad-target-hint": ["target_hint is not a target name or keyword", rule],
  "target-hint-on-prefetch": ["a prefetch rule cannot have a target_hint", set],
  "anonymity-on-prerender": ["a prerender rule cannot require an anonymous client IP", set],
  "url-invalid": ["a URL of the rule does not parse", rule],
  "url-not-http": ["a URL of the rule is not HTTP(S)", rule],
  "link-not-rendered": ["the link is not rendered", `${html}find-matching-links`],
  "owner-is-frame": ["only a top-level document speculates", `${html}consider-speculative-loads`],
  "owner-inactive": ["the document is not fully active", consider],
  "owner-prerendering": ["a prerendering document's rules wait for its activation", startPrerender],
  "owner-has-opener": ["a popup with an opener cannot prerender", startPrerender],
  "not-due": ["the rule's eagerness waits for the pointer", consider],
  duplicate: ["the document already has a record for it", `${prefetch}has-a-matching-prefetch-record`],
  "over-limit": ["the document has as many immediate records as the agent allows", consider],
  "prerender-cross-site": ["a cross-site URL cannot be prerendered", startPrerender],
  "prerender-disabled": ["prerendering is off, so it is prefetched instead", consider],
  "untrustworthy-url": ["a hop's URL is not potentially trustworthy", hop],
  "lax-referrer-policy": ["a cross-site hop needs a stricter referrer policy", hop],
  "anonymity-unavailable": ["the rule requires an anonymous client IP, and the agent has no proxy", hop],
  "network-error": ["its fetch ended in a network error", start],
  "bad-redirect": ["it was redirected to something that is not an HTTP(S) URL", hop],
  "bad-status": ["its status was not 2xx", start],
  "cookie-conflict": ["the user has cookies at its cross-site URL", start],
  "no-longer-wanted": ["no rule wants it any more", consider],
  replaced: ["a newer record for the same URL completed", `${prefetch}prefetch-record-complete`],
  evicted: ["it made room for a newer record", `${prefetch}prefetch-record-cancel-and-discard`],
  expired: ["it expired", find],
  cleared: ["Clear-Site-Data removed it", `${prefetch}clear-prefetch-cache`],
  "owner-destroyed": ["its document was destroyed", `${prefetch}prefetch-record-cancel-and-discard`],
  "left-site": ["the prerender was led to another site", prerenderLoad],
  "missing-opt-in": [
    "a cross-origin prerender needs Supports-Loading-Mode: credentialed-prerender",
    prerenderLoad,
  ],
  "no-match": ["the navigation's URL does not match it", find],
  "hint-was-wrong": ["its No-Vary-Search header did not bear out the rule's hint", wait],
  "not-top-level": ["only a top-level navigation can use it", wait],
  "not-get": ["only a GET navigation can use it", wait],
  "form-submission": [
    "a form submission does not activate a prerender",
    `${prerendering}wait-for-a-matching-prerendered-prefetch-record`,
  ],
  "reload-or-traversal": ["reloads and traversals use no prefetch", wait],
  "other-initiator": ["only a navigation that its own document starts can use it", wait],
  "started-after-navigation": ["it started after the navigation did", wait],
  "cookie-conflict-at-use": ["the user has had cookies at its cross-site URL since it was fetched", find],
  "coop-blocked": [
    "its response is sandboxed and has an opener policy",
    `${prefetch}step-activation-time-coop-check`,
  ],
  "navigation-canceled": ["the navigation that waited for it was canceled", wait],
} as const;
