import type { Agent } from "../agent/agent.ts";
import type { Timer } from "../agent/clock.ts";
import type { Environment } from "../agent/environment.ts";
import type { Settlers } from "../agent/host.ts";
import { defineLifeCycle } from "../agent/life-cycle.ts";
import type { Signal } from "../agent/threads.ts";
import type { LoadResult } from "../fetch/elements.ts";
import type { Url } from "../infra/url.ts";
import type { Navigation } from "../navigables/navigation-record.ts";
import type { PolicyContainer } from "../navigables/policy-container.ts";
import type { ExtendableEvent, WorkerProgram } from "./program.ts";
import type { RaceResponse, RouterRule } from "./router.ts";

/** In the order in which a worker goes through them. */
export const workerStates = [
  "parsed",
  "installing",
  "installed",
  "activating",
  "activated",
  "redundant",
] as const;

export type WorkerState = (typeof workerStates)[number];

/** The trigger that leads to each state. */
export const workerTriggers = {
  installing: "install",
  installed: "wait",
  activating: "activate",
  activated: "serve",
  redundant: "discard",
} as const;

export const serviceWorkerLifeCycle = defineLifeCycle<
  WorkerState,
  (typeof workerTriggers)[keyof typeof workerTriggers]
>("service worker", "https://w3c.github.io/ServiceWorker/#dfn-state", "parsed", {
  parsed: { install: "installing" },
  installing: { wait: "installed", discard: "redundant" },
  installed: { activate: "activating", discard: "redundant" },
  activating: { serve: "activated", discard: "redundant" },
  activated: { discard: "redundant" },
  redundant: {},
});

export type WorkerType = "classic" | "module";
export type UpdateViaCache = "imports" | "all" | "none";

/** The places that a registration has for a worker. */
export const slots = ["installing", "waiting", "active"] as const;
export type Slot = (typeof slots)[number];

/** A worker's global object, from its start to its termination. */
export interface WorkerGlobal {
  readonly environment: Environment;
  readonly program: WorkerProgram;
  /** Null until its script has run. Then it has what the script threw, if anything. */
  startStatus: { readonly thrown: string | null } | null;
  forceBypassCache: boolean;
  // Ours
  idleTimer: Timer | null;
  /** What to call for each response body that it is still passing on, should it be terminated. */
  readonly openBodies: Set<() => void>;
}

/** One version of a registration's script. https://w3c.github.io/ServiceWorker/#dfn-service-worker */
export interface ServiceWorker {
  readonly id: number;
  readonly registration: Registration;
  readonly scriptUrl: Url;
  readonly type: WorkerType;
  readonly policyContainer: PolicyContainer;
  /** By URL: its own script, and what that imports. */
  readonly scriptResourceMap: Map<string, LoadResult>;
  readonly usedScripts: Set<string>;
  /** Those that are active, or on their way to it. */
  readonly extendedEvents: Set<ExtendableEvent>;
  state: WorkerState;
  routerRules: readonly RouterRule[];
  /** By URL. */
  readonly raceResponseMap: Map<string, RaceResponse>;
  skipWaiting: boolean;
  classicScriptsImported: boolean;
  /** Null until its script has first run. */
  eventTypesToHandle: ReadonlySet<string> | null;
  global: WorkerGlobal | null;
  // Ours
  /** The mode of the job that made it, which holds for what it imports. */
  readonly updateViaCache: UpdateViaCache;
  /** Its name in traces and in schedule keys. */
  readonly label: string;
  /** Fires when its state or its global changes. */
  readonly changed: Signal;
  /** What the log last said that it waits for. */
  waitsFor: string | null;
}

/** https://wicg.github.io/background-sync/spec/#sync-registration */
export interface SyncRegistration {
  readonly tag: string;
  readonly registration: Registration;
  state: "pending" | "waiting" | "firing" | "reregisteredWhileFiring";
  attempts: number;
  retryTimer: Timer | null;
}

