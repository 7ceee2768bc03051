import { writeSync } from "node:fs";
import type { Written } from "../../scenario/load.ts";
import type { Settings, Trial } from "./player.ts";

/** The command line that starts a process to run scenarios in. The kind of its work follows. */
export const PAGE_PROCESS = "--page-process";

/** Scenarios with pages, or long ones without. */
export type Work = "pages" | "steps";

interface ProcessLimits {
  /** Processor seconds in which no task of a page begins and no step ends. Waiting for a server takes none. */
  readonly stuckSeconds: number;
  /** Resident memory, which counts buffers too. */
  readonly memoryGiB: number;
  /** Less than that, so that V8 collects garbage before the watchdog minds it. The command's own limit holds too. */
  readonly heapMiB: number;
}

export const processLimits: Readonly<Record<Work, ProcessLimits>> = {
  pages: { stuckSeconds: 30, memoryGiB: 2, heapMiB: 1536 },
  steps: { stuckSeconds: 300, memoryGiB: Number.POSITIVE_INFINITY, heapMiB: Number.POSITIVE_INFINITY },
};

/** The first order has the settings, and the first for each file has the file. */
export interface Order {
  readonly settings: Settings | undefined;
  readonly written: Written | undefined;
  readonly index: number;
  readonly trial: Trial | undefined;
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
  readonly work: Work;
}
