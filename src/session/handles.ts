import type { Environment } from "../agent/environment.ts";
import type { WebException } from "../agent/errors.ts";
import type { AbortSource } from "../fetch/abort-signal.ts";
import type { DeferredFetchRecord } from "../fetch/deferred/records.ts";
import type { FetchController } from "../fetch/records.ts";
import type { Response } from "../fetch/response.ts";
import type { Bytes } from "../infra/bytes.ts";
import type { Navigable } from "../navigables/records.ts";
import type { FetchCallback } from "../scenario/types.ts";
import type { AppendedElement } from "./pages.ts";

/** What a page would hold of a `fetch` or `bareFetch` step. */
export interface FetchHandle {
  readonly kind: "fetch";
  readonly owner: Environment;
  /** A bare fetch has none. */
  readonly signal: AbortSource | null;
  readonly callbacks: FetchCallback[];
  controller: FetchController | null;
  state: "pending" | "fulfilled" | "rejected";
  response: Response | null;
  body: Bytes | null;
  error: unknown;
}

export interface DeferredHandle {
  readonly kind: "deferred";
  readonly owner: Environment;
  readonly signal: AbortSource;
  /** Null if the call threw. */
  record: DeferredFetchRecord | null;
  error?: WebException;
}

export interface ElementHandle<Kind> {
  readonly kind: Kind;
  readonly owner: Environment;
  readonly element: AppendedElement;
  /** The length of the log when it was appended. */
  readonly since: number;
  readonly url: string;
}

/** A tab, popup, frame or prerendered page. It follows a prerendered page into the tab that activates it. */
export interface NavigableHandle {
  readonly kind: "navigable";
  readonly navigable: Navigable;
}

export interface WorkerHandle {
  readonly kind: "worker";
  readonly owner: Environment;
  /** Null until its script has arrived. */
  find(): Environment | null;
}

/** Anything that `as` can name. */
export type Handle =
  | FetchHandle
  | DeferredHandle
  | ElementHandle<"load">
  | ElementHandle<"link">
  | ElementHandle<"rules">
  | NavigableHandle
  | WorkerHandle;

export type HandleOf<Kind extends Handle["kind"]> = Extract<Handle, { kind: Kind }>;
