import { isSameOrigin, isSameSite } from "../infra/origin.ts";
import { parseUrl } from "../infra/url.ts";
import { cookiesSent } from "./credentials.ts";
import { defineHopInvariant } from "./hop-invariant.ts";
import { defineInvariant } from "./invariant.ts";
import { isBareOrigin } from "./referrers.ts";
import type { TrackedFetch } from "./state/traffic.ts";
import type { TrackedContext } from "./state/tree.ts";

const spec = "https://wicg.github.io/nav-speculation/prefetch.html#create-navigation-params-by-fetching";

/** For a fetch that is made for a prefetch record or to load a prerender's page, the document with the rules. */
function speculatorOf({ started, client, navigation }: TrackedFetch): TrackedContext | null {
  if (started.source === "speculation") return client;
  const prerender = navigation?.navigable.prerender;
  return prerender?.state === "loading" ? prerender.owner : null;
}

function isForPrerender({ navigation, client }: TrackedFetch): boolean {
  if (navigation === null) return client?.isPrerendering ?? false;
  const { parent, prerender } = navigation.navigable;
  return parent?.isPrerendering ?? prerender !== null;
}

export const speculationIsLabelled = defineHopInvariant({
  id: "speculation-is-labelled",
  summary:
    "Speculative requests, link prefetches and the requests of a prerendering page have `Sec-Purpose`, and no others do.",
  spec: "https://wicg.github.io/nav-speculation/prefetch.html#sec-purpose-header",
  fault({ sent: { purpose }, fetch, hasWaited }) {
    const { source, initiator } = fetch.started;
    // What a service worker sends on has the headers of the request that it was given.
    if (fetch.original !== null) return null;
    if (source === "speculation" || initiator === "prefetch" || isForPrerender(fetch)) {
      return purpose?.startsWith("prefetch") ? null : "is speculative, and has no Sec-Purpose";
    }
    // Its page may have been activated while it waited.
    if (hasWaited && purpose === "prefetch;prerender") return null;
    return purpose === null || fetch.isBare ? null : `is not speculative, and has Sec-Purpose: ${purpose}`;
  },
});

export const speculationIsTrustworthy = defineHopInvariant({
  id: "speculation-is-trustworthy",
  summary: "Each speculative request is a GET to a potentially trustworthy URL.",
  spec,
  fault({ request: { method, url }, fetch }) {
    const isSafe = method === "GET" && url.origin.isTrustworthy;
    return isSafe || speculatorOf(fetch) === null
      ? null
      : "is speculative, and not a GET to a trustworthy URL";
  },
});

export const crossSiteHopIsBlank = defineHopInvariant({
  id: "cross-site-hop-is-blank",
  summary:
    "A speculative hop that is cross-site to its owner sends only cookies that its own redirect chain has set, and at most an origin as its `Referer`.",
  spec,
  fault(hop, books) {
    const owner = speculatorOf(hop.fetch);
    if (owner === null || isSameSite(owner.origin, hop.request.url.origin)) return null;
    const { referer } = hop.sent;
    const referrer = referer === null ? null : parseUrl(referer);
    if (referrer && !isBareOrigin(referrer))
      return `is a cross-site speculation, and has Referer: ${referer}`;
    const [pair] =
      cookiesSent(hop, books).find(([, held]) => held.length === 0 || hop.fetch.record === null) ?? [];
    return pair === undefined ? null : `is a cross-site speculation, and has the user's cookie ${pair}`;
  },
});

export const anonymityIsKept = defineHopInvariant({
  id: "anonymity-is-kept",
  summary:
    "When a rule requires an anonymous client IP, each hop that is cross-origin to its owner goes through the proxy, and says so in `Sec-Purpose`.",
  spec: "https://wicg.github.io/nav-speculation/prefetch.html#prefetch-ip-anonymization-policy-requires-anonymity",
  fault({ sent: { purpose }, fetch: { record, beforeHsts, url } }, { settings }) {
    if (!record?.started.needsAnonymity || isSameOrigin(record.owner.origin, (beforeHsts ?? url).origin))
      return null;
    const isHidden = settings.anonymizingProxy && purpose !== "prefetch";
    return isHidden ? null : "shows the client's IP address, which its rule forbids";
  },
});

export const tagsStaySameSite = defineHopInvariant({
  id: "tags-stay-same-site",
  summary:
    "A prefetch's request has `Sec-Speculation-Tags` exactly when it is same-site with its owner. No other request has that header.",
  spec,
  fault({ sent: { tags }, fetch }) {
    const belongs = fetch.record !== null && fetch.isolatedIn === null;
    if (belongs === (tags !== null) || fetch.isBare || fetch.original !== null) return null;
    return belongs
      ? "is a same-site speculation, and has no tags"
      : `has Sec-Speculation-Tags: ${tags}, and is no same-site speculation`;
  },
});

export const discardStopsTraffic = defineInvariant({
  id: "discard-stops-traffic",
  summary: "Once a prefetch record is discarded, none of its requests stays open, starts or arrives.",
  spec: "https://wicg.github.io/nav-speculation/prefetch.html#prefetch-record-cancel-and-discard",
  on: {
    "server-received"({ request }, check) {
      const hop = check.books.records.size === 0 ? undefined : check.books.hops.get(request.id);
      if (hop?.fetch.record?.isLost)
        check.fail(`${hop.label} reached the server after its record was discarded`);
    },
  },
  settled(check) {
    for (const { isLost, fetch } of check.books.changed.records) {
      if (isLost && fetch?.openHop)
        check.fail(`${fetch.openHop.label} is still open, though its record was discarded`);
    }
  },
});
