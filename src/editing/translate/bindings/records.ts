import {
  type Body,
  type ByteStream,
  type Bytes,
  bodyFromBytes,
  bodyFromStream,
  type ConnectionTimingInfo,
  controllerLifeCycle,
  createFetchParams,
  createRequest,
  createResponse,
  createTimingInfo,
  currentUrl,
  type Destination,
  type Environment,
  type FetchController,
  type FetchParams,
  type FetchRecord,
  HeaderList,
  headerKey,
  isCanceled,
  isNavigationRequest,
  isNullBodyStatus,
  isOkStatus,
  isOneOf,
  isRangeStatus,
  isRedirectStatus,
  isScriptLike,
  networkError,
  type Origin,
  type Refusal,
  type Request,
  type Response,
  refilterResponse,
  replaceCurrentUrl,
  responseUrl,
  type ScriptStream,
  type StoredResponse,
  type TimingInfo,
  type Url,
  unfiltered,
  withRequest,
} from "../../../model-entry.ts";
import { step, ua } from "./ambient.ts";

export const requests = {
  "new request": (url: Url, client: Environment | null): Request => createRequest(url, client),
  "request/url": (request: Request): Url => request.urlList[0],
  "request/url =": (request: Request, url: Url): void => {
    request.urlList[0] = url;
  },
  "request/url list =": (request: Request, urls: readonly Url[]): void => {
    request.urlList = [...urls] as [Url, ...Url[]];
  },
  "request/origin =": [
    (request: Request, origin: Origin): void => {
      request.origin = origin;
    },
    (request: Request, _client: "client"): void => {
      request.origin = request.client?.origin ?? request.origin;
    },
  ],
  "populate request from client": (_request: Request): void => undefined,
  "request/current url": (request: Request): Url => currentUrl(request),
  "request/current url =": (request: Request, url: Url): void => replaceCurrentUrl(request, url),
  "request/use-url-credentials flag": (request: Request): boolean => currentUrl(request).includesCredentials,
  "navigation request": (request: Request): boolean => isNavigationRequest(request),
  "subresource request": (request: Request): boolean =>
    !isOneOf(
      ["document", "embed", "frame", "iframe", "object", "report", "serviceworker", "sharedworker", "worker"],
      request.destination,
    ),
  "non-subresource request": (request: Request): boolean =>
    isOneOf(
      ["document", "embed", "frame", "iframe", "object", "report", "serviceworker", "sharedworker", "worker"],
      request.destination,
    ),
  "request/destination": [
    (request: Request): Destination => request.destination,
    (word: string): boolean => isOneOf(ua.enumerations.RequestDestination, word),
  ],
  "request/destination/script-like": (destination: Destination): boolean => isScriptLike(destination),
  "byte-serializing a request origin": (request: Request): string => ua.serializeRequestOrigin(request),
};

export const responses = {
  "new response": (): Response =>
    createResponse({ status: 200, statusText: "", headers: new HeaderList() }, null),
  "network error": [
    (): Response => networkError("proposal", step),
    (response: Response): boolean => response.error !== null,
    (refused: Refusal | null): boolean => refused !== null,
  ],
  "new network error": (): Response => networkError("proposal", step),
  "aborted network error": [
    (): Response => networkError("aborted", step),
    (response: Response): boolean => response.error !== null && response.aborted,
  ],
  "filtered response": (response: Response): boolean => response.internalResponse !== null,
  "filtered response/internal response": (response: Response): Response => unfiltered(response),
  "basic filtered response": (response: Response): boolean => response.type === "basic",
  "cors filtered response": (response: Response): boolean => response.type === "cors",
  "opaque filtered response": (response: Response): boolean => response.type === "opaque",
  "opaque-redirect filtered response": (response: Response): boolean => response.type === "opaqueredirect",
  "new basic filtered response": (internalResponse: Response): Response =>
    ua.filterResponse(internalResponse, "basic"),
  "new cors filtered response": (internalResponse: Response): Response =>
    ua.filterResponse(internalResponse, "cors"),
  "new opaque filtered response": (internalResponse: Response): Response =>
    ua.filterResponse(internalResponse, "opaque"),
  "new opaque-redirect filtered response": (internalResponse: Response): Response =>
    ua.filterResponse(internalResponse, "opaqueredirect"),
  refilter: (response: Response): void => refilterResponse(ua, response),
  "response/url": (response: Response): Url | null => responseUrl(response),
  "response/status": [
    (response: Response): number => response.status,
    (stored: StoredResponse): number => stored.head.status,
  ],
  "response/header list": [
    (response: Response): HeaderList => response.headerList,
    (stored: StoredResponse): HeaderList => stored.head.headers,
  ],
  "response/cors-exposed header-name list =": (response: Response, names: readonly string[]): void => {
    response.corsExposedHeaderNameList = names.map(headerKey);
  },
  "ok status": (status: number): boolean => isOkStatus(status),
  "redirect status": (status: number): boolean => isRedirectStatus(status),
  "range status": (status: number): boolean => isRangeStatus(status),
  "null body status": (status: number): boolean => isNullBodyStatus(status),
};

