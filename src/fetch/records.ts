import type { Environment } from "../agent/environment.ts";
import { defineLifeCycle } from "../agent/life-cycle.ts";
import { type ParallelQueue, Signal } from "../agent/threads.ts";
import type { Bytes } from "../infra/bytes.ts";
import type { DeferredFetchRecord } from "./deferred/records.ts";
import type { Exchange } from "./exchange.ts";
import type { Request } from "./request.ts";
import type { Response } from "./response.ts";
import { createTimingInfo, type TimingInfo } from "./timing-info.ts";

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

export interface FetchController {
  /** The fetch's number in the log. */
  readonly id: number;
  state: "ongoing" | "terminated" | "aborted";
  serializedAbortReason: unknown;
  fullTimingInfo: TimingInfo | null;
  reportTimingSteps: ((global: Environment) => void) | null;
  nextManualRedirectSteps: (() => void) | null;
  /** The latest request that it put on the wire. */
  exchange: Exchange | null;
  isSuspended: boolean;
  /** Fires on anything that the fetch may be waiting for. */
  readonly changed: Signal;
}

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
export interface FetchParams {
  /** The fetch that it logs under: a preflight has its own controller, but its fetch's number. */
  readonly id: number;
  readonly request: Request;
  /** Where `request` is the copy for one hop, the fetch's own request. It is here for the log. */
  readonly originalRequest?: Request;
  readonly callbacks: FetchCallbacks;
  readonly taskDestination: TaskDestination | null;
  readonly controller: FetchController;
  readonly timingInfo: TimingInfo;
  preloadedResponseCandidate: Response | "pending" | null;
}

export interface FetchRecord {
  readonly request: Request;
  readonly controller: FetchController;
}

/** https://fetch.spec.whatwg.org/#concept-fetch-group */
export interface FetchGroup {
  /** Its environment's number. */
  readonly id: number;
  /** A record is dropped once its request is done. */
  readonly fetchRecords: Set<FetchRecord>;
  readonly deferredRecords: DeferredFetchRecord[];
  isTerminated: boolean;
}

export function createFetchParams(
  id: number,
  request: Request,
  now: number,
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
    isSuspended: false,
    changed: new Signal(),
  };
  const timingInfo = createTimingInfo(now);
  return {
    id,
    request,
    callbacks,
    taskDestination,
    controller,
    timingInfo,
    preloadedResponseCandidate: null,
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
