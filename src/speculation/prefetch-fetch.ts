import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import { reasons } from "../agent/reasons.ts";
import { createRequest, currentUrl, type ReferrerPolicy, type Request } from "../fetch/request.ts";
import { isOkStatus, type Refusal, type Response, refusal, unfiltered } from "../fetch/response.ts";
import { isSameOrigin, isSameSite } from "../infra/origin.ts";
import { isHttpUrl, type Url } from "../infra/url.ts";
import { createStores } from "../storage/stores.ts";
import { isPrerendering, type PrefetchRecord, prefetchLifeCycle, speculationOf } from "./records.ts";

const strictEnough: readonly ReferrerPolicy[] = [
  "strict-origin-when-cross-origin",
  "strict-origin",
  "same-origin",
  "no-referrer",
];

startPrefetch.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#start-a-referrer-initiated-navigational-prefetch";
export function startPrefetch(ua: Agent, record: PrefetchRecord): void {
  const request = ua.createPrefetchRequest(record);
  const refused = ua.checkPrefetchHop(record, record.url, request.referrerPolicy);
  if (refused) {
    ua.discardPrefetchRecord(record, refused.reason, refused.detail);
    return;
  }
  ua.preparePrefetchHop(record, request, record.url);
  record.controller = ua.fetch(request, {
    useParallelQueue: true,
    processResponse: (response) => ua.processPrefetchResponse(record, request, unfiltered(response)),
  });
}

createPrefetchRequest.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#create-a-navigation-request";
export function createPrefetchRequest(ua: Agent, { id, owner, url, candidate }: PrefetchRecord): Request {
  const request = createRequest(url, owner.environment);
  request.source = "speculation";
  request.record = id;
  request.reservedClient = { navigable: owner.navigable, parent: null };
  request.destination = "document";
  request.mode = "navigate";
  request.credentialsMode = "include";
  request.redirectMode = "manual";
  request.referrerPolicy =
    candidate.referrerPolicy || request.policyContainer.referrerPolicy || ua.constants.defaultReferrerPolicy;
  return request;
}

isSufficientlyStrictReferrerPolicy.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#list-of-sufficiently-strict-speculative-navigation-referrer-policies";
export function isSufficientlyStrictReferrerPolicy(_ua: Agent, policy: ReferrerPolicy): boolean {
  return strictEnough.includes(policy);
}

/** Erratum prefetch-checks-lag-a-hop: the URL and the policy are those that are about to be used. */
checkPrefetchRedirect.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#create-navigation-params-by-fetching";
export function checkPrefetchRedirect(
  ua: Agent,
  record: PrefetchRecord,
  request: Request,
  response: Response,
  location: Url,
): Refusal | null {
  const policy = ua.parseReferrerPolicyHeader(response.headerList) || request.referrerPolicy;
  return ua.checkPrefetchHop(record, location, policy);
}

checkPrefetchHop.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#create-navigation-params-by-fetching";
export function checkPrefetchHop(
  ua: Agent,
  record: PrefetchRecord,
  url: Url,
  policy: ReferrerPolicy,
): Refusal | null {
  if (!url.origin.isTrustworthy) return refusal("untrustworthy-url", url.href);
  if (!isSameSite(url.origin, record.owner.origin) && !ua.isSufficientlyStrictReferrerPolicy(policy))
    return refusal("lax-referrer-policy", policy);
  const lacksProxy = ua.requiresAnonymity(record, url) && !ua.settings.anonymizingProxy;
  return lacksProxy ? refusal("anonymity-unavailable", url.href) : null;
}

/** Erratum anonymity-checks-first-url: each hop is judged by its own URL. */
requiresAnonymity.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#prefetch-ip-anonymization-policy-requires-anonymity";
export function requiresAnonymity(_ua: Agent, { owner, candidate }: PrefetchRecord, url: Url): boolean {
  return candidate.rule.needsAnonymity && !isSameOrigin(url.origin, owner.origin);
}

