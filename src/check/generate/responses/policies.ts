import { referrerPolicies } from "../../../fetch/request.ts";
import type { Draw } from "../draw.ts";
import { emptyBodyDigests } from "../request-options.ts";
import { type Ask, always, forDocuments, headerTrait, type Trait } from "./trait.ts";

const sourceDirectives = [
  "default-src",
  "connect-src",
  "img-src",
  "script-src",
  "frame-src",
  "style-src",
  "child-src",
  "worker-src",
  "frame-ancestors",
  "script-src-elem",
  "font-src",
  "media-src",
];

const sources = [
  "'self'",
  "'none'",
  "*",
  "https:",
  "http:",
  "b.example",
  "*.a.example",
  "https://b.example/1",
  "https://b.example/d/",
  "http://b.example:80",
  "a.example:*",
  "ws://b.example",
  "data:",
  "'unsafe-inline'",
  "'inline-speculation-rules'",
  "'strict-dynamic'",
  "'nonce-a'",
  `'${emptyBodyDigests[0]}'`,
];

const otherDirectives = [
  "upgrade-insecure-requests",
  "sandbox allow-scripts",
  "sandbox allow-scripts allow-same-origin",
  "report-uri /1",
];

function cspDirective({ random }: Draw): string {
  if (random.chance(0.3)) return random.pick(otherDirectives);
  return [random.lean(sourceDirectives), ...random.several(1, 2, () => random.pick(sources))].join(" ");
}

function referrerPolicyHeader({ random }: Draw): string {
  if (random.chance(0.8)) return random.pick(referrerPolicies);
  const other = random.pick([...referrerPolicies, "unknown", "never", "always", "ORIGIN", '"origin"']);
  return random.pick([other, `${random.pick(referrerPolicies)}, ${other}`]);
}

function permissionsPolicy({ random, web }: Draw): string {
  // This one leaves a tab no slack below its limit.
  if (random.chance(0.3)) return "deferred-fetch-minimal=()";
  const allowlist = () =>
    random.pick(["()", "()", "*", "(self)", `(self "${web.origin()}")`, '("https://*.example")']);
  const feature = () => random.pick(["deferred-fetch", "deferred-fetch-minimal"]);
  return random.several(1, random.lean([1, 2]), () => `${feature()}=${allowlist()}`).join(", ");
}

function preloadLink({ random, web }: Draw, { origin }: Ask): string {
  const relation = random.lean([
    "preload; as=fetch; crossorigin",
    "preload; as=image",
    "preload; as=script",
    "preload; as=style",
    "modulepreload",
    "preload; as=font; crossorigin",
    "compression-dictionary",
    "preload; as=x",
    "next",
  ]);
  return `<${web.plainUrl(origin)}>; rel=${relation}`;
}

function drawn(
  feature: Trait["feature"],
  name: string,
  odds: Trait["odds"],
  value: (draw: Draw, ask: Ask) => string,
): Trait {
  return {
    feature,
    odds,
    add({ headers }, draw, ask) {
      headers[name] = value(draw, ask);
    },
  };
}

const forGlobals = (odds: number) => (ask: Ask) => (ask.isDocument || ask.purpose === "worker" ? odds : 0);

/** What documents and workers declare about themselves. */
export const policyTraits: readonly Trait[] = [
  drawn("referrer-policy", "Referrer-Policy", always(0.4), referrerPolicyHeader),
  drawn("permissions-policy", "Permissions-Policy", forDocuments(0.4), permissionsPolicy),
  drawn("csp", "Content-Security-Policy", forGlobals(0.5), (draw) =>
    draw.random.several(1, 2, () => cspDirective(draw)).join(draw.random.lean(["; ", ", "])),
  ),
  headerTrait("csp", "Content-Security-Policy-Report-Only", forGlobals(0.03), ["default-src 'none'"]),
  headerTrait("framing", "X-Frame-Options", forDocuments(0.3), [
    "SAMEORIGIN",
    "DENY",
    "sameorigin, allowall",
    "allowall, x",
    "x",
  ]),
  headerTrait("isolation", "Cross-Origin-Embedder-Policy", forGlobals(0.45), [
    "require-corp",
    "credentialless",
    "x",
  ]),
  headerTrait("isolation", "Cross-Origin-Opener-Policy", forDocuments(0.3), [
    "same-origin",
    "same-origin-allow-popups",
    "noopener-allow-popups",
  ]),
  headerTrait("isolation", "Cross-Origin-Resource-Policy", always(0.45), [
    "same-site",
    "same-origin",
    "cross-origin",
    "Same-Origin",
    "same-origin, same-origin",
  ]),
  headerTrait("integrity", "Integrity-Policy", forDocuments(0.2), [
    "blocked-destinations=(script)",
    "blocked-destinations=(style)",
  ]),
  drawn("preloads", "Link", forDocuments(0.6), preloadLink),
  {
    feature: "refresh",
    odds: forDocuments(0.15),
    add({ headers }, { random, web }, { origin }) {
      headers.Refresh =
        random.lean(["1", "0", "5", "x"]) + random.lean([`; url=${web.url(origin)}`, "", ", '/1'"]);
      // Out of the cache, two pages could refresh to each other for ever, with no server to end it.
      headers["Cache-Control"] = "no-store";
    },
  },
];
