import type { Agent } from "../agent/agent.ts";
import { assertSpec } from "../agent/errors.ts";
import { currentUrl } from "../fetch/request.ts";
import { networkError, type Response } from "../fetch/response.ts";
import type { Url } from "../infra/url.ts";
import type { Navigation, NavigationResult } from "../navigables/navigation-record.ts";
import { loadingPrerenderOf, type PrefetchRecord } from "./records.ts";
import { logUnused } from "./waiting.ts";

/** `navigation` holds all of the spec's other parameters, but for the request, which nothing reads once it is served. */
createNavigationParamsFromPrefetchRecord.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#create-navigation-params-from-a-prefetch-record";
export function createNavigationParamsFromPrefetchRecord(
  ua: Agent,
  navigation: Navigation,
  record: PrefetchRecord,
): NavigationResult {
  // 1-5, 8.4-8.8, 13: `createDocumentParams` and `enforceOpenerPolicy` work these out from `chain`, as after a fetch
  const chain: Response[] = [];
  const last = record.redirectChain.at(-1);
  assertSpec(
    last?.response,
    "A completed record has a response",
    "https://wicg.github.io/nav-speculation/prefetch.html#prefetch-record-response",
  );
  let { response } = last; // 7
  // 8, 8.1-8.2
  for (const { request: redirectChainRequest, response: redirectChainResponse } of record.redirectChain) {
    if (redirectChainResponse === null) continue;
    chain.push(redirectChainResponse);
    // 8.9
    if (
      ua.isPrefetchBlockedByOpenerPolicy(navigation, redirectChainResponse, currentUrl(redirectChainRequest))
    )
      response = networkError("coop-blocked");
  }
  const url = ua.urlOfPrefetchedDocument(record, navigation.entry.url); // 9-10
  // 11 left out: the document gets a new environment as it is created
  // 12: the response carries the reserved client of the last hop
  const referrer = typeof last.request.referrer === "string" ? null : last.request.referrer;
  if (response.error !== null) {
    // Ours
    logUnused(ua, navigation, record, "coop-blocked");
    ua.cancelAndDiscardPrefetchRecord(record, record.owner, "coop-blocked");
    return { response, url, referrer, source: "network", chain };
  }
  ua.emit({ type: "speculation-used", navigation: navigation.id, record: record.id, url, as: "prefetch" });
  navigation.entry.documentState.referrer = referrer ?? "no-referrer";
  // 14, 14.1: a prerender's own load shares the response, and leaves the record listed
  if (loadingPrerenderOf(navigation.navigable) === null) {
    navigation.controller = record.fetchController;
    ua.consumePrefetchRecord(navigation, record); // 14.2
  }
  return { response, url, referrer, source: "prefetch", chain }; // 15
}

isPrefetchBlockedByOpenerPolicy.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#create-navigation-params-from-a-prefetch-record";
isPrefetchBlockedByOpenerPolicy.steps = "8.9";
export function isPrefetchBlockedByOpenerPolicy(
  ua: Agent,
  navigation: Navigation,
  response: Response,
  url: Url,
): boolean {
  // 8.9 erratum: as in any load, a sandboxed response fails if it has an opener policy (prefetch-coop-inverted)
  return ua.checkOpenerPolicyAgainstSandbox(navigation, response, url) !== null;
}

/** The last of the request's URL list. The navigation's fragment is carried through the redirects. */
urlOfPrefetchedDocument.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#create-navigation-params-from-a-prefetch-record";
urlOfPrefetchedDocument.steps = "6, 8.3, 9-10";
export function urlOfPrefetchedDocument(ua: Agent, record: PrefetchRecord, requestUrl: Url): Url {
  let url = requestUrl; // 6, 9: only the list's last item is kept, and with no redirect that is the request's URL
  for (const { response } of record.redirectChain.slice(0, -1)) {
    // 8.3 erratum: each hop adds its own URL, and not the request's first (redirect-keeps-first-url)
    const location = response && ua.locationUrl(response, url.fragment);
    if (location !== null && location !== "failure") url = location;
  }
  return url; // 10
}

/** A prerender that the navigation could not activate goes with its record. */
consumePrefetchRecord.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#create-navigation-params-from-a-prefetch-record";
consumePrefetchRecord.steps = "14.2";
export function consumePrefetchRecord(
  ua: Agent,
  { isFormSubmission }: Navigation,
  record: PrefetchRecord,
): void {
  ua.removePrefetchRecord(record, "consume"); // 14.2
  const { prerenderingTraversable } = record;
  if (prerenderingTraversable !== null)
    ua.destroyPrerender(prerenderingTraversable, isFormSubmission ? "form-submission" : "other-initiator");
}
