import { urlOf } from "../../src/infra/url.ts";
import { createModel } from "../../src/model.ts";
import { chromium } from "../support/chromium.ts";
import { firefox } from "../support/firefox.ts";
import { T, X } from "../support/sites.ts";

const framed = (headers) => ({ routes: `${X}/: { headers: { ${headers} } }`, steps: `iframe: ${X}/` });
const visited = (response) => ({ routes: `${X}/: ${response}`, steps: `navigate: ${X}/` });
const sandboxedLink = (target) => ({
  steps: `{ iframe: /a, as: a, sandbox: "" }, { link: /b, target: ${target}, in: a }, { click: a, in: a }`,
});

const held = `${T}/held: { hold: true }`;
const inChromium = (steps, routes = "") => ({ steps, routes, model: createModel([chromium]) });

export const navigationCases = {
  "browser-lacks": { steps: "rules: { prefetch: [] }", model: createModel([firefox]) },
  "frame-without-gesture": {
    ...inChromium(`iframe: ${X}/`),
    act: (ua, _, { containers }) => {
      const link = { href: "/a", target: "_top", rel: null, referrerPolicy: null, ping: null };
      ua.followHyperlink(containers[0].navigable.activeDocument, link, false);
    },
  },
  "error-without-page": inChromium("navigate: /a", `${T}/a: { status: 500 }`),
  "header-ambiguous": inChromium(
    "fetch: /a",
    `${T}/a: { headers: { Content-Disposition: [inline, attachment] } }`,
  ),
  "coop-mismatch": {
    routes: `${X}/: { headers: { Cross-Origin-Opener-Policy: same-origin } }`,
    steps: `popup: ${X}/`,
  },
  "insecure-form": {
    ...inChromium(""),
    act: (ua, _, source) =>
      ua.navigate(source.navigable, urlOf("http://x.example/"), { source, isFormSubmission: true }),
  },
  "bfcache-off": { head: "agent: { bfcache: false },", steps: "navigate: /a, back: tab" },
  "bfcache-error-page": { routes: `${T}/: { fail: true }`, steps: `goto: ${X}/` },
  "bfcache-fetch-aborted": { routes: held, steps: "fetch: /held, navigate: /a" },
  "bfcache-loading": { routes: held, steps: "iframe: /held, navigate: /a" },
  "bfcache-cleared": {
    routes: `${T}/a: { headers: { Clear-Site-Data: '"cache"' } }`,
    steps: "navigate: /b, fetch: /a",
  },
  "bfcache-evicted": { steps: "navigate: /a, evict: tab" },
  "bfcache-response": inChromium("navigate: /a", `${T}/: { status: 404, body: gone }`),
  "bfcache-related-tab": inChromium("popup: /p, navigate: /a"),
  "bfcache-same-group": inChromium("navigate: /r", `${T}/r: { status: 302, headers: { Location: / } }`),
  "bfcache-login-prompt": inChromium(
    `goto: ${X}/`,
    `${T}/: { status: 401, headers: { WWW-Authenticate: Basic realm=a } }`,
  ),
  "bfcache-no-store": inChromium("fetch: /, navigate: /a", `${T}/: { headers: { Cache-Control: no-store } }`),
  "bfcache-request": inChromium("fetch: /held, navigate: /a, wait: 1min", held),
  "bfcache-limit": inChromium("navigate: /a, wait: 10min"),
  "keepalive-count": inChromium("{ repeat: 257, steps: [sendBeacon: /held] }", held),
  superseded: { routes: `${X}/: { hold: true }`, steps: `navigate: ${X}/, navigate: /a` },
  "navigation-ignored": { routes: `${T}/: [{}, { hold: true }]`, steps: "reload: tab, navigate: /a" },
  "navigation-stopped": { routes: `${X}/: { hold: true }`, steps: `navigate: ${X}/, close: tab` },
  "no-content": visited("{ status: 205 }"),
  download: visited("{ headers: { Content-Type: application/zip } }"),
  "external-scheme": visited('{ status: 302, headers: { Location: "mailto:a@x.example" } }'),
  "x-frame-options": framed('X-Frame-Options: "allowall, other"'),
  "frame-ancestors": framed("Content-Security-Policy: frame-ancestors y.example"),
  "embedder-policy": {
    routes: `${T}/: { headers: { Cross-Origin-Embedder-Policy: require-corp } }`,
    steps: "iframe: /a",
  },
  "coop-sandboxed": visited(
    "{ headers: { Cross-Origin-Opener-Policy: same-origin, Content-Security-Policy: sandbox } }",
  ),
  "sandbox-navigation": sandboxedLink("_top"),
  "sandbox-popup": sandboxedLink("_blank"),
  "invalid-url": { steps: 'navigate: "https://"' },
  "recursive-frame": { steps: "{ iframe: /, as: once }, { iframe: /, in: once }" },
  "script-not-run": { steps: 'navigate: "javascript:0"' },
  "early-hints-not-modelled": visited('{ earlyHints: [{ Link: "</a>; rel=preload" }] }'),
};
