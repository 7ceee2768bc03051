import type { MessagePort } from "node:worker_threads";
import type { Frame, WireError } from "../../agent/network.ts";

/** Where a request's connection goes. */
export interface Endpoint {
  /** A host name or an IP address, without brackets. */
  readonly address: string;
  readonly checksCertificate: boolean;
}

export interface LiveLimits {
  /** Real milliseconds for one request, from connecting to the body's end. Streams and long polls have no limit. */
  readonly timeout: number;
  /** Of one response's body, after decoding. */
  readonly bodyBytes: number;
}

export type HeaderPairs = [name: string, value: string][];

export interface LiveRequest extends Endpoint, LiveLimits {
  readonly origin: string;
  readonly path: string;
  readonly method: string;
  readonly headers: HeaderPairs;
  readonly body: Uint8Array | null;
  readonly locale: string;
  readonly userAgent: string;
}

export interface LiveHead {
  readonly status: number;
  readonly statusText: string;
  readonly headers: HeaderPairs;
}

/** In this order. `error` may come at any point, and is the last. */
export type LiveEvent =
  | { type: "connected" }
  | ({ type: "interim" | "head" } & LiveHead)
  | { type: "data"; chunk: Uint8Array }
  | { type: "frame"; frame: Frame }
  | { type: "end"; encodedSize?: number | undefined }
  | { type: "error"; reason: WireError; detail: string };

export type Instruction =
  | { readonly type: "open"; readonly request: LiveRequest }
  | { readonly type: "frame"; readonly frame: Frame }
  | { readonly type: "lift-timeout" | "hang-up" };

export type Order = Instruction & { readonly id: number };

export interface Report {
  readonly id: number;
  /** By `realTime`. */
  readonly time: number;
  readonly event: LiveEvent;
}

export interface ThreadData {
  readonly port: MessagePort;
  /** Shared memory. Its one element counts the reports. */
  readonly bell: Int32Array;
}

/** Milliseconds on a clock that all threads share. */
export function realTime(): number {
  return Number(process.hrtime.bigint()) / 1e6;
}
