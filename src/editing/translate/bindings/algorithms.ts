import {
  type BlobBodyInit,
  type BlobUrlEntry,
  type BodyInfo,
  type ByteStream,
  type Bytes,
  bodyFromBytes,
  type Cookie,
  type DataUrlStruct,
  type Destination,
  type Environment,
  type FetchController,
  type FetchParams,
  type HttpCache,
  isCanceled,
  isOneOf,
  isSafeMethod,
  type Origin,
  type ParallelQueue,
  processDataUrl,
  type ReferrerPolicy,
  type Refusal,
  type Request,
  type Response,
  type Steps,
  type StoredResponse,
  serializeCookies,
  sliceBytes,
  storesFor,
  type TaskDestination,
  type TimingInfo,
  type Url,
  withRequest,
} from "../../../model-entry.ts";
import {
  actor,
  badPorts,
  fetchParams,
  forwardResponse,
  httpRequest,
  request,
  response,
  taskKind,
  ua,
} from "./ambient.ts";

/** Fetch's own, where ours take other arguments than the prose gives. */
export const fetching = {
  "queue a fetch task": (algorithm: () => void, destination: TaskDestination | null): void =>
    ua.queueFetchTask(algorithm, destination, actor, taskKind),
  "main fetch;": (params: FetchParams): void => ua.runtime.begin(actor, "fetch", ua.mainFetch(params)),
  "parallel queue/enqueue steps": (steps: () => void, queue: ParallelQueue): void =>
    ua.runtime.enqueue(queue, "proposal", steps),
  "networking task source": (): "networking" => "networking",
  "deferred fetch task source": (): "deferred-fetch" => "deferred-fetch",
  "queue a global task": (
    source: "networking" | "deferred-fetch",
    global: Environment,
    steps: () => void,
  ): void => ua.runtime.queueTask(global, source, steps),
  // The model has navigations revalidate first, as browsers do.
  "stale-while-revalidate response": (stored: StoredResponse): boolean =>
    ua.storedResponseFreshness(stored, httpRequest) === "stale-while-revalidate" &&
    httpRequest.mode !== "navigate",
  "stale response": (stored: StoredResponse): boolean =>
    ua.storedResponseFreshness(stored, httpRequest) !== "fresh",
  "fresh response": (stored: StoredResponse): boolean =>
    ua.storedResponseFreshness(stored, httpRequest) === "fresh",
  "unique http cache associated": (key: string): HttpCache => ({
    stores: storesFor(ua, request),
    partition: key,
  }),
  "selecting a response": (httpCache: HttpCache): StoredResponse | null =>
    ua.selectStoredResponse(httpCache, httpRequest),
  "invalidate appropriate stored responses": (httpCache: HttpCache | null): void =>
    httpCache === null ? undefined : ua.invalidateStoredResponses(httpCache, httpRequest, forwardResponse),
  store: (request: Request, response: Response, httpCache: HttpCache | null): void =>
    httpCache === null ? undefined : ua.storeResponse(httpCache, request, response),
  unsafe: (method: string): boolean => !isSafeMethod(method),
  safe: (method: string): boolean => isSafeMethod(method),
  "handle fetch": (
    request: Request,
    controller: FetchController,
    _isIsolated: boolean,
  ): Steps<Response | null> => ua.handleFetch(request, controller),
  "cross-origin resource policy check": [
    (
      origin: Origin,
      client: Environment,
      destination: Destination,
      checked: Response,
      forNavigation?: boolean,
    ): Refusal | null =>
      ua.crossOriginResourcePolicyCheck(origin, client, destination, checked, forNavigation),
    // A request with no client has a policy container all the same.
    (
      origin: Origin,
      client: Environment | null,
      destination: Destination,
      checked: Response,
    ): Refusal | null => ua.crossOriginResourcePolicyCheck(origin, client ?? request, destination, checked),
  ],
  "starting a new parallel queue": (): ParallelQueue => ua.runtime.newParallelQueue(actor),
  "parallel queue": (destination: TaskDestination): boolean => destination.kind === "parallel-queue",
  "data: url processor": (url: Url): DataUrlStruct | null => processDataUrl(url),
  "is offline": (environment: Environment | null): boolean => ua.isOffline(environment),
  "method cache entry match": (method: string, request: Request): boolean =>
    ua.methodCacheEntryMatch(method, request) !== null,
  "header-name cache entry match": (name: string, request: Request): boolean =>
    ua.headerNameCacheEntryMatch(name.toLowerCase(), request) !== null,
  "cache entry/max-age": (): "max-age" => "max-age",
  "imposed limit": (_on?: "max-age"): number => ua.settings.preflightMaxAge / 1000,
  "create a new cache entry": (
    request: Request,
    maxAge: number,
    method: string | null,
    name: string | null,
  ): void => ua.createCacheEntry(request, maxAge * 1000, method, name),
};

