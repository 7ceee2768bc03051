// What passes between a command, its worker process, and that process's watchdog thread.
import { writeSync } from "node:fs";
import { deserialize, serialize } from "node:v8";
import type { Place } from "../../scenario/bad-input.ts";

/** The argument that makes a program a worker. */
export const WORKER_FLAG = "--worker";

/** What a worker may use before it is ended. */
export interface WorkerLimits {
  /** For V8's old generation. The command's own limit holds too. */
  readonly heapMiB: number;
  /** The size of each half of V8's young generation, where the default is too small. */
  readonly semiSpaceMiB?: number;
  /** Resident memory, which counts buffers too. */
  readonly memoryGiB?: number;
  /** Processor seconds without a beat or a new task of a page. Waiting for a server takes none. */
  readonly processorSeconds?: number;
  /** Milliseconds without a beat, whether they are spent working or waiting. */
  readonly timeout?: number;
}

/** The first message to a worker. */
export interface Start {
  /** The name under which the worker's program knows the service. */
  readonly service: string;
  /** Plain data, for the service to be made from. */
  readonly setup: unknown;
  readonly limits: WorkerLimits;
}

/** Each later message. */
export interface Call {
  /** Counts from 1. */
  readonly id: number;
  readonly task: string;
  readonly argument: unknown;
  readonly isCanceled: boolean;
}

/** The answer to either. It is sent as bytes, so that its size is known before it is read. */
export type Reply = { value: unknown } | { reason: string; place: Place | undefined };

/** How far a call has got, or why the process is about to end. */
export type Notice = { progress: unknown } | { cause: "stuck" | "full" } | { thrown: string };

// A message waits for an event loop, and a busy worker's may never turn again. So these two have pipes of their own.
export const NOTICE_PIPE = 4;
/** The command writes the id of a call that should end soon, and the watchdog reads it. */
export const CANCEL_PIPE = 5;

/** Most notices are a count, which is written as it is, since that is far quicker. */
export function notify(notice: Notice): void {
  const count = "progress" in notice && notice.progress;
  writeSync(
    NOTICE_PIPE,
    typeof count === "number" ? `#${count}\n` : `${serialize(notice).toString("base64")}\n`,
  );
}

export function readNotice(line: string): Notice {
  return line.startsWith("#")
    ? { progress: Number(line.slice(1)) }
    : deserialize(Buffer.from(line, "base64"));
}

/** The indexes in the memory that a worker shares with its watchdog. */
export const cells = { beats: 0, activity: 1, canceledCall: 2, position: 3, length: 4 } as const;

export const activities = { idle: 0, preparing: 1, working: 2 } as const;

export interface WatchdogData {
  readonly shared: Int32Array;
  /** Counts the tasks of pages. */
  readonly pagePulse: Int32Array;
  readonly limits: WorkerLimits;
}
