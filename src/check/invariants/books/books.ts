import type { LogEntry } from "../../../agent/log.ts";

/** The checker's own account of a run, made from the log alone. */
export class Books {
  now = 0;
  hasQuit = false;

  record({ event, time }: LogEntry): void {
    this.now = time;
    if (event.type === "quit") this.hasQuit = true;
  }
}