/** The algorithms of other specs that Fetch calls. */
export const integrations = {
  "report content security policy violations for request": (request: Request): void =>
    ua.reportCspViolationsForRequest(request),
  "upgrade request to a potentially trustworthy url, if appropriate": (request: Request): void =>
    ua.upgradeInsecureRequest(withRequest(fetchParams, request)),
  "upgrade a mixed content request to a potentially trustworthy url, if appropriate": (
    request: Request,
  ): void => ua.upgradeMixedContent(withRequest(fetchParams, request)),
  "serialize cookies": (cookies: readonly Cookie[]): string => serializeCookies(cookies),

  "if aborted": (): boolean => isCanceled(fetchParams),
  "obtain a blob object": (
    entry: BlobUrlEntry,
    environment: Environment | null | "top-level-navigation" | "top-level-self-fetch",
  ): BlobUrlEntry | null => ua.obtainBlobObject(entry, environment),
  "blob/size": [
    (blob: BlobUrlEntry | BlobBodyInit): number => blob.bytes.length,
    (bytes: Bytes): number => bytes.length,
  ],
  "blob/get stream": (blob: BlobBodyInit): ByteStream => bodyFromBytes(blob.bytes).stream,
  "blob/type": (blob: BlobUrlEntry | BlobBodyInit): string => blob.type,
  "slice blob": (blob: BlobUrlEntry, start: number, end: number, _type: string): Bytes =>
    sliceBytes(blob.bytes, start, end),

  "should request be blocked due to a bad port": (request: Request): Refusal | null =>
    ua.blockBadPort(request),
  "mark resource timing": (
    timing: TimingInfo,
    url: Url,
    initiatorType: string,
    global: Environment,
    cacheState: string,
    bodyInfo: BodyInfo,
    responseStatus: number,
  ): void =>
    ua.markResourceTiming(fetchParams.id, global, {
      name: url.href,
      initiatorType,
      isOpaque: !response.timingAllowPassed,
      timing,
      cacheState,
      bodyInfo: { ...bodyInfo },
      responseStatus,
    }),
  "bad port": (port: number): boolean => badPorts.has(port),
  "block bad port": (request: Request): Refusal | null => ua.blockBadPort(request),
  "should fetching request be blocked as mixed content?": (request: Request): Refusal | null =>
    ua.blockMixedContent(request),
  "should request be blocked by content security policy?": (request: Request): Refusal | null =>
    ua.blockRequestByCsp(request),
  "should request be blocked by integrity policy": (request: Request): Refusal | null =>
    ua.blockByIntegrityPolicy(request),
  "should response to request be blocked as mixed content?": (
    response: Response,
    request: Request,
  ): Refusal | null => ua.blockMixedContentResponse(request, response),
  "should response to request be blocked by content security policy?": (
    response: Response,
    request: Request,
  ): Refusal | null => ua.blockResponseByCsp(request, response),
  "determine request's referrer": (request: Request): Url | "no-referrer" =>
    ua.determineRequestReferrer(request),
  "set request's referrer policy on redirect": (request: Request, response: Response): void =>
    ua.setReferrerPolicyOnRedirect(request, response),
  "append the fetch metadata headers for a request": (request: Request): void =>
    ua.appendFetchMetadataHeaders(request),
  "do bytes match metadatalist?": (bytes: Bytes, metadata: string): boolean =>
    ua.bytesMatchIntegrity(bytes, metadata),
  "#parse-referrer-policy-from-header": (response: Response): ReferrerPolicy =>
    ua.parseReferrerPolicyHeader(response.headerList),
  "referrer policy": (token: string): boolean => isOneOf(ua.enumerations.ReferrerPolicy, token),
  "`no referrer`": (): "no-referrer" => "no-referrer",
};
