/** Shorter than the time for which libraries hold a batch, and long enough for one to start. */
export const DEFAULT_WAIT = "500ms";

export const DEFAULT_LATENCY = "300ms";
