import type { FetchGroup } from "../fetch/records.ts";
import type { TimingEntry } from "../fetch/timing-info.ts";
import { isSameSite, type Origin } from "../infra/origin.ts";
import { isPotentiallyTrustworthyUrl, type Url } from "../infra/url.ts";
import type { PolicyContainer } from "../navigables/policy-container.ts";
import type { Document } from "../navigables/records.ts";
import type { ServiceWorker } from "../service-workers/records.ts";
import type { Page } from "./host.ts";
import type { TaskOwner } from "./job-queue.ts";

/**
 * An environment settings object, with its global. It stays whole after its document is gone, for the
 * requests that outlive it. https://html.spec.whatwg.org/multipage/webappapis.html#environment-settings-object
 */
export interface Environment extends TaskOwner {
  /** A window's environment has its document's number. */
  readonly id: number;
  readonly kind: "window" | "dedicated-worker" | "shared-worker" | "service-worker";
  /** Its navigable's or worker's name. */
  readonly label: string;
  readonly origin: Origin;
  readonly creationUrl: Url;
  readonly topLevelOrigin: Origin;
  /** The parent frame's environment, or the one that created this worker. */
  readonly parent: Environment | null;
  /** Whether it, or anything above it, is cross-site to the top level. */
  readonly hasCrossSiteAncestor: boolean;
  readonly isSecureContext: boolean;
  /** 1 ms before it began. Much here takes no time, and scripts read a timestamp of 0 as hidden or absent. */
  readonly timeOrigin: number;
  readonly eventLoop: number;
  readonly fetchGroup: FetchGroup;
  readonly timingEntries: TimingEntry[];
  /** The workers that it owns, and for a worker, those that own it. */
  readonly workers: Environment[];
  readonly owners: Environment[];
  policyContainer: PolicyContainer;
  activeServiceWorker: ServiceWorker | null;
  /** The number of the reserved client that it was while it was fetched, if a service worker could see that. */
  reservedId: number | null;
  document: Document | null;
  page: Page | null;
}

export type EnvironmentInit = Pick<
  Environment,
  | "id"
  | "kind"
  | "label"
  | "origin"
  | "creationUrl"
  | "parent"
  | "policyContainer"
  | "eventLoop"
  | "timeOrigin"
> & {
  /** For a service worker, which has no parent, an environment of the partition that it is in. */
  readonly partitionOf?: Environment;
};

export function createEnvironment(init: EnvironmentInit): Environment {
  const { origin, parent, creationUrl } = init;
  const above = parent ?? init.partitionOf ?? null;
  return {
    id: init.id,
    kind: init.kind,
    label: init.label,
    origin,
    creationUrl,
    topLevelOrigin: above?.topLevelOrigin ?? origin,
    parent,
    hasCrossSiteAncestor:
      above !== null && (above.hasCrossSiteAncestor || !isSameSite(origin, above.topLevelOrigin)),
    isSecureContext: (parent?.isSecureContext ?? true) && isPotentiallyTrustworthyUrl(creationUrl),
    timeOrigin: init.timeOrigin - 1,
    eventLoop: init.eventLoop,
    fetchGroup: { id: init.id, fetchRecords: new Set(), deferredRecords: [], isTerminated: false },
    timingEntries: [],
    workers: [],
    owners: [],
    policyContainer: init.policyContainer,
    activeServiceWorker: null,
    reservedId: null,
    document: null,
    page: null,
    activity: "running",
    parkedTasks: [],
  };
}

/** The URL that the environment's APIs resolve relative URLs against. */
export function apiBaseUrl(environment: Environment): Url {
  const { document } = environment;
  if (document === null) return environment.creationUrl;
  return document.baseElementUrl ?? document.aboutBaseUrl ?? document.url;
}
