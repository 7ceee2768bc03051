import { utf8Encode } from "../../src/infra/bytes.ts";
import { urlOf } from "../../src/infra/url.ts";
import { S, T, X } from "../support/sites.ts";

const rules = (kind, keys, more = "") => `{ rules: { ${kind}: [{ ${keys} }] }${more} }`;
const rule = (keys, kind = "prefetch") => ({ steps: rules(kind, keys) });
const listed = (keys, kind) => rule(`urls: [/a], ${keys}`, kind);
const a = rules("prefetch", "urls: [/a]");
const answered = (response, then = "", kind = "prefetch") => ({
  routes: `${T}/a: ${response}`,
  steps: `${rules(kind, "urls: [/a]")}, ${then}`,
});
const header = (value, response = "{}") => ({
  routes: `${T}/: { headers: { Speculation-Rules: '${value}' } }, ${T}/r: ${response}`,
});
const redirect = (to) => `{ status: 302, headers: { Location: "${to}" } }`;
const navigating = (options) => (ua, _, source) =>
  ua.navigate(source.navigable, urlOf(`${T}/a`), { source, ...options });

export const speculationCases = {
  "set-blocked-by-csp": { routes: `${T}/: { headers: { Content-Security-Policy: script-src x } }`, steps: a },
  "set-fetch-failed": header('"/r"', "{ fail: true }"),
  "set-bad-status": header('"/r"', "{ status: 404 }"),
  "set-bad-mime": header('"/r"'),
  "set-bad-json": { steps: 'rules: "{"' },
  "set-not-object": { steps: 'rules: "[]"' },
  "set-bad-tag": { steps: "rules: { tag: é }" },
  "header-malformed": header("/r"),
  "header-bad-item": header("r"),
  "list-not-array": { steps: "rules: { prerender_until_script: {} }" },
  "rule-not-object": { steps: "rules: { prefetch: [1] }" },
  "rule-unknown-key": listed("score: 1"),
  "rule-bad-source": listed("where: { and: [] }"),
  "rule-conflicting-keys": listed("source: document"),
  "rule-bad-urls": rule("urls: [/a, 1]"),
  "rule-bad-relative-to": listed("relative_to: page"),
  "rule-bad-predicate": rule("where: { or: [{ and: [], not: { and: [] } }] }"),
  "rule-bad-pattern": rule('where: { href_matches: "/(" }'),
  "rule-bad-selector": rule('where: { selector_matches: [a, "a["] }'),
  "rule-bad-eagerness": listed("eagerness: soon"),
  "rule-bad-referrer-policy": listed("referrer_policy: Origin"),
  "rule-bad-tag": listed("tag: 1"),
  "rule-bad-requires": listed("requires: [speed]"),
  "rule-bad-hint": listed("expects_no_vary_search: true"),
  "rule-bad-target-hint": listed("target_hint: _new", "prerender"),
  "target-hint-on-prefetch": listed("target_hint: _blank"),
  "anonymity-on-prerender": listed("requires: [anonymous-client-ip-when-cross-origin]", "prerender"),
  "url-invalid": rule('urls: ["https://"]'),
  "url-not-http": rule('urls: ["data:,"]'),
  "link-not-rendered": {
    ...rule("source: document"),
    act: (ua, _, document) => ua.runtime.perform(() => ua.appendLink(document, { href: "/a", hidden: "" })),
  },
  "owner-is-frame": { steps: `{ iframe: /f, as: f }, ${rules("prefetch", "urls: [/a]", ", in: f")}` },
  "owner-inactive": {
    steps: `${a}, goto: ${X}/`,
    act: (ua) => ua.runSpeculationPass(ua.tabs[0].navigable.entries[0].documentState.document),
  },
  "owner-prerendering": {
    steps: `${rules("prerender", "urls: [/a]")}, { name: p, of: prerender }, ${rules("prefetch", "urls: [/b]", ", in: p")}`,
  },
  "owner-has-opener": { steps: `{ popup: /p, as: p }, ${rules("prerender", "urls: [/a]", ", in: p")}` },
  "not-due": listed("eagerness: eager"),
  duplicate: { steps: `${a}, ${a}` },
  "over-limit": rule(`urls: [${Array.from({ length: 11 }, (_, i) => `/${i}`).join()}]`, "prerender"),
  "prerender-cross-site": rule(`urls: [${X}/]`, "prerender"),
  "prerender-disabled": { ...listed("", "prerender"), head: "agent: { prerender: false }," },
  "untrustworthy-url": rule("urls: [http://x.example/]"),
  "lax-referrer-policy": rule(`urls: [${X}/], referrer_policy: origin`),
  "anonymity-unavailable": rule(`urls: [${S}/], requires: [anonymous-client-ip-when-cross-origin]`),
  "network-error": answered("{ fail: true }"),
  "bad-redirect": answered(redirect("data:,")),
  "bad-status": answered("{ status: 404 }"),
  "cookie-conflict": { ...rule(`urls: [${X}/]`), head: `state: { cookies: [{ url: ${X}/, set: a=1 }] },` },
  "no-longer-wanted": { steps: `${rules("prefetch", "urls: [/a]", ", as: r")}, remove: r` },
  replaced: {
    steps: a,
    act: (ua, _, document) => {
      const record = ua.createPrefetchRecord(document, [document.speculation.prefetchRecords[0].candidate]);
      ua.addPrefetchRecord(document, record);
      ua.fetchPrefetchRecord(document, record);
    },
  },
  evicted: {
    steps: `${rules("prefetch", "source: document")}, ${["a", "b", "c"].map((id) => `{ link: /${id}, id: ${id} }, press: "#${id}"`).join()}`,
  },
  expired: { steps: `${a}, wait: 6min` },
  cleared: answered(`{ headers: { Clear-Site-Data: '"prefetchCache"' } }`),
  "owner-destroyed": { steps: `${a}, close: tab` },
  "left-site": answered(redirect(`${X}/`), "", "prerender"),
  "missing-opt-in": rule(`urls: [${S}/]`, "prerender"),
  "no-match": { steps: `${a}, navigate: /b` },
  "hint-was-wrong": {
    steps: `${rules("prefetch", "urls: [/a], expects_no_vary_search: params")}, navigate: /a?b`,
  },
  "not-top-level": { steps: `${a}, iframe: /a` },
  "not-get": {
    steps: a,
    act: navigating({ resource: { body: utf8Encode("a=1"), contentType: "text/plain" } }),
  },
  "form-submission": { ...listed("", "prerender"), act: navigating({ isFormSubmission: true }) },
  "reload-or-traversal": { steps: `${rules("prefetch", "urls: [/]")}, reload: tab` },
  "other-initiator": { steps: `${a}, goto: ${T}/a` },
  "started-after-navigation": { steps: `{ navigate: /a, settle: false }, ${a}` },
  "cookie-conflict-at-use": {
    routes: `${X}/set: { headers: { Set-Cookie: a=1; Secure; SameSite=None } }`,
    steps: `${rules("prefetch", `urls: [${X}/]`)}, load: ${X}/set, navigate: ${X}/`,
  },
  "coop-blocked": answered(
    "{ headers: { Cross-Origin-Opener-Policy: same-origin, Content-Security-Policy: sandbox } }",
    "navigate: /a",
  ),
  "navigation-canceled": answered("{ hold: true }", "navigate: /a, navigate: /b"),
};
