import type { Agent } from "../agent/agent.ts";
import type { EventOf } from "../agent/events.ts";
import type { CallbackName } from "./events.ts";
import { type FetchParams, fetchActor } from "./records.ts";

export function logCallback(
  ua: Agent,
  fetchParams: FetchParams,
  callback: CallbackName,
  value: EventOf<"fetch-callback">["value"],
): void {
  ua.emit({ type: "fetch-callback", fetch: fetchParams.id, callback, value });
}

/** Queues one of a fetch's callbacks, and logs it when it runs. */
export function queueCallback(
  ua: Agent,
  fetchParams: FetchParams,
  callback: CallbackName,
  value: number | null,
  run: () => void,
): void {
  const task = (): void => {
    logCallback(ua, fetchParams, callback, value);
    run();
  };
  ua.queueFetchTask(task, fetchParams.taskDestination, fetchActor(fetchParams.request), callback);
}
