import type { Agent } from "../agent/agent.ts";
import type { EventOf } from "../agent/events.ts";
import type { CallbackName } from "./events.ts";
import { type FetchParams, fetchActor } from "./records.ts";

export function logCallback(
  ua: Agent,
  params: FetchParams,
  callback: CallbackName,
  value: EventOf<"fetch-callback">["value"],
): void {
  ua.emit({ type: "fetch-callback", fetch: params.id, callback, value });
}

/** Queues one of a fetch's callbacks, and logs it when it runs. */
export function queueCallback(
  ua: Agent,
  params: FetchParams,
  callback: CallbackName,
  value: number | null,
  run: () => void,
): void {
  ua.queueFetchTask(params.taskDestination, fetchActor(params.request), callback, () => {
    logCallback(ua, params, callback, value);
    run();
  });
}