/** Gives the request the partition and the headers of its hop to `url`. */
preparePrefetchHop.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#create-navigation-params-by-fetching";
export function preparePrefetchHop(ua: Agent, record: PrefetchRecord, request: Request, url: Url): void {
  const { owner, tags } = record;
  request.isolatedStores = isSameSite(url.origin, owner.origin)
    ? null
    : (record.isolatedStores ??= createStores());
  const isAnonymous = ua.requiresAnonymity(record, url);
  const parameter = record.prerender !== null ? ";prerender" : isAnonymous ? ";anonymous-client-ip" : "";
  request.headerList.set("Sec-Purpose", `prefetch${parameter}`);
  const serialized = tags.map((tag) => JSON.stringify(tag)).join(", ");
  if (ua.sendsSpeculationTags(record, url)) request.headerList.set("Sec-Speculation-Tags", serialized);
  else request.headerList.delete("sec-speculation-tags");
}

/** Erratum tags-sent-cross-site: each hop is compared with the owner. */
sendsSpeculationTags.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#create-navigation-params-by-fetching";
export function sendsSpeculationTags(_ua: Agent, { owner }: PrefetchRecord, url: Url): boolean {
  return isSameSite(url.origin, owner.origin);
}

/** A chain with a cookie conflict still runs to its end, so that the conflict does not show. */
processPrefetchResponse.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#start-a-referrer-initiated-navigational-prefetch";
export function processPrefetchResponse(
  ua: Agent,
  record: PrefetchRecord,
  request: Request,
  response: Response,
): void {
  if (record.state !== "ongoing") return;
  if (response.error !== null) {
    ua.discardPrefetchRecord(record, "network-error", reasons[response.error.reason][0]);
    return;
  }
  record.chain.push(response);
  record.referrer = typeof request.referrer === "string" ? null : request.referrer;
  if (ua.hasConflictingCredentials(record, currentUrl(request))) record.hadConflictingCredentials = true;
  const location = ua.locationUrl(response, currentUrl(request));
  if (location !== null) ua.followPrefetchRedirect(record, request, response, location);
  else if (!isOkStatus(response.status))
    ua.discardPrefetchRecord(record, "bad-status", String(response.status));
  else if (record.hadConflictingCredentials) ua.discardPrefetchRecord(record, "cookie-conflict");
  else ua.completePrefetchRecord(record);
}

followPrefetchRedirect.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#create-navigation-params-by-fetching";
export function followPrefetchRedirect(
  ua: Agent,
  record: PrefetchRecord,
  request: Request,
  response: Response,
  location: Url | "failure",
): void {
  if (location === "failure" || !isHttpUrl(location)) {
    ua.discardPrefetchRecord(record, "bad-redirect", response.headerList.get("location") ?? "");
    return;
  }
  const refused = ua.checkPrefetchRedirect(record, request, response, location);
  if (refused) {
    ua.discardPrefetchRecord(record, refused.reason, refused.detail);
    return;
  }
  ua.transition(prefetchLifeCycle, record, "redirect");
  speculationOf(record.owner).changed.fire();
  ua.preparePrefetchHop(record, request, location);
  if (record.controller !== null) ua.processNextManualRedirect(record.controller);
}

/** Whether the real jar has cookies for a URL that the record fetches without them. */
hasConflictingCredentials.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#conflicting-credentials-exist";
export function hasConflictingCredentials(ua: Agent, { owner }: PrefetchRecord, url: Url): boolean {
  if (isSameSite(url.origin, owner.origin)) return false;
  const access = {
    url,
    partition: url.origin.site,
    isThirdParty: false,
    isScript: false,
    reads: "strict",
    setsAny: true,
  } as const;
  return ua.retrieveCookies(ua.stores, access).length > 0;
}

function isInPrerender(environment: Environment | null): boolean {
  if (environment === null) return false;
  return environment.document === null
    ? isInPrerender(environment.parent)
    : isPrerendering(environment.document);
}

/** For everything but a record's own fetch, whose hops are labelled as they are prepared. */
appendPurposeHeader.spec = "https://wicg.github.io/nav-speculation/prerendering.html#interaction-with-fetch";
export function appendPurposeHeader(_ua: Agent, request: Request): void {
  const { initiator, source, reservedClient, client } = request;
  if (source === "speculation") return;
  const isForPrerender =
    reservedClient === null ? isInPrerender(client) : reservedClient.navigable.tab.prerender !== null;
  if (initiator === "prefetch") request.headerList.set("Sec-Purpose", "prefetch");
  else if (isForPrerender) request.headerList.set("Sec-Purpose", "prefetch;prerender");
}
