// What passes between the model and the scripts of a service worker and its clients.
import type { Timer } from "../agent/clock.ts";
import type { Environment } from "../agent/environment.ts";
import type { WebException } from "../agent/errors.ts";
import type { Signal } from "../agent/threads.ts";
import type { AbortSource } from "../fetch/abort-signal.ts";
import type { Request } from "../fetch/request.ts";
import type { Refusal, Response } from "../fetch/response.ts";
import type { Origin } from "../infra/origin.ts";
import type { Url } from "../infra/url.ts";
import type { Visibility } from "../navigables/records.ts";
import type { Registration, RegistrationView, ServiceWorker, Slot, WorkerView } from "./records.ts";

/** A promise that the model settles, and that a script may or may not ask for. */
export class Eventual<Value> {
  #outcome: { value: Value } | { error: WebException } | null = null;
  readonly #waiters: (() => void)[] = [];

  resolve(value: Value): void {
    this.#settle({ value });
  }

  reject(error: WebException): void {
    this.#settle({ error });
  }

  /** The steps run at once if it has settled. */
  upon(onValue: (value: Value) => void, onError: (error: WebException) => void): void {
    const outcome = this.#outcome;
    if (outcome === null) this.#waiters.push(() => this.upon(onValue, onError));
    else if ("value" in outcome) onValue(outcome.value);
    else onError(outcome.error);
  }

  #settle(outcome: { value: Value } | { error: WebException }): void {
    this.#outcome ??= outcome;
    for (const wake of this.#waiters.splice(0)) wake();
  }
}

export type ClientType = "window" | "worker" | "sharedworker";
export type FrameType = "auxiliary" | "top-level" | "nested" | "none";

/** What stands behind a `Client` object. The last three members are a window's. */
export interface ClientView {
  readonly client: Environment;
  readonly frameType: FrameType;
  readonly visibilityState?: Visibility;
  readonly focused?: boolean;
  readonly ancestorOrigins?: readonly string[];
}

/** https://w3c.github.io/ServiceWorker/#extendableevent-interface */
export interface Lifetime {
  readonly worker: ServiceWorker;
  /** It is active until it is over. */
  phase: "queued" | "dispatching" | "extended" | "over";
  pendingPromisesCount: number;
  /** Its first promise to be rejected, its timing out, or its worker's termination. */
  failure: Refusal | null;
  timer: Timer | null;
  /** Fires on anything that is waited for in it. */
  readonly changed: Signal;
}

export interface FetchEventInit {
  readonly type: "fetch";
  readonly request: Request;
  readonly signal: AbortSource;
  readonly preloadResponse: Eventual<Response | undefined>;
  readonly handled: Eventual<undefined>;
  readonly clientId: string;
  readonly resultingClientId: string;
  readonly replacesClientId: string;
  respondWithEntered: boolean;
  waitToRespond: boolean;
  respondWithError: Refusal | null;
  potentialResponse: Response | null;
  isCanceled: boolean;
}

export type EventInit =
  | { readonly type: "install" | "activate" }
  | FetchEventInit
  /** `message` is serialized, and the model only hands it on. */
  | {
      readonly type: "message";
      readonly message: unknown;
      readonly origin: Origin;
      readonly source: ClientView | WorkerView;
    }
  | { readonly type: "sync"; readonly tag: string; readonly lastChance: boolean };

export type ExtendableEvent = Lifetime & EventInit;
export type FetchEventRecord = Lifetime & FetchEventInit;

/** A worker's script, in one global object. */
export interface WorkerProgram {
  /** Runs the script, and describes what it throws. */
  runScript(): string | null;
  listensFor(type: string): boolean;
  dispatch(event: ExtendableEvent): void;
}

/** What a module's text says of its graph. */
export interface ModuleOutline {
  readonly imports: readonly { readonly url: Url; readonly type: string }[];
  readonly isAsync: boolean;
}

/** What the model tells the realm of a client or of a service worker, which updates its objects and fires events. */
export type ServiceWorkerNotice =
  | { readonly type: "service-worker-state"; readonly view: WorkerView }
  | {
      readonly type: "registration-state";
      readonly registration: Registration;
      readonly target: Slot;
      readonly source: WorkerView | null;
    }
  | { readonly type: "updatefound"; readonly registration: Registration }
  | { readonly type: "registration-ready"; readonly view: RegistrationView }
  | { readonly type: "controllerchange"; readonly controller: WorkerView | null }
  | { readonly type: "service-worker-message"; readonly source: WorkerView; readonly message: unknown };