/** https://w3c.github.io/ServiceWorker/#dfn-service-worker-registration */
export interface Registration extends Record<Slot, ServiceWorker | null> {
  readonly id: number;
  readonly storageKey: string;
  readonly scopeUrl: Url;
  updateViaCache: UpdateViaCache;
  lastUpdateCheckTime: number | null;
  navigationPreloadEnabled: boolean;
  navigationPreloadHeaderValue: string;
  readonly syncRegistrations: Map<string, SyncRegistration>;
  // Ours
  /**
   * It has the origin and the partition of the client that registered it, and never ends. It is the client of the
   * fetches that check for updates, which go on whether or not a page is open.
   */
  readonly environment: Environment;
}

/** A worker as it was when a task was queued. A script learns of later changes from later tasks. */
export interface WorkerView {
  readonly worker: ServiceWorker;
  readonly state: WorkerState;
}

export interface RegistrationView extends Readonly<Record<Slot, WorkerView | null>> {
  readonly registration: Registration;
}

export type JobResult = RegistrationView | boolean;

/** https://w3c.github.io/ServiceWorker/#dfn-job */
export interface Job {
  readonly type: "register" | "update" | "unregister";
  readonly storageKey: string;
  readonly scopeUrl: Url;
  /** A job that unregisters has no script, and has its scope here. */
  readonly scriptUrl: Url;
  readonly promise: Settlers<JobResult> | null;
  readonly client: Environment | null;
  readonly equivalentJobs: Job[];
  referrer: Url | null;
  workerType: WorkerType;
  /** Null keeps the registration's. */
  updateViaCache: UpdateViaCache | null;
  forceBypassCache: boolean;
  containingJobQueue: Job[];
  isSettled: boolean;
}

/** The environment of a document or a worker that is still being fetched. */
export interface ReservedServiceWorkerClient {
  readonly environment: Environment;
  /** Null for a worker, and for a prefetch. */
  readonly navigation: Navigation | null;
  /** The environment that it became, which is when it is execution ready. */
  successor: Environment | null;
  /** Fires when it gets a successor, or is discarded. */
  readonly changed: Signal;
}

/** What the agent keeps for service workers. It has none of this until a page uses them. */
export interface ServiceWorkerState {
  /** By `scopeKey`. */
  readonly registrationMap: Map<string, Registration>;
  readonly jobQueues: Map<string, Job[]>;
  /** Those that are neither execution ready nor discarded. */
  readonly reservedClients: Set<ReservedServiceWorkerClient>;
  /** The workers that have a global object. */
  readonly running: Set<ServiceWorker>;
}

export function stateOf(ua: Agent): ServiceWorkerState {
  return (ua.serviceWorkers ??= {
    registrationMap: new Map(),
    jobQueues: new Map(),
    reservedClients: new Set(),
    running: new Set(),
  });
}

export function scopeKey({ storageKey, scopeUrl }: Pick<Registration, "storageKey" | "scopeUrl">): string {
  return `${storageKey} ${scopeUrl.href}`;
}

export function registrationsOf(ua: Agent, storageKey: string): Registration[] {
  const all = [...(ua.serviceWorkers?.registrationMap.values() ?? [])];
  return all.filter((registration) => registration.storageKey === storageKey);
}

export function isUnregistered(ua: Agent, registration: Registration): boolean {
  return stateOf(ua).registrationMap.get(scopeKey(registration)) !== registration;
}

export function isStale(ua: Agent, { lastUpdateCheckTime }: Registration): boolean {
  return lastUpdateCheckTime !== null && ua.now - lastUpdateCheckTime > ua.constants.registrationStaleAge;
}

export function viewOfWorker(worker: ServiceWorker): WorkerView {
  return { worker, state: worker.state };
}

export function viewOfRegistration(registration: Registration): RegistrationView {
  const { installing, waiting, active } = registration;
  return {
    registration,
    installing: installing && viewOfWorker(installing),
    waiting: waiting && viewOfWorker(waiting),
    active: active && viewOfWorker(active),
  };
}
