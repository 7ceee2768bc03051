import type { LoginPrompt } from "../fetch/authentication.ts";
import type { PreflightCacheEntry } from "../fetch/preflight-cache.ts";
import type { BlobUrlEntry } from "../fetch/request.ts";
import type { OpenStream } from "../fetch/streams/records.ts";
import { type Origin, opaqueOrigin } from "../infra/origin.ts";
import type { Tab } from "../navigables/records.ts";
import type { ServiceWorkerState } from "../service-workers/records.ts";
import type { LockManager } from "../storage/locks.ts";
import { createStores, type Stores } from "../storage/stores.ts";
import type { Constants } from "./constants.ts";
import { LimitExceeded, SpecViolation } from "./errors.ts";
import type { ModelEvent } from "./events.ts";
import type { PageHost } from "./host.ts";
import type { LifeCycle } from "./life-cycle.ts";
import { Log } from "./log.ts";
import type { Network } from "./network.ts";
import type { ReasonCode } from "./reasons.ts";
import { Runtime } from "./runtime.ts";
import type { Scheduler } from "./scheduler.ts";
import { defaultLimits, type Limits, type Settings } from "./settings.ts";
import type { Algorithms, Bound } from "./table.ts";

export interface AgentOptions {
  readonly network: Network;
  readonly host?: PageHost | undefined;
  readonly scheduler?: Scheduler | undefined;
  readonly settings?: Partial<Settings> | undefined;
  readonly limits?: Partial<Limits> | undefined;
}

/** Everything that one simulated browser knows. */
export class AgentState {
  readonly constants: Readonly<Constants>;
  readonly settings: Readonly<Settings>;
  readonly limits: Readonly<Limits>;
  readonly network: Network;
  readonly host: PageHost | null;
  readonly log: Log;
  readonly runtime: Runtime;
  /** The open top-level traversables, prerendering ones included. */
  readonly tabs: Tab[] = [];
  readonly stores: Stores = createStores();
  readonly preflightCache = new Map<string, PreflightCacheEntry[]>();
  readonly loginPrompts = new Set<LoginPrompt>();
  /** The event sources and WebSockets that neither end has closed. */
  /** By storage key. */
  readonly lockManagers = new Map<string, LockManager>();
  readonly openStreams = new Set<OpenStream>();
  readonly blobUrls = new Map<string, BlobUrlEntry>();
  /** Null until something uses service workers, so that other runs pay nothing for them. */
  serviceWorkers: ServiceWorkerState | null = null;
  online = true;
  readonly #used = { navigables: 0, navigations: 0 };
  readonly #nameCounts = new Map<string, number>();
  #lastId = 0;

  constructor({ constants, settings }: Pick<AgentState, "constants" | "settings">, options: AgentOptions) {
    this.constants = constants;
    this.settings = options.settings ? { ...settings, ...options.settings } : settings;
    this.limits = options.limits ? { ...defaultLimits, ...options.limits } : defaultLimits;
    this.network = options.network;
    this.host = options.host ?? null;
    this.log = new Log(this.limits.events);
    this.runtime = new Runtime(this.log, options.scheduler ?? null, this.limits.tasks);
  }

  /** Milliseconds since the scenario began. */
  get now(): number {
    return this.runtime.clock.now;
  }

  /** Records of every kind draw their numbers from this one sequence. */
  nextId(): number {
    return ++this.#lastId;
  }

  /** `popup1`, `popup2` and so on, for things that the scenario has not named. */
  nextName(stem: string): string {
    const count = (this.#nameCounts.get(stem) ?? 0) + 1;
    this.#nameCounts.set(stem, count);
    return stem + count;
  }

  /** The browser ends at once: nothing more runs, and nothing more leaves. */
  quit(): void {
    this.emit({ type: "quit" });
    this.runtime.halt();
  }

  newOpaqueOrigin(): Origin {
    return opaqueOrigin(this.nextId());
  }

  emit(event: ModelEvent): void {
    this.log.append(this.runtime.clock.now, event);
  }

  warn(reason: ReasonCode, detail: string): void {
    this.emit({ type: "warning", reason, detail });
  }

  countAgainstLimit(what: "navigables" | "navigations"): void {
    if (++this.#used[what] <= this.limits[what]) return;
    throw new LimitExceeded(`The scenario made more than ${this.limits[what]} ${what}, and may never stop`);
  }

  transition<State extends string, Trigger extends string>(
    lifeCycle: LifeCycle<State, Trigger>,
    record: { readonly id: number; state: NoInfer<State> },
    trigger: NoInfer<Trigger>,
  ): void {
    const from = record.state;
    const to = lifeCycle.table.get(from)?.get(trigger);
    if (to === undefined) {
      throw new SpecViolation(`A ${lifeCycle.name} that is ${from} cannot take "${trigger}"`, lifeCycle.spec);
    }
    record.state = to;
    this.emit({ type: "transition", machine: lifeCycle.name, subject: record.id, trigger, from, to });
  }
}

/** The user agent: its state, and every algorithm of its model as a method. */
export interface Agent extends AgentState, Bound<Algorithms> {}
