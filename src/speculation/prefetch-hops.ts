import type { Agent } from "../agent/agent.ts";
import type { ReferrerPolicy, Request } from "../fetch/request.ts";
import { type Refusal, type Response, refusal } from "../fetch/response.ts";
import { isSameOrigin, isSameSite } from "../infra/origin.ts";
import { tokenItem } from "../infra/structured-fields.ts";
import type { Url } from "../infra/url.ts";
import {
  type AnonymizationPolicy,
  type PrefetchRecord,
  prefetchLifeCycle,
  responseOfRecord,
  speculationOf,
} from "./records.ts";

const strictEnough: readonly ReferrerPolicy[] = [
  "strict-origin-when-cross-origin",
  "strict-origin",
  "same-origin",
  "no-referrer",
];

/** Fetch has yet to follow the redirect, so the request's own current URL may still be that of the hop before. */
preparePrefetchHop.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#create-navigation-params-by-fetching";
preparePrefetchHop.steps = "18.4.1-18.4.10";
export function preparePrefetchHop(
  ua: Agent,
  prefetchRecord: PrefetchRecord,
  request: Request,
  currentURL: Url,
): Refusal | null {
  ua.setPrefetchPurpose(prefetchRecord, request, currentURL); // 18.4.1-18.4.4
  // 18.4.5
  if (ua.sendsSpeculationTags(prefetchRecord, currentURL)) ua.setSpeculationTags(prefetchRecord, request);
  else request.headerList.delete("sec-speculation-tags");
  const redirect = responseOfRecord(prefetchRecord);
  // 18.4.6-18.4.9
  const refused =
    redirect === null
      ? ua.checkPrefetchHop(prefetchRecord, request, currentURL, request.referrerPolicy)
      : ua.checkPrefetchRedirect(prefetchRecord, request, redirect, currentURL);
  if (refused) return refused;
  prefetchRecord.redirectChain.push({ request, response: null }); // 18.4.10
  // Ours
  if (redirect !== null && prefetchRecord.state === "ongoing") {
    ua.transition(prefetchLifeCycle, prefetchRecord, "redirect");
    speculationOf(prefetchRecord.owner).changed.fire();
  }
  return null;
}

setPrefetchPurpose.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#create-navigation-params-by-fetching";
setPrefetchPurpose.steps = "18.4.1-18.4.4";
export function setPrefetchPurpose(
  ua: Agent,
  prefetchRecord: PrefetchRecord,
  request: Request,
  currentURL: Url,
): void {
  const purpose = tokenItem("prefetch"); // 18.4.1
  const [, parameters] = purpose;
  // 18.4.2
  if (ua.requiresAnonymity(prefetchRecord.anonymizationPolicy, request, currentURL)) {
    parameters.set("anonymous-client-ip", true); // 18.4.2.1
    // 18.4.2.2 left out: connections. An agent that has no proxy refuses the hop in step 18.4.9
  }
  if (prefetchRecord.prerenderingTraversable !== null) parameters.set("prerender", true); // 18.4.3
  ua.setStructuredFieldValue("Sec-Purpose", [purpose], request.headerList); // 18.4.4
}

sendsSpeculationTags.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#create-navigation-params-by-fetching";
sendsSpeculationTags.steps = "18.4.5";
export function sendsSpeculationTags(_ua: Agent, { owner }: PrefetchRecord, currentURL: Url): boolean {
  // 18.4.5 erratum: each hop is compared with the document, and a cross-site one loses the header (tags-sent-cross-site)
  return isSameSite(currentURL.origin, owner.origin);
}

setSpeculationTags.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#create-navigation-params-by-fetching";
setSpeculationTags.steps = "18.4.5.1-18.4.5.2";
export function setSpeculationTags(ua: Agent, prefetchRecord: PrefetchRecord, request: Request): void {
  // 18.4.5.1
  const tags = prefetchRecord.tags.map(
    (tag): ReturnType<typeof tokenItem> => (tag === null ? tokenItem("null") : [tag, new Map()]),
  );
  ua.setStructuredFieldValue("Sec-Speculation-Tags", tags, request.headerList); // 18.4.5.2
}

/** Erratum prefetch-checks-lag-a-hop: the URL and the policy are those that are about to be used. */
checkPrefetchRedirect.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#create-navigation-params-by-fetching";
checkPrefetchRedirect.steps = "18.4.6-18.4.9";
export function checkPrefetchRedirect(
  ua: Agent,
  prefetchRecord: PrefetchRecord,
  request: Request,
  redirect: Response,
  locationURL: Url,
): Refusal | null {
  const referrerPolicy = ua.parseReferrerPolicyHeader(redirect.headerList) || request.referrerPolicy;
  return ua.checkPrefetchHop(prefetchRecord, request, locationURL, referrerPolicy); // 18.4.6-18.4.9
}

checkPrefetchHop.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#create-navigation-params-by-fetching";
checkPrefetchHop.steps = "18.4.6-18.4.9";
export function checkPrefetchHop(
  ua: Agent,
  prefetchRecord: PrefetchRecord,
  request: Request,
  currentURL: Url,
  referrerPolicy: ReferrerPolicy,
): Refusal | null {
  // 18.4.6 erratum: it checks the URL of the hop to come (prefetch-checks-lag-a-hop)
  if (!currentURL.origin.isTrustworthy) return refusal("untrustworthy-url", currentURL.href);
  const proposedPartitionKey = currentURL.origin.site; // 18.4.7: the reserved client is at the top level
  // 18.4.8 erratum: it checks the policy of the hop to come (prefetch-checks-lag-a-hop)
  if (
    proposedPartitionKey !== prefetchRecord.sourcePartitionKey &&
    !ua.isSufficientlyStrictReferrerPolicy(referrerPolicy)
  )
    return refusal("lax-referrer-policy", referrerPolicy);
  // 18.4.9
  if (
    ua.requiresAnonymity(prefetchRecord.anonymizationPolicy, request, currentURL) &&
    !ua.settings.anonymizingProxy
  )
    return refusal("anonymity-unavailable", currentURL.href);
  return null;
}

isSufficientlyStrictReferrerPolicy.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#list-of-sufficiently-strict-speculative-navigation-referrer-policies";
export function isSufficientlyStrictReferrerPolicy(_ua: Agent, policy: ReferrerPolicy): boolean {
  return strictEnough.includes(policy);
}

requiresAnonymity.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#prefetch-ip-anonymization-policy-requires-anonymity";
export function requiresAnonymity(
  _ua: Agent,
  policy: AnonymizationPolicy,
  _request: Request,
  currentURL: Url,
): boolean {
  // 1
  if (policy !== null) {
    // 1.1 erratum: each hop is judged by its own URL, and not by the request's first (anonymity-checks-first-url)
    if (isSameOrigin(currentURL.origin, policy.origin)) return false;
    return true; // 1.2
  }
  // 2: by its type
  return false; // 3
}

/** Whether the fetch of a record is still of any use. */
isPrefetchWanted.spec = "https://wicg.github.io/nav-speculation/prefetch.html#prefetch-record-state";
export function isPrefetchWanted(_ua: Agent, { state }: PrefetchRecord): boolean {
  return state === "ongoing";
}

/** The reason to give for a `Location` that is not an HTTP(S) URL. */
refusePrefetchRedirect.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#prefetch-record-redirect-chain";
export function refusePrefetchRedirect(
  _ua: Agent,
  _prefetchRecord: PrefetchRecord,
  _request: Request,
  redirect: Response,
  _locationURL: Url | "failure",
): Refusal {
  return refusal("bad-redirect", redirect.headerList.get("location") ?? "");
}
