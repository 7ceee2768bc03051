import type { Environment } from "../agent/environment.ts";
import { defineLifeCycle } from "../agent/life-cycle.ts";
import { type ParallelQueue, Signal } from "../agent/threads.ts";
import type { Bytes } from "../infra/bytes.ts";
import type { ByteStream } from "./body.ts";
import type { DeferredFetchRecord } from "./deferred/records.ts";
import type { Exchange } from "./exchange.ts";
import type { Request } from "./request.ts";
import type { Response } from "./response.ts";
import type { ServiceWorkerTimingInfo, TimingInfo } from "./timing-info.ts";

export const controllerLifeCycle = defineLifeCycle<FetchController["state"], "abort" | "terminate">(
  "fetch controller",
  "https://fetch.spec.whatwg.org/#fetch-controller",
  "ongoing",
  {
    ongoing: { abort: "aborted", terminate: "terminated" },
    terminated: { abort: "aborted" },
    aborted: {},
  },
);

/** https://fetch.spec.whatwg.org/#fetch-controller */
export interface FetchController {
  state: "ongoing" | "terminated" | "aborted";
  fullTimingInfo: TimingInfo | null;
  reportTimingSteps: ((global: Environment) => void) | null;
  /** Undefined until it is aborted, since a page may give null as the reason. */
  serializedAbortReason: unknown;
  nextManualRedirectSteps: (() => void) | null;

  // Ours
  /** The fetch's number in the log. */
  readonly id: number;
  /** The latest request that it put on the wire. */
  exchange: Exchange | null;
  /** The body that a service worker has given it. */
  workerStream: ByteStream | null;
  /** What its latest hop met in a service worker's static routes. */
  routing: ServiceWorkerTimingInfo | null;
  isSuspended: boolean;
  /** Fires on anything that the fetch may be waiting for. */
  readonly changed: Signal;
}

/** The optional parameters of fetch. */
export interface FetchCallbacks {
  readonly processRequestBodyChunkLength?: ((length: number) => void) | undefined;
  readonly processRequestEndOfBody?: (() => void) | undefined;
  readonly processEarlyHintsResponse?: ((response: Response) => void) | undefined;
  readonly processResponse?: ((response: Response) => void) | undefined;
  readonly processResponseEndOfBody?: ((response: Response) => void) | undefined;
  readonly processResponseConsumeBody?:
    | ((response: Response, body: Bytes | null | "failure") => void)
    | undefined;
  readonly useParallelQueue?: boolean | undefined;
}

export type TaskDestination = Environment | ParallelQueue;

/** https://fetch.spec.whatwg.org/#fetch-params */
export interface FetchParams extends Omit<FetchCallbacks, "useParallelQueue"> {
  readonly request: Request;
  readonly taskDestination: TaskDestination | null;
  readonly controller: FetchController;
  readonly timingInfo: TimingInfo;
  preloadedResponseCandidate: Response | "pending" | null;

  // Ours
  /** The fetch that it logs under: a preflight has its own controller, but its fetch's number. */
  readonly id: number;
  /** Where `request` is the copy for one hop, the fetch's own request. It is here for the log. */
  readonly originalRequest?: Request;
}

/** https://fetch.spec.whatwg.org/#concept-fetch-record */
export interface FetchRecord {
  readonly request: Request;
  readonly controller: FetchController;
}

/** https://fetch.spec.whatwg.org/#concept-fetch-group */
export interface FetchGroup {
  /** A record is dropped once its request is done. */
  readonly fetchRecords: Set<FetchRecord>;
  readonly deferredRecords: DeferredFetchRecord[];

  // Ours
  /** Its environment's number. */
  readonly id: number;
  isTerminated: boolean;
}

export function createFetchParams(
  id: number,
  request: Request,
  timingInfo: TimingInfo,
  callbacks: FetchCallbacks = {},
  taskDestination: TaskDestination | null = null,
): FetchParams {
  const controller: FetchController = {
    id,
    state: controllerLifeCycle.initial,
    serializedAbortReason: undefined,
    fullTimingInfo: null,
    reportTimingSteps: null,
    nextManualRedirectSteps: null,
    exchange: null,
    workerStream: null,
    routing: null,
    isSuspended: false,
    changed: new Signal(),
  };
  return {
    id,
    request,
    processRequestBodyChunkLength: callbacks.processRequestBodyChunkLength,
    processRequestEndOfBody: callbacks.processRequestEndOfBody,
    processEarlyHintsResponse: callbacks.processEarlyHintsResponse,
    processResponse: callbacks.processResponse,
    processResponseEndOfBody: callbacks.processResponseEndOfBody,
    processResponseConsumeBody: callbacks.processResponseConsumeBody,
    taskDestination,
    controller,
    timingInfo,
    preloadedResponseCandidate: null,
    originalRequest: undefined,
  };
}

/** A copy for one hop. */
export function withRequest(fetchParams: FetchParams, request: Request): FetchParams {
  return { ...fetchParams, request, originalRequest: fetchParams.originalRequest ?? fetchParams.request };
}

export function isCanceled({ controller }: FetchParams): boolean {
  return controller.state !== "ongoing";
}

/** Names a fetch's work in schedule keys. */
export function fetchActor({ urlList }: Request): string {
  return urlList[0].hrefWithoutFragment;
}
