import { T, X } from "../support/sites.ts";

const framed = (headers) => ({ routes: `${X}/: { headers: { ${headers} } }`, steps: `iframe: ${X}/` });
const visited = (response) => ({ routes: `${X}/: ${response}`, steps: `navigate: ${X}/` });
const sandboxedLink = (target) => ({
  steps: `{ iframe: /a, as: a, sandbox: "" }, { link: /b, target: ${target}, in: a }, { click: a, in: a }`,
});

export const navigationCases = {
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
