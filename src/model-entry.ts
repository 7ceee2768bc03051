// `uasim/model`: the records, types and helpers that algorithms are written with. Algorithms themselves
// are reached through the agent. `uasim eject` imports what is here, and copies any other helper.
export type { Agent } from "./agent/agent.ts";
export type { Timer } from "./agent/clock.ts";
export type { Constants } from "./agent/constants.ts";
export * from "./agent/environment.ts";
export * from "./agent/errors.ts";
export * from "./agent/events.ts";
export * from "./agent/host.ts";
export { type LifeCycle } from "./agent/life-cycle.ts";
export type { LogEntry } from "./agent/log.ts";
export * from "./agent/network.ts";
export type { OptionType, Patch, Replacements } from "./agent/patch.ts";
export { type Reason, type ReasonCode, reasons } from "./agent/reasons.ts";
export type { Algorithms } from "./agent/table.ts";
export * from "./agent/threads.ts";
export type { WorkerInit } from "./agent/workers.ts";
export * from "./fetch/abort-signal.ts";
export type { FetchPromise } from "./fetch/api/fetch-method.ts";
export * from "./fetch/api/objects.ts";
export type { FormEntry, ScriptPromise, ScriptRealm, ScriptValue } from "./fetch/api/realm.ts";
export type { LoginPrompt } from "./fetch/authentication.ts";
export * from "./fetch/body.ts";
export type { BodyReader, IncrementalBodyReader } from "./fetch/body-reading.ts";
export * from "./fetch/callbacks.ts";
export { ConnectionGroup, PooledConnection } from "./fetch/connection-pool.ts";
export * from "./fetch/csp-syntax.ts";
export type { DeferredRequestInit } from "./fetch/deferred/fetch-later.ts";
export * from "./fetch/deferred/holders.ts";
export * from "./fetch/deferred/records.ts";
export * from "./fetch/digest.ts";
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
export * from "./fetch/events.ts";
export * from "./fetch/exchange.ts";
export { ExchangeListener } from "./fetch/exchange-listener.ts";
export * from "./fetch/hop.ts";
export type { PreflightGrant } from "./fetch/preflight.ts";
export type { PreflightCacheEntry } from "./fetch/preflight-cache.ts";
export type { PreloadEntry } from "./fetch/preload.ts";
export * from "./fetch/records.ts";
export * from "./fetch/refused-call.ts";
export * from "./fetch/request.ts";
export * from "./fetch/response.ts";
export * from "./fetch/timing-info.ts";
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
export * from "./infra/data-url.ts";
export * from "./infra/header-list.ts";
export {
  type ByteRange,
  isToken,
  parseDirectives,
  splitOnAsciiWhitespace,
  trimHttpWhitespace,
} from "./infra/http-syntax.ts";
export * from "./infra/link-header.ts";
export * from "./infra/lists.ts";
export * from "./infra/mime.ts";
export {
  isIpAddress,
  isLoopback,
  isSameOrigin,
  isSameSite,
  isWithinDomain,
  type Origin,
} from "./infra/origin.ts";
export * from "./infra/structured-fields.ts";
export * from "./infra/url.ts";
export { type Check, defineInvariant, type Invariant } from "./invariants/invariant.ts";
export type { CookieChange } from "./navigables/bfcache-no-store.ts";
export type { DocumentParams } from "./navigables/documents.ts";
export * from "./navigables/events.ts";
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
export * from "./navigables/listeners.ts";
export * from "./navigables/navigation-record.ts";
export * from "./navigables/new-navigable.ts";
export type { Allowlist, Feature, PermissionsPolicy } from "./navigables/permissions-policy.ts";
export * from "./navigables/policy-container.ts";
export * from "./navigables/records.ts";
export * from "./navigables/sandbox-flags.ts";
export type { TabOptions } from "./navigables/tabs.ts";
export type { Hyperlink } from "./navigables/targets.ts";
export type { CandidateGroup } from "./speculation/candidates.ts";
export * from "./speculation/events.ts";
export { type Link, type LinkSource, PlainLink } from "./speculation/links.ts";
export type { RuleList } from "./speculation/parse-rule.ts";
export * from "./speculation/records.ts";
export * from "./speculation/rule-fault.ts";
export * from "./speculation/rules.ts";
export {
  areEquivalent,
  parseSearchVariance,
  type SearchVariance,
  searchVarianceKey,
} from "./speculation/search-variance.ts";
export * from "./speculation/skipped.ts";
export * from "./speculation/url-pattern.ts";
export * from "./speculation/waiting.ts";
export { AuthenticationEntries, basicCredentials } from "./storage/authentication-entries.ts";
export * from "./storage/cache-policy.ts";
export type { ClearScope, ClearSiteDataHeader } from "./storage/clear-site-data.ts";
export * from "./storage/clear-types.ts";
export * from "./storage/cookie.ts";
export * from "./storage/cookie-syntax.ts";
export * from "./storage/events.ts";
export * from "./storage/memory/records.ts";
export type { ReservedEnvironment, StorageKey } from "./storage/partitions.ts";
export * from "./storage/stores.ts";
export * from "./storage/transactions/records.ts";
export { SharedBody } from "./storage/transactions/shared-body.ts";
