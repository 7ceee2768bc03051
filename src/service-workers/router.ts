// Static routing: the rules that a worker adds as it installs, which spare some requests its fetch event.
import type { Agent } from "../agent/agent.ts";
import { WebException } from "../agent/errors.ts";
import type { Settlers } from "../agent/host.ts";
import { Signal, type Steps } from "../agent/threads.ts";
import type { FetchController } from "../fetch/records.ts";
import { currentUrl, passingOn, type Request } from "../fetch/request.ts";
import { isOkStatus, type Response, unfiltered, withOwnBody } from "../fetch/response.ts";
import { isToken } from "../infra/http-syntax.ts";
import type { UrlMatcher } from "../speculation/rules.ts";
import { copyResponse } from "../storage/caches/records.ts";
import { queueTask } from "./environments.ts";
import { whenCanceled } from "./interception.ts";
import { Eventual, type ExtendableEvent } from "./program.ts";
import { type Registration, type ServiceWorker, stateOf } from "./records.ts";

export interface RouterCondition {
  /** The script's realm has parsed it. */
  readonly urlPattern?: UrlMatcher & { readonly hasRegExpGroups: boolean };
  readonly requestMethod?: string;
  readonly requestMode?: string;
  readonly requestDestination?: string;
  readonly runningStatus?: "running" | "not-running";
  readonly or?: readonly RouterCondition[];
  readonly not?: RouterCondition;
}

export type RouterSource =
  "network" | "cache" | "fetch-event" | "race-network-and-fetch-handler" | { readonly cacheName?: string };

export interface RouterRule {
  readonly condition: RouterCondition;
  readonly source: RouterSource;
}

/** The network's side of a race with the fetch event. */
export interface RaceResponse {
  value: Response | "pending";
  readonly changed: Signal;
}

const CONDITION_LIMIT = 1024;
const DEPTH_LIMIT = 10;

/** `event` is null for one that a script made. */
addRoutes.spec = "https://w3c.github.io/ServiceWorker/#dom-installevent-addroutes";
export function addRoutes(
  ua: Agent,
  event: ExtendableEvent | null,
  rules: readonly RouterRule[], // 1
  promise: Settlers<undefined>,
): void {
  const refused = (message: string): WebException =>
    new WebException("TypeError", "invalid-request", message);
  const settleLifetime = ua.addLifetimePromise(event); // 4-7: first, since only a trusted event has a worker
  const { worker: serviceWorker } = event as ExtendableEvent; // 2: likewise
  const allRules = [...serviceWorker.routerRules, ...rules]; // 8.1-8.2, 8.2.1: nothing below waits
  let error: WebException | null = null;
  // 3
  for (const { condition, source } of rules) {
    if (!ua.verifyRouterCondition(condition)) error = refused("A rule's condition is empty or not valid."); // 3.1
    // 3.2
    if (
      typeof source === "string" &&
      source.includes("fetch-") &&
      !serviceWorker.eventTypesToHandle?.has("fetch")
    )
      error = refused(`${source} source is specified without a fetch event listener.`);
  }
  // 8, 8.3 erratum: rules that are refused are not kept
  if (!ua.checkRouterRegistrationLimit(allRules))
    error ??= refused("Too many router conditions, or too deep.");
  if (error === null) serviceWorker.routerRules = allRules; // 8.4
  // 8.5-8.6, 8.6.1, 9
  if (serviceWorker.global)
    queueTask(ua, serviceWorker.global.environment, () => {
      if (error === null) promise.resolve(undefined);
      else promise.reject(error);
      settleLifetime(null);
    });
}

verifyRouterCondition.spec = "https://w3c.github.io/ServiceWorker/#verify-router-rule-algorithm";
export function verifyRouterCondition(ua: Agent, condition: RouterCondition): boolean {
  const {
    urlPattern,
    requestMethod: method,
    requestMode,
    requestDestination,
    runningStatus,
    or,
    not,
  } = condition;
  // 1, 2.4, 3.4, 4-6: any of them is a condition
  let hasCondition =
    (urlPattern ?? method ?? requestMode ?? requestDestination ?? runningStatus) !== undefined;
  if (urlPattern?.hasRegExpGroups) return false; // 2, 2.1-2.3
  if (method !== undefined && (!isToken(method) || ua.isForbiddenMethod(method))) return false; // 3, 3.1-3.3
  // 7
  if (or !== undefined) {
    if (hasCondition || !or.every((orCondition) => ua.verifyRouterCondition(orCondition))) return false; // 7.1-7.3, 7.3.1
    hasCondition = true; // 7.4
  }
  if (not !== undefined) return !hasCondition && ua.verifyRouterCondition(not); // 8, 8.1-8.3
  return hasCondition; // 9
}

