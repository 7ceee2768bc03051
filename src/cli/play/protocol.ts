import { writeSync } from "node:fs";
import type { Written } from "../../scenario/load.ts";
import type { Settings } from "./player.ts";

/** The command line that starts the pages' process. */
export const PAGE_PROCESS = "--page-process";

export const pageProcessLimits = {
  /** Processor seconds in which no task of a page begins and no step ends. Waiting for a server takes none. */
  stuckSeconds: 30,
  /** Resident memory, which counts buffers too. */
  memoryGiB: 2,
  /** Less than that, so that V8 collects garbage before the watchdog minds it. */
  heapMiB: 1536,
} as const;

/** The first order has the settings, and the first for each file has the file. */
export interface Order {
  readonly settings: Settings | undefined;
  readonly written: Written | undefined;
  readonly index: number;
}

/** How many of the scenario's steps are done, or why the watchdog is about to end the process. */
export type Notice = number | "stuck" | "full";

/** Notices have a pipe of their own, since a message waits for an event loop that may never turn again. */
export const NOTICE_PIPE = 4;

export function notify(notice: Notice): void {
  writeSync(NOTICE_PIPE, `${JSON.stringify(notice)}\n`);
}

export interface WatchdogData {
  readonly pulse: Int32Array;
  /** The id of the command's process. */
  readonly parent: number;
}
