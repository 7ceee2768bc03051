import type { ReferrerPolicy } from "../fetch/request.ts";
import { isSameOrigin } from "../infra/origin.ts";
import { parseUrl, type Url } from "../infra/url.ts";
import { defineHopInvariant } from "./hop-invariant.ts";
import type { TrackedHop } from "./state/traffic.ts";

type Extent = "nothing" | "origin" | "url";

/** The most that each policy reveals: to the referrer's own origin, to another, and on a downgrade. */
const mostRevealed: Readonly<Record<Exclude<ReferrerPolicy, "">, readonly [Extent, Extent, Extent]>> = {
  "no-referrer": ["nothing", "nothing", "nothing"],
  "same-origin": ["url", "nothing", "nothing"],
  "strict-origin": ["origin", "origin", "nothing"],
  origin: ["origin", "origin", "origin"],
  "strict-origin-when-cross-origin": ["url", "origin", "nothing"],
  "origin-when-cross-origin": ["url", "origin", "origin"],
  "no-referrer-when-downgrade": ["url", "url", "nothing"],
  "unsafe-url": ["url", "url", "url"],
};

export function isBareOrigin({ href, origin }: Url): boolean {
  return href.length === origin.serialized.length + 1;
}

/** The referrer is chosen before HSTS upgrades the URL, so that is the URL that it is held against. */
function faultUnder(
  policy: keyof typeof mostRevealed,
  { sent: { referer }, fetch }: TrackedHop,
): string | null {
  if (referer === null || fetch.isBare) return null;
  const referrer = parseUrl(referer);
  if (referrer === null || referrer.fragment !== null || referrer.includesCredentials)
    return `has Referer: ${referer}`;
  const { origin } = fetch.beforeHsts ?? fetch.url;
  const isDowngrade = referrer.origin.isTrustworthy && !origin.isTrustworthy;
  const most = mostRevealed[policy][isSameOrigin(referrer.origin, origin) ? 0 : isDowngrade ? 2 : 1];
  const isAllowed = most === "url" || (most === "origin" && isBareOrigin(referrer));
  return isAllowed ? null : `has Referer: ${referer}, which ${policy} does not allow`;
}

export const referrerDefault = defineHopInvariant({
  id: "referrer-default",
  summary:
    "When no referrer policy is set, a cross-origin `Referer` contains only an origin, and is not sent from a secure page to an insecure URL.",
  spec: "https://w3c.github.io/webappsec-referrer-policy/#default-referrer-policy",
  fault: (hop) =>
    hop.fetch.referrerPolicy === "" ? faultUnder("strict-origin-when-cross-origin", hop) : null,
});

export const referrerObeysPolicy = defineHopInvariant({
  id: "referrer-obeys-policy",
  summary:
    "A `Referer` reveals no more than the policy at that hop allows, and never a fragment or a password.",
  spec: "https://w3c.github.io/webappsec-referrer-policy/#determine-requests-referrer",
  fault: (hop) => (hop.fetch.referrerPolicy === "" ? null : faultUnder(hop.fetch.referrerPolicy, hop)),
});
