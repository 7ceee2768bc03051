import type { Agent } from "../agent/agent.ts";
import { assertSpec } from "../agent/errors.ts";
import { Signal, type Steps } from "../agent/threads.ts";
import type { FetchController } from "../fetch/records.ts";
import { currentUrl, type Request } from "../fetch/request.ts";
import { networkError, type Refusal, type Response, unfiltered } from "../fetch/response.ts";
import { isHttpUrl, type Url } from "../infra/url.ts";
import type { PrefetchRecord } from "../speculation/records.ts";
import { createStores } from "../storage/stores.ts";
import type { SessionHistoryEntry } from "./history-entries.ts";
import { isOngoing, type Navigation, type NavigationResult } from "./navigation-record.ts";
import type { Navigable } from "./records.ts";

const spec = "https://wicg.github.io/nav-speculation/prefetch.html#create-navigation-params-by-fetching";

/**
 * `navigation` holds the spec's five parameters from the source snapshot params on, and is null for a prefetch.
 * What a document needs of the responses (origin, policies, sandbox) is worked out as it commits, in `commit.ts`.
 */
createNavigationParamsByFetching.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#create-navigation-params-by-fetching";
createNavigationParamsByFetching.omits = "Preloading from early hints.";
export function* createNavigationParamsByFetching(
  ua: Agent,
  request: Request,
  entry: SessionHistoryEntry,
  navigable: Navigable,
  navigation: Navigation | null,
  prefetchRecord: PrefetchRecord | null = null,
): Steps<NavigationResult | null> {
  // 1: it is a generator
  // 2 left out: a patch may leave the request with the URL that the entry had before an upgrade
  // 3-4
  assertSpec(
    request.mode === "navigate" && request.redirectMode === "manual",
    "It needs a navigation request",
    spec,
  );
  assertSpec(request.reservedClient === null, "The request has been fetched before", spec); // 5
  const chain: Response[] = []; // 6: each hop's response is kept, and `response` is the latest
  let fetchController: FetchController | null = null; // 8
  let currentURL = entry.url; // 14
  // 15 left out: early hints preload nothing
  // 16-17, 17.1-17.3 erratum: nothing sets that key, so step 18.2 isolates each cross-site hop (isolated-key-unset)
  const changed = navigation?.changed ?? new Signal();
  const isWanted = (): boolean =>
    navigation ? isOngoing(navigation) : prefetchRecord !== null && ua.isPrefetchWanted(prefetchRecord);
  let refused: Refusal | null = null;
  // 18
  while (true) {
    // 18.1 left out: a reserved client holds nothing of its origin, so one serves every hop
    if (navigation && navigable.tab.prerender !== null) yield* ua.gatePrerenderHop(navigation, currentURL);
    if (!isWanted()) return null;
    request.reservedClient ??= ua.createReservedClient(navigable); // 18.2, 18.2.1
    // 18.2.2: the request's source says so
    if (prefetchRecord) isolateHop(prefetchRecord, request, currentURL);
    if (navigation) refused = ua.blockResubmission(navigation);
    // 18.3: `form-action` is the one directive that has such a check
    if (navigation?.isFormSubmission) refused ??= ua.blockFormAction(request, currentURL, chain.length > 0);
    if (prefetchRecord) refused = ua.preparePrefetchHop(prefetchRecord, request, currentURL); // 18.4
    if (refused) break;
    const hop = chain.length; // 18.5
    // 18.6
    if (fetchController === null) {
      fetchController = ua.fetch(request, {
        useParallelQueue: true,
        // 18.6.1 erratum: a prefetch ignores early hints, and a navigation only warns of them
        processEarlyHintsResponse: navigation
          ? (earlyResponse) => warnOfEarlyHints(ua, earlyResponse)
          : undefined,
        processResponse(fetchedResponse) {
          chain.push(unfiltered(fetchedResponse)); // 18.6.2
          changed.fire();
        },
      });
      if (navigation) navigation.controller = fetchController;
      if (prefetchRecord) prefetchRecord.fetchController = fetchController;
    } else ua.processNextManualRedirect(fetchController); // 18.7
    // 18.8 erratum: a prefetch outlasts its tab's navigations (ongoing-prefetch-not-awaited)
    // Whatever ends a navigation or a record has aborted its fetch.
    while (chain.length === hop && isWanted()) yield changed;
    const response = chain[hop];
    if (response === undefined || !isWanted()) return null;
    // Ours: Client Hints Infrastructure adds this.
    if (
      navigation &&
      response.headerList.has("accept-ch") &&
      ua.processNavigationClientHints(navigation, request, response)
    ) {
      ua.terminateFetchController(fetchController);
      navigation.redirectedUrl = null;
      return yield* ua.fetchNavigation(navigation);
    }
    // 18.15
    if (prefetchRecord) {
      ua.updateRedirectChain(prefetchRecord.redirectChain, request, response); // 18.15.1
      // 18.15.2
      if (ua.conflictingCredentialsExist(response, navigable, prefetchRecord.sourcePartitionKey))
        prefetchRecord.hadConflictingCredentials = true;
    }
    // 13, 18.16: it is needed for one hop only
    const locationURL = ua.locationUrl(response, currentUrl(request).fragment);
    if (locationURL === null) break; // 18.17
    // 18.13-18.14: for a redirect. The last response is checked as it commits
    if (navigation) refused = ua.checkNavigationRedirect(navigation, response, currentUrl(request));
    // 18.22, 18.22.2: a navigation goes on, so that Fetch refuses the redirect and gives the reason
    else if (prefetchRecord && (locationURL === "failure" || !isHttpUrl(locationURL)))
      refused = ua.refusePrefetchRedirect(prefetchRecord, request, response, locationURL);
    if (refused) break;
    if (locationURL === "failure") continue; // 18.18
    // 18.22.1 left out: such a redirect never gives a document that could be loaded again
    if (ua.handOffToExternalSoftware(navigable, locationURL)) return null; // 19: here, where the URL is known
    currentURL = locationURL; // 18.23
    // The entry follows the redirects (steps 18.19 to 18.21, and 18.24) in `finishNavigation`.
    // Ours
    if (navigation) ua.noteNavigationRedirect(navigation, currentURL);
    const substitute = navigation && (yield* ua.obtainResultAfterRedirect(navigation, currentURL));
    if (substitute) return substitute;
  }
  // 20: a network error is given in place of null, since the error page and the log need its reason
  return resultOf(entry, request, refused ? [...chain, networkError(refused)] : chain); // 22
}

function isolateHop(prefetchRecord: PrefetchRecord, request: Request, { origin }: Url): void {
  const isInSourcePartition = origin.site === prefetchRecord.sourcePartitionKey;
  request.isolatedStores = isInSourcePartition ? null : (prefetchRecord.isolatedStores ??= createStores());
}

function warnOfEarlyHints(ua: Agent, { headerList }: Response): void {
  const links = headerList.get("link");
  if (links !== null) ua.warn("early-hints-not-modelled", links);
}

/** What the request ended as is kept in the entry, so that a reload repeats the last hop. */
function resultOf(
  { documentState }: SessionHistoryEntry,
  request: Request,
  chain: readonly Response[],
): NavigationResult {
  const response = chain[chain.length - 1] ?? networkError("connection-failed");
  documentState.referrer = request.referrer;
  documentState.referrerPolicy = request.referrerPolicy;
  // https://wicg.github.io/nav-speculation/prefetch.html#create-navigation-params-by-fetching
  if (request.body === null) documentState.resource = null; // 18.9: once, after the last hop
  return {
    response,
    url: currentUrl(request),
    referrer: typeof request.referrer === "string" ? null : request.referrer,
    source: response.cacheState === "local" ? "cache" : "network",
    chain,
  };
}