export const bodies = {
  "byte sequence/as a body": (bytes: Bytes): Body => bodyFromBytes(bytes),
  "new body": (stream: ByteStream | ScriptStream): Body => bodyFromStream(stream),
  "body/length": [
    (body: Body): number | null => body.length,
    // The prose adds up the lengths of bodies that are not there.
    (body: Body | null): number | null => (body === null ? 0 : body.length),
  ],
};

export const fetches = {
  "new fetch params": [
    (request: Request, timingInfo: TimingInfo): FetchParams =>
      createFetchParams(ua.nextId(), request, timingInfo),
    (request: Request): FetchParams => createFetchParams(ua.nextId(), request, createTimingInfo(ua.now)),
  ],
  "fetch params/request =": (target: FetchParams, request: Request): FetchParams =>
    withRequest(target, request),
  "fetch params/preloaded response candidate =": [
    (params: FetchParams, response: Response): void => ua.setPreloadedResponseCandidate(params, response),
    (params: FetchParams, candidate: "pending" | null): void => {
      params.preloadedResponseCandidate = candidate;
    },
  ],
  // The prose gives it null where there is no such header.
  "fetch timing info/server-timing headers =": (timingInfo: TimingInfo, values: string[] | null): void => {
    timingInfo.serverTimingHeaders = values ?? [];
  },
  "new fetch record": (request: Request, controller: FetchController): FetchRecord => ({
    request,
    controller,
  }),
  "fetch params/canceled": (fetchParams: FetchParams): boolean => isCanceled(fetchParams),
  "fetch params/aborted": (fetchParams: FetchParams): boolean => fetchParams.controller.state === "aborted",
  "fetch params/cross-origin isolated capability": (_fetchParams: FetchParams): boolean => false,
  "fetch controller/state =": [
    (controller: FetchController, _state: "aborted"): void =>
      ua.transition(controllerLifeCycle, controller, "abort"),
    (controller: FetchController, _state: "terminated"): void => ua.terminateFetchController(controller),
  ],
  "fetch controller/terminate": (controller: FetchController): void =>
    ua.terminateFetchController(controller),
  "new fetch timing info": (startTime: number): TimingInfo => createTimingInfo(startTime),
  "new connection timing info": (): ConnectionTimingInfo => ({
    domainLookupStartTime: 0,
    domainLookupEndTime: 0,
    connectionStartTime: 0,
    connectionEndTime: 0,
    secureConnectionStartTime: 0,
    alpnNegotiatedProtocol: "",
  }),
  "clamp and coarsen connection timing info": (
    timingInfo: ConnectionTimingInfo,
    defaultStartTime: number,
    _isIsolated: boolean,
  ): ConnectionTimingInfo => ua.clampConnectionTimingInfo(timingInfo, defaultStartTime),
  // The clock is virtual, so no time is coarsened, and a page makes a time relative when it reads it.
  "coarsened shared current time": (_isIsolated?: boolean): number => ua.now,
  "coarsen time": (time: number, _isIsolated?: boolean): number => time,
  "unsafe shared current time": (): number => ua.now,
  "relative high resolution time": (time: number, _global: Environment): number => time,
};
