import type { Environment } from "../agent/environment.ts";
import type { Bytes } from "../infra/bytes.ts";
import { copierOf } from "../infra/copier.ts";
import { HeaderList } from "../infra/header-list.ts";
import { type Origin, opaqueOrigin } from "../infra/origin.ts";
import { aboutBlank, type Url } from "../infra/url.ts";
import { emptyPolicyContainer, type PolicyContainer } from "../navigables/policy-container.ts";
import type { Navigable } from "../navigables/records.ts";
import type { ReservedServiceWorkerClient } from "../service-workers/records.ts";
import type { AuthenticationEntry } from "../storage/authentication-entries.ts";
import type { MemoryResource } from "../storage/memory/records.ts";
import type { Stores } from "../storage/stores.ts";
import type { CacheTransaction } from "../storage/transactions/records.ts";
import type { Body } from "./body.ts";
import type * as added from "./enumerations.ts";

export const requestModes = ["same-origin", "cors", "no-cors", "navigate"] as const;
export const credentialsModes = ["omit", "same-origin", "include"] as const;
export const cacheModes = [
  "default",
  "no-store",
  "reload",
  "no-cache",
  "force-cache",
  "only-if-cached",
] as const;
export const redirectModes = ["follow", "error", "manual"] as const;
export const requestPriorities = ["high", "low", "auto"] as const;
export const referrerPolicies = [
  "",
  "no-referrer",
  "no-referrer-when-downgrade",
  "same-origin",
  "origin",
  "strict-origin",
  "origin-when-cross-origin",
  "strict-origin-when-cross-origin",
  "unsafe-url",
] as const;
export const destinations = [
  "",
  "audio",
  "audioworklet",
  "compression-dictionary",
  "document",
  "embed",
  "font",
  "frame",
  "iframe",
  "image",
  "json",
  "manifest",
  "object",
  "paintworklet",
  "report",
  "script",
  "serviceworker",
  "sharedworker",
  "speculationrules",
  "style",
  "text",
  "track",
  "video",
  "webidentity",
  "worker",
  "xslt",
] as const;

/** No script can give a request the mode websocket. */
export type RequestMode = added.Extended<typeof requestModes, added.RequestModeValues> | "websocket";
export type CredentialsMode = added.Extended<typeof credentialsModes, added.RequestCredentialsValues>;
export type CacheMode = added.Extended<typeof cacheModes, added.RequestCacheValues>;
export type RedirectMode = added.Extended<typeof redirectModes, added.RequestRedirectValues>;
export type RequestPriority = added.Extended<typeof requestPriorities, added.RequestPriorityValues>;
export type ReferrerPolicy = added.Extended<typeof referrerPolicies, added.ReferrerPolicyValues>;
export type Destination = added.Extended<typeof destinations, added.RequestDestinationValues>;

/** What made the request. The specs have no such field: it is here for the log. */
export type RequestSource =
  | "fetch"
  | "beacon"
  | "deferred"
  | "element"
  | "navigation"
  | "speculation"
  | "revalidation"
  | "eventsource"
  | "websocket"
  | "other";

export interface BlobUrlEntry {
  readonly bytes: Bytes;
  readonly type: string;
  readonly environment: Environment;
}

/** Where a navigation's document will go. */
export interface ReservedClient {
  readonly navigable: Navigable;
  /** The environment of the document above it, or null at the top level. */
  readonly parent: Environment | null;
}

/** The latest time that a request's referrer was trimmed or dropped. It is here for the log. */
export interface ReferrerCut {
  readonly cause: "source" | "length" | "policy";
  readonly policy: ReferrerPolicy;
  /** What the referrer was until then, if there was any. */
  readonly source: Url | null;
  readonly target: Url;
}

/** The navigation that a request continues. */
export interface PassedOnNavigation {
  readonly fetch: number;
  readonly isTopLevel: boolean;
  /** The URLs that redirected it. A worker does not see them, but the request's headers tell of them. */
  readonly earlierUrls: readonly Url[];
}

/** https://fetch.spec.whatwg.org/#concept-request */
export interface Request {
  method: string;
  localUrlsOnly: boolean;
  headerList: HeaderList;
  unsafeRequest: boolean;
  body: Body | null;
  /** Null for a navigation that the user began in the browser's own interface. */
  client: Environment | null;
  reservedClient: ReservedClient | null;
  keepalive: boolean;
  serviceWorkersMode: "all" | "none";
  initiatorType: string | null;
  initiator: "" | "download" | "imageset" | "manifest" | "prefetch" | "prerender" | "xslt";
  destination: Destination;
  priority: RequestPriority;
  origin: Origin;
  policyContainer: PolicyContainer;
  referrer: "client" | "no-referrer" | Url;
  referrerPolicy: ReferrerPolicy;
  mode: RequestMode;
  useCorsPreflight: boolean;
  credentialsMode: CredentialsMode;
  cacheMode: CacheMode;
  redirectMode: RedirectMode;
  integrityMetadata: string;
  cryptographicNonceMetadata: string;
  parserMetadata: "" | "parser-inserted" | "not-parser-inserted";
  reloadNavigation: boolean;
  historyNavigation: boolean;
  userActivation: boolean;
  renderBlocking: boolean;
  /** Its URL is the first, and its current URL the last. */
  urlList: [Url, ...Url[]];
  redirectCount: number;
  responseTainting: "basic" | "cors" | "opaque";
  preventNoCacheCacheControlHeaderModification: boolean;
  done: boolean;
  timingAllowFailed: boolean;
  navigationTimingAllowValuesList: (readonly string[])[];