checkRouterRegistrationLimit.spec =
  "https://w3c.github.io/ServiceWorker/#check-router-registration-limit-algorithm";
export function checkRouterRegistrationLimit(ua: Agent, routerRules: readonly RouterRule[]): boolean {
  let conditionCount = CONDITION_LIMIT; // 1-3
  // 4
  for (const { condition } of routerRules) {
    conditionCount = ua.countRouterInnerConditions(condition, conditionCount, DEPTH_LIMIT); // 4.1
    if (conditionCount <= 0) return false; // 4.2
  }
  return true; // 5
}

/** Gives how many conditions are left, which is none once the quota is exceeded. */
countRouterInnerConditions.spec =
  "https://w3c.github.io/ServiceWorker/#count-router-inner-conditions-algorithm";
export function countRouterInnerConditions(
  ua: Agent,
  { or, not }: RouterCondition,
  conditionCount: number,
  depth: number,
): number {
  conditionCount--; // 1
  if (conditionCount <= 0 || depth === 0) return 0; // 2, 2.1-2.2
  // 3-4, 3.1-3.2, 3.2.1-3.2.2, 4.1-4.3
  for (const inner of or ?? (not ? [not] : []))
    conditionCount = ua.countRouterInnerConditions(inner, conditionCount, depth - 1);
  return conditionCount; // 5
}

matchRouterCondition.spec = "https://w3c.github.io/ServiceWorker/#match-router-condition-algorithm";
export function matchRouterCondition(
  ua: Agent,
  condition: RouterCondition,
  serviceWorker: ServiceWorker,
  request: Request,
): boolean {
  const {
    urlPattern,
    requestMethod: method,
    requestMode: mode,
    requestDestination: destination,
    runningStatus,
    or,
    not,
  } = condition;
  if (or) return or.some((orCondition) => ua.matchRouterCondition(orCondition, serviceWorker, request)); // 1, 1.1-1.3, 1.2.1
  if (not) return !ua.matchRouterCondition(not, serviceWorker, request); // 2, 2.1-2.2
  if (urlPattern && !urlPattern.test(currentUrl(request).href)) return false; // 3, 3.1, 3.1.1-3.1.3
  if (method !== undefined && request.method !== ua.normalizeMethod(method)) return false; // 3.2, 3.2.1-3.2.3
  if (mode !== undefined && request.mode !== mode) return false; // 3.3, 3.3.1-3.3.2
  if (destination !== undefined && request.destination !== destination) return false; // 3.4, 3.4.1-3.4.2
  if (runningStatus && (runningStatus === "running") !== (serviceWorker.global !== null)) return false; // 3.5, 3.5.1-3.5.3
  return true; // 3.6
}

getRouterSource.spec = "https://w3c.github.io/ServiceWorker/#get-router-source-algorithm";
export function getRouterSource(
  ua: Agent,
  serviceWorker: ServiceWorker,
  request: Request,
): RouterSource | null {
  const rule = serviceWorker.routerRules.find(({ condition }) =>
    ua.matchRouterCondition(condition, serviceWorker, request),
  ); // 1, 1.1
  return rule?.source ?? null; // 2
}

respondFromRoutedCache.spec = "https://w3c.github.io/ServiceWorker/#on-fetch-request-algorithm";
respondFromRoutedCache.steps = "13.3.3.2-13.3.3.8";
export function respondFromRoutedCache(
  ua: Agent,
  request: Request,
  activeWorker: ServiceWorker,
  wanted: string | undefined,
): Response | null {
  // 13.3.3.2, 13.3.3.7.4.7-13.3.3.7.4.8: `handleFetch` notes the route for the timing entry
  const { environment } = activeWorker.registration; // 13.3.3.3-13.3.3.5, 13.3.3.4.1, 13.3.3.5.1: it has the clients' storage key
  // 13.3.3.6-13.3.3.7: likewise
  for (const [cacheName, cache] of ua.relevantNameToCacheMap(environment)) {
    if (wanted !== undefined && wanted !== cacheName) continue; // 13.3.3.7.1: for each cache
    const [requestResponse] = ua.queryCache(passingOn(request), {}, cache); // 13.3.3.7.2: likewise
    if (requestResponse === undefined) continue; // 13.3.3.7.3 erratum: a miss in one cache goes on to the next
    const response = copyResponse(requestResponse.response); // 13.3.3.7.4, 13.3.3.7.4.1-13.3.3.7.4.2: for a hit
    // 13.3.3.7.4.3-13.3.3.7.4.6, 13.3.3.7.4.4.1: the worker's policies are known without a global object
    if (
      response.type === "opaque" &&
      ua.crossOriginResourcePolicyCheck(environment.origin, activeWorker, "", unfiltered(response))
    )
      return null;
    return response; // 13.3.3.7.4.9
  }
  return null; // 13.3.3.8
}

