import type { LogEntry } from "../agent/log.ts";
import type { Step } from "../scenario/types.ts";
import type { StepFailure } from "../session/failure.ts";
import type { Stop } from "../session/session.ts";
import type { Traffic } from "./traffic.ts";

/** What happened in a run: the log, and how the steps fared. Reports read this, and never the agent. */
export interface Transcript {
  readonly entries: readonly LogEntry[];
  readonly traffic: Traffic;
  /** The steps that ran. In the log, `steps[i]` is step `i + 1`. */
  readonly steps: readonly Step[];
  readonly failures: readonly StepFailure[];
  readonly stop: Stop | null;
  /** Where the clock stood at the end, in milliseconds. */
  readonly endTime: number;
  /** The Unix time at which the clock started. */
  readonly epoch: number;
}
