import {
  apiBaseUrl,
  type Container,
  createDeferredFetchRecord,
  type DeferredFetchRecord,
  type Document,
  deferredFetchLifeCycle,
  type Environment,
  type FetchGroup,
  matchesAboutSrcdoc,
  type Navigable,
  type Origin,
  type PolicyContainer,
  parentNavigable,
  present,
  type ReferrerPolicy,
  type Request,
  type Reservation,
  type Url,
} from "../../../model-entry.ts";
import { ua } from "./ambient.ts";

/** The model has one record for a settings object and its global, and one for a navigable and its browsing context. */
export const environments = {
  "environment settings object/global object": (environment: Environment): Environment => environment,
  "environment settings object/api base url": (environment: Environment): Url => apiBaseUrl(environment),
  "relevant settings object": [
    (global: Environment): Environment => global,
    (document: Document): Environment => document.environment,
  ],
  "relevant global object": [
    (global: Environment): Environment => global,
    (document: Document): Environment => document.environment,
  ],
  "environment settings object/policy container": (
    environment: Pick<Environment, "policyContainer">,
  ): PolicyContainer => environment.policyContainer,
  "secure context": (environment: Environment): boolean => environment.isSecureContext,
  "non-secure context": (environment: Environment): boolean => !environment.isSecureContext,
  window: (global: Environment): boolean => global.kind === "window",
  workerglobalscope: (global: Environment): boolean => global.kind !== "window",
  dedicatedworkerglobalscope: (global: Environment): boolean => global.kind === "dedicated-worker",
  serviceworkerglobalscope: (global: Environment): boolean => global.kind === "service-worker",
  sharedworkerglobalscope: (global: Environment): boolean => global.kind === "shared-worker",
  "associated document": (global: Environment): Document => present(global.document),
  "window/navigable": (global: Environment): Navigable | null => global.document?.navigable ?? null,
  "embedder policy/value": (policy: PolicyContainer["embedderPolicy"]): PolicyContainer["embedderPolicy"] =>
    policy,
  "policy container/referrer policy": (container: PolicyContainer): ReferrerPolicy =>
    container.referrerPolicy || ua.constants.defaultReferrerPolicy,
  "clone a policy container": (container: PolicyContainer): PolicyContainer => container,
};

export const documents = {
  "node navigable": (document: Document): Navigable => document.navigable,
  "document/browsing context": (document: Document): Navigable => document.navigable,
  "browsing context container": (navigable: Navigable): Container | null => navigable.container,
  "navigable container": (navigable: Navigable): Container | null => navigable.container,
  "container document": (navigable: Navigable): Document | null => navigable.container?.document ?? null,
  "node document": (container: Container): Document => container.document,
  "navigable/parent": (navigable: Navigable): Navigable | null => parentNavigable(navigable),
  "top-level traversable": (navigable: Navigable): boolean => navigable.container === null,
  "fully active": (document: Document): boolean => document.environment.activity === "running",
  "document/visibility state": (document: Document): Document["visibility"] => document.visibility,
  "an iframe srcdoc document": (document: Document): boolean =>
    matchesAboutSrcdoc(document.url) && document.navigable.container !== null,
  "policy-controlled feature": (
    feature: "deferred-fetch" | "deferred-fetch-minimal",
  ): "deferred-fetch" | "deferred-fetch-minimal" => feature,
  "allowed to use": (document: Document, feature: "deferred-fetch" | "deferred-fetch-minimal"): boolean =>
    ua.isAllowedToUse(document, feature),
  "define an inherited policy for feature in container": (
    feature: "deferred-fetch" | "deferred-fetch-minimal",
    container: Container,
    origin: Origin,
  ): "Enabled" | "Disabled" => (ua.inheritsFeature(feature, container, origin) ? "Enabled" : "Disabled"),
};

export const deferredFetches = {
  "fetch group/deferred fetch records": (group: FetchGroup): DeferredFetchRecord[] => group.deferredRecords,
  "new deferred fetch record": (request: Request, notifyInvoked: () => void): DeferredFetchRecord =>
    createDeferredFetchRecord(ua, request, notifyInvoked),
  "deferred fetch record/invoke state": (record: DeferredFetchRecord): DeferredFetchRecord["state"] =>
    record.state,
  "deferred fetch record/invoke state =": [
    (record: DeferredFetchRecord, _state: "sent"): void =>
      ua.transition(deferredFetchLifeCycle, record, "send"),
    (record: DeferredFetchRecord, _state: "aborted"): void =>
      ua.transition(deferredFetchLifeCycle, record, "abort"),
  ],
  "available deferred-fetch quota": [
    (document: Document, origin: Origin | null): number => ua.availableDeferredFetchQuota(document, origin),
    (document: Document): number => ua.availableDeferredFetchQuota(document, null),
  ],
  "reserved deferred-fetch quota": (container: Container): Reservation => container.reservation,
  "reserved deferred-fetch quota/normal quota": [
    (): number => ua.constants.deferredFetchNormalQuota,
    (): "normal" => "normal",
  ],
  "reserved deferred-fetch quota/minimal quota": [
    (): number => ua.constants.deferredFetchMinimalQuota,
    (): "minimal" => "minimal",
  ],
  "quota reserved for deferred-fetch-minimal": (): number => ua.constants.deferredFetchMinimalPool,
};