raceNetworkAndFetchHandler.spec = "https://w3c.github.io/ServiceWorker/#on-fetch-request-algorithm";
raceNetworkAndFetchHandler.steps = "13.3.4.2-13.3.4.14";
export function* raceNetworkAndFetchHandler(
  ua: Agent,
  request: Request,
  fetchController: FetchController,
  registration: Registration,
): Steps<Response | null> {
  const queue: (Response | null)[] = []; // 13.3.4.2
  const raceResponse: RaceResponse = { value: "pending", changed: new Signal() }; // 13.3.4.3-13.3.4.4
  let fromNetwork: Response | undefined; // Ours
  // 13.3.4.5, 13.3.4.5.1-13.3.4.5.2: the copy goes to no worker, and leaves its redirects to this fetch
  const raceFetchController = ua.fetch(copyForNetwork(ua, request), {
    useParallelQueue: true,
    processResponse(raceNetworkRequestResponse) {
      raceResponse.value = raceNetworkRequestResponse; // 13.3.4.5.2.1, 13.3.4.5.2.1.1
      // 13.3.4.5.2.1.2, 13.3.4.5.2.1.2.1-13.3.4.5.2.1.2.2
      if (isOkStatus(unfiltered(raceNetworkRequestResponse).status))
        queue.push((fromNetwork = shareOf(raceNetworkRequestResponse)));
      raceResponse.changed.fire();
    },
  });
  whenCanceled(fetchController, () => ua.abortFetchController(raceFetchController)); // 13.3.4.5.2.2, 13.3.4.5.2.2.1-13.3.4.5.2.2.2
  const preloadResponse = new Eventual<undefined>();
  preloadResponse.resolve(undefined); // 13.3.4.6
  const handling = ua.createFetchEventAndDispatch(
    request,
    fetchController,
    registration,
    preloadResponse,
    raceResponse,
  ); // 13.3.4.7.1: it runs in the next step
  // 13.3.4.7.2 left out: the worker's own fetch may be reading that response
  ua.runtime.begin(registration.scopeUrl.href, "race", enqueueResult(handling, queue, raceResponse.changed)); // 13.3.4.7, 13.3.4.7.3-13.3.4.7.4
  while (queue.length === 0) yield raceResponse.changed; // 13.3.4.8
  // 13.3.4.12-13.3.4.13, 13.3.4.12.1: before the result is taken
  if (fetchController.routing && queue[0] && queue[0] !== fromNetwork)
    fetchController.routing.workerFinalRouterSource = "fetch-event";
  return queue[0] ?? null; // 13.3.4.9-13.3.4.11, 13.3.4.11.1, 13.3.4.14: the first result
}

function* enqueueResult(steps: Steps<Response | null>, queue: (Response | null)[], changed: Signal): Steps {
  queue.push(yield* steps);
  changed.fire();
}

function copyForNetwork(ua: Agent, request: Request): Request {
  const isNavigation = request.mode === "navigate";
  return Object.assign(ua.cloneRequest(passingOn(request)), {
    serviceWorkersMode: "none",
    resultingClient: null,
    initiatorType: null,
    memoryResource: null,
    record: 0,
    source: isNavigation ? "navigation" : "other",
  });
}

/** A response that one of several readers can give up on. */
function shareOf(response: Response): Response {
  if (response.internalResponse === null) return withOwnBody(response);
  const internalResponse = withOwnBody(response.internalResponse);
  return { ...response, internalResponse, body: response.body && internalResponse.body };
}

awaitRaceResponse.spec = "https://w3c.github.io/ServiceWorker/#lookup-race-response-algorithm";
awaitRaceResponse.steps = "7.2-7.3";
export function* awaitRaceResponse(_ua: Agent, entry: RaceResponse): Steps<Response> {
  while (entry.value === "pending") yield entry.changed; // 7.2
  return shareOf(entry.value); // 7.3
}

/** For a worker's own request, the race that has asked the network for the same already. */
lookupRaceResponse.spec = "https://w3c.github.io/ServiceWorker/#lookup-race-response-algorithm";
export function lookupRaceResponse(ua: Agent, request: Request): RaceResponse | null {
  // 1-5, 2.1-2.3, 3.1-3.3: the request is the worker's own, so its client tells which worker that is
  const activeWorker = [...stateOf(ua).running].find(({ global }) => global?.environment === request.client);
  const map = request.method === "GET" ? activeWorker?.raceResponseMap : undefined; // 6: it is kept by URL
  return map?.get(currentUrl(request).href) ?? null; // 7-8, 7.1
}
