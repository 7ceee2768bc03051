// `uasim/model`: the records, types and helpers that algorithms are written with. Algorithms themselves
// are reached through the agent. `uasim eject` imports what is here, and copies any other helper.
export type { Agent } from "./agent/agent.ts";
export type { Timer } from "./agent/clock.ts";
export type { Constants } from "./agent/constants.ts";
export {
  apiBaseUrl,
  createEnvironment,
  type Environment,
  type EnvironmentInit,
} from "./agent/environment.ts";
export {
  assertSpec,
  LimitExceeded,
  present,
  presentRecord,
  SpecViolation,
  WebException,
} from "./agent/errors.ts";
export type { EventOf, ModelEvent } from "./agent/events.ts";
export type { Page, PageEvent, PageHost, Settlers } from "./agent/host.ts";
export { type LifeCycle } from "./agent/life-cycle.ts";
export type { LogEntry } from "./agent/log.ts";
export type {
  CloseFrame,
  Connection,
  Frame,
  Message,
  Network,
  Protocol,
  ResponseHead,
  ServerTraits,
  WireError,
  WireListener,
  WireRequest,
} from "./agent/network.ts";
export type { OptionType, Patch, Replacements } from "./agent/patch.ts";
export { type Reason, type ReasonCode, reasons } from "./agent/reasons.ts";
export type { Algorithms } from "./agent/table.ts";
export { InParallel, type ParallelQueue, Signal, type Steps } from "./agent/threads.ts";
export type { WorkerInit } from "./agent/workers.ts";
export { type AbortSignal, AbortSource, abortError, DependentAbortSignal } from "./fetch/abort-signal.ts";
export type { FetchPromise } from "./fetch/api/fetch-method.ts";
export {
  type BodyObject,
  bodyOf,
  type HeadersGuard,
  type HeadersInit,
  type HeadersObject,
  type RequestInfo,
  type RequestInit,
  type RequestObject,
  type ResponseInit,
  type ResponseObject,
  rangeError,
  typeError,
} from "./fetch/api/objects.ts";
export type { FormEntry, ScriptPromise, ScriptRealm, ScriptValue } from "./fetch/api/realm.ts";
export { isEmptyInit } from "./fetch/api/request-options.ts";
export type { LoginPrompt } from "./fetch/authentication.ts";
export {
  type BlobBodyInit,
  type Body,
  type BodyInit,
  type BodyWithType,
  ByteStream,
  type BytesBodyInit,
  bodyFromBytes,
  bodyFromStream,
  type FormBodyInit,
  type ParamsBodyInit,
  type ScriptStream,
  type StreamBodyInit,
  type StreamFailure,
  type StreamObserver,
  type TextBodyInit,
} from "./fetch/body.ts";
export type { BodyReader, IncrementalBodyReader } from "./fetch/body-reading.ts";
export { logCallback, queueCallback } from "./fetch/callbacks.ts";
export {
  authorizationFor,
  type Challenge,
  digestHashOf,
  type Login,
  loginInUrl,
  parseChallenges,
} from "./fetch/challenges.ts";
export { ConnectionGroup, ConnectionPool, PooledConnection } from "./fetch/connection-pool.ts";
export {
  type CspPolicy,
  hasKeyword,
  type InlineType,
  inlineDirective,
  parseCspDirectives,
  parseCspHeader,
  sourceListMatches,
} from "./fetch/csp-syntax.ts";
export type { DeferredRequestInit } from "./fetch/deferred/fetch-later.ts";
export { describeQuotaHolders } from "./fetch/deferred/holders.ts";
export {
  createDeferredFetchRecord,
  type DeferredFetchRecord,
  deferredFetchLifeCycle,
  type QuotaHolder,
  type Reservation,
} from "./fetch/deferred/records.ts";
export {
  type Digest,
  hasDigest,
  integrityAllowsReuse,
  parseDigest,
  parseIntegrityMetadata,
} from "./fetch/digest.ts";
export type { ElementLoad, LoadResult } from "./fetch/elements.ts";
export type {
  Enumerations,
  ReferrerPolicyValues,
  RequestCacheValues,
  RequestCredentialsValues,
  RequestDestinationValues,
  RequestDuplexValues,
  RequestModeValues,
  RequestPriorityValues,
  RequestRedirectValues,
} from "./fetch/enumerations.ts";
export type { CallbackName, FetchEvent, Happening } from "./fetch/events.ts";
export { Exchange } from "./fetch/exchange.ts";
export { ExchangeListener } from "./fetch/exchange-listener.ts";
export { type HttpHop, withHttpRequest } from "./fetch/hop.ts";
export type { PreflightGrant } from "./fetch/preflight.ts";
export type { PreflightCacheEntry } from "./fetch/preflight-cache.ts";
export type { PreloadEntry } from "./fetch/preload.ts";
export {
  controllerLifeCycle,
  createFetchParams,
  type FetchCallbacks,
  type FetchController,
  type FetchGroup,
  type FetchParams,
  type FetchRecord,
  fetchActor,
  isCanceled,
  type TaskDestination,
  withRequest,
} from "./fetch/records.ts";
export { type ApiCall, keepaliveShortfall, loggingRefusal, logRefusedCall } from "./fetch/refused-call.ts";
export {
  type BlobUrlEntry,
  type CacheMode,
  type CredentialsMode,
  cacheModes,
  copyRequest,
  createRequest,
  credentialsModes,
  currentUrl,
  type Destination,
  destinations,
  embeddingEnvironment,
  isNavigationRequest,
  isScriptLike,
  isTopLevelNavigation,
  type RedirectMode,
  type ReferrerCut,
  type ReferrerPolicy,
  type Request,
  type RequestMode,
  type RequestPriority,
  type RequestSource,
  type ReservedClient,
  redirectModes,
  referrerPolicies,
  replaceCurrentUrl,
  requestModes,
  requestPriorities,
  requestWith,
} from "./fetch/request.ts";
export {
  createResponse,
  headOf,
  isNullBodyStatus,
  isOkStatus,
  isRangeStatus,
  isRedirectStatus,
  networkError,
  type RedirectTaint,
  type Refusal,
  type Response,
  refilterResponse,
  refreshFilteredResponse,
  refusal,
  responseUrl,
  restoreResponse,
  unfiltered,
  withOwnBody,
} from "./fetch/response.ts";
export { EventStreamParser, type ServerSentEvent } from "./fetch/streams/event-stream.ts";
export { acceptValueFor, socketKey } from "./fetch/streams/handshake-keys.ts";
export type {
  EventSourceListener,
  EventSourceRecord,
  OpenStream,
  WebSocketListener,
  WebSocketRecord,
} from "./fetch/streams/records.ts";
export { noteClosed, noteCreated, queueStreamTask } from "./fetch/streams/tasks.ts";
export type { ConnectionTimingInfo } from "./fetch/timing-info.ts";
export { type BodyInfo, createTimingInfo, type TimingEntry, type TimingInfo } from "./fetch/timing-info.ts";
export {
  type Bytes,
  type Letters,
  letters,
  noBytes,
  sliceBytes,
  toUint8Array,
  utf8Decode,
  utf8Encode,
} from "./infra/bytes.ts";
export { type DataUrlStruct, percentDecode, processDataUrl } from "./infra/data-url.ts";
export { type Header, HeaderList, headerKey } from "./infra/header-list.ts";
export {
  type ByteRange,
  collectHttpQuotedString,
  isHeaderValue,
  isToken,
  parseDirectives,
  splitOnAsciiWhitespace,
  trimAsciiWhitespace,
  trimHttpWhitespace,
} from "./infra/http-syntax.ts";
export { type HeaderLink, parseLinkHeader } from "./infra/link-header.ts";
export { getOrCreate, isOneOf, removeItem } from "./infra/lists.ts";
export {
  isJavaScriptEssence,
  type MimeType,
  minimizeMimeType,
  parameterOf,
  parseMimeType,
  withCharset,
} from "./infra/mime.ts";
export {
  isIpAddress,
  isLoopback,
  isSameOrigin,
  isSameSite,
  isWithinDomain,
  type Origin,
  opaqueOrigin,
} from "./infra/origin.ts";
export { Scanner } from "./infra/scanner.ts";
export {
  bareItemEquals,
  innerListValues,
  parseStructuredField,
  type StructuredBareItem,
  type StructuredDictionary,
  type StructuredFields,
  type StructuredFieldValue,
  type StructuredMember,
  type StructuredParameters,
  serializeStructuredField,
  tokenItem,
  tokensOf,
  tokenText,
} from "./infra/structured-fields.ts";
export {
  aboutBlank,
  isHttpUrl,
  isLocalUrl,
  isPotentiallyTrustworthyUrl,
  matchesAboutBlank,
  matchesAboutSrcdoc,
  parseUrl,
  type Url,
  urlOf,
  userinfoOf,
  withFragment,
  withoutCredentials,
  withParts,
  withScheme,
} from "./infra/url.ts";
export { USER_AGENT } from "./infra/user-agent.ts";
export { type Check, defineInvariant, type Invariant } from "./invariants/invariant.ts";
export type { CookieChange } from "./navigables/bfcache-no-store.ts";
export type { DocumentParams } from "./navigables/documents.ts";
export type { NavigableEvent } from "./navigables/events.ts";
export {
  allEntryLists,
  createEntry,
  type DocumentState,
  historyStepAt,
  type PostResource,
  type PostResponse,
  postOf,
  type SessionHistoryEntry,
  usedHistorySteps,
} from "./navigables/history-entries.ts";
export { documentsListeningFor, listensFor } from "./navigables/listeners.ts";
export {
  type HistoryHandling,
  isOngoing,
  latestUrlOf,
  type NavigateOptions,
  type Navigation,
  type NavigationResult,
} from "./navigables/navigation-record.ts";
export { newNavigable } from "./navigables/new-navigable.ts";
export type { Allowlist, Feature, PermissionsPolicy } from "./navigables/permissions-policy.ts";
export { emptyPolicyContainer, nestedPolicies, type PolicyContainer } from "./navigables/policy-container.ts";
export {
  type Arrival,
  type BfcacheStay,
  type BrowsingContextGroup,
  type Container,
  type ContainerAttributes,
  cachedDocuments,
  type Document,
  type DocumentSource,
  documentLifeCycle,
  documentsFromLeaves,
  inclusiveDescendantDocuments,
  isInclusiveAncestor,
  type Navigable,
  type OpenerPolicy,
  parentDocument,
  parentNavigable,
  type Tab,
  topLevelDocument,
  type Visibility,
} from "./navigables/records.ts";
export {
  noSandboxFlags,
  parseSandboxFlags,
  type SandboxFlag,
  type SandboxFlags,
  unionOfFlags,
} from "./navigables/sandbox-flags.ts";
export type { TabOptions } from "./navigables/tabs.ts";
export type { Hyperlink } from "./navigables/targets.ts";
export { type RegistrationOptions } from "./service-workers/container.ts";
export { declaredProgram } from "./service-workers/declared.ts";
export {
  clientIdOf,
  clientsOf,
  clientsUsing,
  notifyAll,
  queueNotice,
  queueTask,
  scopeUrlOf,
} from "./service-workers/environments.ts";
export { isNonSubresourceRequest, logNotHandled, whenCanceled } from "./service-workers/interception.ts";
export { invalidState, jobError, logJobEnd, logNote } from "./service-workers/notes.ts";
export {
  type ClientType,
  type ClientView,
  type EventInit,
  Eventual,
  type ExtendableEvent,
  type FetchEventInit,
  type FetchEventRecord,
  type FrameType,
  type Lifetime,
  type ModuleOutline,
  type ServiceWorkerNotice,
  type WorkerProgram,
} from "./service-workers/program.ts";
export {
  isStale,
  isUnregistered,
  type Job,
  type JobResult,
  type Registration,
  type RegistrationView,
  type ReservedServiceWorkerClient,
  registrationsOf,
  type ServiceWorker,
  type ServiceWorkerState,
  type Slot,
  type SyncRegistration,
  scopeKey,
  serviceWorkerLifeCycle,
  slots,
  stateOf,
  type UpdateViaCache,
  viewOfRegistration,
  viewOfWorker,
  type WorkerGlobal,
  type WorkerState,
  type WorkerType,
  type WorkerView,
  workerStates,
  workerTriggers,
} from "./service-workers/records.ts";
export { type Responder } from "./service-workers/respond-with.ts";
export {
  type RaceResponse,
  type RouterCondition,
  type RouterRule,
  type RouterSource,
} from "./service-workers/router.ts";
export { type UpdateCheck } from "./service-workers/scripts.ts";
export type { CandidateGroup } from "./speculation/candidates.ts";
export type { SpeculationEvent } from "./speculation/events.ts";
export { type Link, type LinkSource, PlainLink } from "./speculation/links.ts";
export type { RuleList } from "./speculation/parse-rule.ts";
export {
  type AnonymizationPolicy,
  type ExchangeRecord,
  isLive,
  isPrerendering,
  isReadyForActivation,
  loadingPrerenderOf,
  type Pointer,
  type PrefetchRecord,
  type Prerender,
  prefetchLifeCycle,
  prerenderLifeCycle,
  responseOfRecord,
  type SourceSnapshotParams,
  type Speculation,
  speculationOf,
} from "./speculation/records.ts";
export { isJsonObject, type JsonObject, type RuleContext, RuleFault } from "./speculation/rule-fault.ts";
export {
  type Candidate,
  type Eagerness,
  eagernessLevels,
  hasDocumentRules,
  type Predicate,
  type RuleSet,
  type SpeculationKind,
  type SpeculationRule,
  type Tag,
  type UrlMatcher,
} from "./speculation/rules.ts";
export {
  areEquivalent,
  parseSearchVariance,
  type SearchVariance,
  searchVarianceKey,
} from "./speculation/search-variance.ts";
export { forgetSkipped, logSkipped } from "./speculation/skipped.ts";
export { buildUrlPattern } from "./speculation/url-pattern.ts";
export { logUnused, recordChange } from "./speculation/waiting.ts";
export {
  AuthenticationEntries,
  type AuthenticationEntry,
} from "./storage/authentication-entries.ts";
export {
  cacheControl,
  deltaSeconds,
  disablesCache,
  hasMember,
  hasPrecondition,
  hasValidator,
  httpDate,
  isSafeMethod,
  saysNoCache,
  saysNoStore,
  validators,
  variedHeaders,
  variesAlike,
} from "./storage/cache-policy.ts";
export type { ClearScope, ClearSiteDataHeader } from "./storage/clear-site-data.ts";
export { type ClearType, clearTypes } from "./storage/clear-types.ts";
export {
  type ClientHint,
  clientHints,
  lowEntropyHints,
  type PageClientHints,
} from "./storage/client-hint-values.ts";
export {
  type Cookie,
  type CookieAccess,
  cookieCoversUrl,
  cookiePathMatches,
  isSameCookie,
  isThirdParty,
  jarKey,
  serializeCookies,
} from "./storage/cookie.ts";
export { parseSetCookieLine, type SetCookieLine } from "./storage/cookie-syntax.ts";
export type { StorageEvent } from "./storage/events.ts";
export {
  forgetResource,
  type MemoryCache,
  type MemoryResource,
  memoryCacheOf,
  memoryKeyOf,
} from "./storage/memory/records.ts";
export type { ReservedEnvironment, StorageKey } from "./storage/partitions.ts";
export {
  copyStorageAreas,
  createStores,
  type HttpCache,
  httpCacheKey,
  type StorageArea,
  type StorageAreas,
  type StoredResponse,
  type Stores,
  storageKeyOf,
  storesFor,
} from "./storage/stores.ts";
export {
  type CacheAccess,
  type CacheTransaction,
  createCacheTransaction,
  entryKeyOf,
  entryOf,
  lockHolderOf,
  removeFromEntry,
  unlockEntry,
} from "./storage/transactions/records.ts";
export { SharedBody } from "./storage/transactions/shared-body.ts";