  // Ours
  source: RequestSource;
  /** The number of the deferred fetch record, navigation, prefetch record or stream that it serves, or 0. */
  record: number;
  /** The number of its fetch, once that has started. */
  fetch: number;
  referrerCut: ReferrerCut | null;
  /** The URL whose redirect last changed the referrer policy. */
  policyRedirect: Url | null;
  /** Its reserved client as service workers see it, once HTTP fetch has asked them. */
  resultingClient: ReservedServiceWorkerClient | null;
  /** For a navigation's request that a service worker sends on, or that is preloaded for one, that navigation's fetch. */
  passedOn: PassedOnNavigation | null;
  /** For any request that a service worker sends on unchanged, the one that it was given, whose client hints it has. */
  intercepted: Request | null;
  isPreload: boolean;
  isFromLinkHeader: boolean;
  /** Whether it is for a module script. */
  isModule: boolean;
  /** A navigation that came from the address bar, or that repeats one. */
  isUserInitiated: boolean;
  /** Whether its body counts against the keepalive quota. */
  keepaliveAdmitted: boolean;
  /** What its `blob:` URL named when it was parsed. */
  blobEntry: BlobUrlEntry | null;
  /** Cookies and cache to use in place of the agent's own. */
  isolatedStores: Stores | null;
  /** Under `cacheTransactions`, that of its latest hop. */
  cacheTransaction: CacheTransaction | null;
  /** Under `memoryCache`, the resource that it is loading, or as a revalidation the one that it makes obsolete. */
  memoryResource: MemoryResource | null;
  /** The login that answers its latest challenge, or for the copy of one hop, the login that it carries. */
  authenticationEntry: AuthenticationEntry | null;
  /** For the copy of one hop, whether its connection has carried a request before. */
  isOnReusedConnection: boolean;
}

const noOrigin = opaqueOrigin();

/**
 * A request with the spec's defaults. It is populated from its client at once, so no field is ever "client".
 * https://fetch.spec.whatwg.org/#populate-request-from-client
 */
export function createRequest(url: Url, client: Environment | null, fields?: Partial<Request>): Request {
  const request: Request = {
    source: "other",
    record: 0,
    fetch: 0,
    urlList: [url],
    redirectCount: 0,
    method: "GET",
    headerList: new HeaderList(),
    body: null,
    client,
    reservedClient: null,
    // 1 left out: HTTP authentication, whose prompts go to the tab of the client
    // 2.1 left out: a request with no client has an opaque origin until its maker gives it another
    origin: client?.origin ?? noOrigin, // 2, 2.2
    policyContainer: client?.policyContainer ?? emptyPolicyContainer, // 3, 3.1-3.2: it never changes, so it is shared
    referrer: "client",
    referrerPolicy: "",
    referrerCut: null,
    policyRedirect: null,
    isPreload: false,
    isFromLinkHeader: false,
    destination: "",
    priority: "auto",
    initiator: "",
    initiatorType: null,
    mode: "no-cors",
    credentialsMode: "same-origin",
    cacheMode: "default",
    redirectMode: "follow",
    responseTainting: "basic",
    integrityMetadata: "",
    cryptographicNonceMetadata: "",
    parserMetadata: "",
    isModule: false,
    keepalive: false,
    serviceWorkersMode: "all",
    resultingClient: null,
    passedOn: null,
    intercepted: null,
    localUrlsOnly: false,
    unsafeRequest: false,
    useCorsPreflight: false,
    reloadNavigation: false,
    historyNavigation: false,
    userActivation: false,
    renderBlocking: false,
    isUserInitiated: false,
    preventNoCacheCacheControlHeaderModification: false,
    timingAllowFailed: false,
    navigationTimingAllowValuesList: [],
    keepaliveAdmitted: false,
    done: false,
    blobEntry: null,
    isolatedStores: null,
    cacheTransaction: null,
    memoryResource: null,
    authenticationEntry: null,
    isOnReusedConnection: false,
  };
  return fields ? Object.assign(request, fields) : request;
}

export function currentUrl({ urlList }: Request): Url {
  return urlList[urlList.length - 1] ?? urlList[0];
}

export function replaceCurrentUrl(request: Request, url: Url): void {
  request.urlList[request.urlList.length - 1] = url;
}

export function isNavigationRequest(request: Request): boolean {
  return request.mode === "navigate";
}

export function isTopLevelNavigation(request: Request): boolean {
  return request.reservedClient === null
    ? request.passedOn?.isTopLevel === true
    : request.reservedClient.parent === null;
}

/** A copy of a request for its current hop, which goes to a service worker or is sent for one. */
export function passingOn(request: Request): Request {
  const { fetch, urlList, mode } = request;
  const earlierUrls = urlList.slice(0, -1);
  const passedOn =
    mode === "navigate" ? { fetch, isTopLevel: isTopLevelNavigation(request), earlierUrls } : null;
  return requestWith(request, { urlList: [currentUrl(request)], passedOn, intercepted: request });
}

/** The environment that the response ends up inside: the client, or for a navigation, the frame's parent. */
export function embeddingEnvironment(request: Request): Environment | null {
  return request.reservedClient === null ? request.client : request.reservedClient.parent;
}

export function isScriptLike(destination: Destination): boolean {
  return destination === "script" || destination.endsWith("worker") || destination.endsWith("worklet");
}

const copyFields = copierOf(createRequest(aboutBlank, null));

/** The same as `{ ...request, ...fields }`, but the algorithms that are given it stay fast. */
export function requestWith(request: Request, fields: Partial<Request>): Request {
  return Object.assign(copyFields(request), fields);
}

/** The copy has lists of its own, and shares its body. */
export function copyRequest(request: Request): Request {
  const copy = copyFields(request);
  copy.headerList = request.headerList.clone();
  copy.urlList = [...request.urlList];
  copy.navigationTimingAllowValuesList = [...request.navigationTimingAllowValuesList];
  return copy;
}
