// The log entries and exceptions that several of the algorithms share.
import type { Agent } from "../agent/agent.ts";
import { WebException } from "../agent/errors.ts";
import type { EventOf } from "../agent/events.ts";
import type { Refusal } from "../fetch/response.ts";
import type { Job, ServiceWorker } from "./records.ts";

export function logJobEnd(ua: Agent, job: Job, isRejected: boolean, why: Refusal): void {
  const client = job.client?.id ?? null;
  ua.emit({ type: "job-ended", job: job.type, client, url: job.scriptUrl, isRejected, ...why });
}

export function logNote(
  ua: Agent,
  { id }: ServiceWorker,
  what: EventOf<"service-worker-note">["what"],
  why: Refusal,
): void {
  ua.emit({ type: "service-worker-note", worker: id, what, ...why });
}

/** What a job's promise is rejected with. Pages see browsers' words, which name the scope and the script. */
export function jobError(
  { type, scopeUrl, scriptUrl }: Job,
  name: string,
  { reason, detail }: Refusal,
  shown: string,
): WebException {
  const lead = `Failed to ${type} a ServiceWorker for scope ('${scopeUrl.href}') with script ('${scriptUrl.href}')`;
  return new WebException(name, reason, detail).shownAs(`${lead}: ${shown}`);
}

export function invalidState(ua: Agent, message: string): WebException {
  ua.warn("worker-state", message);
  return new WebException("InvalidStateError", "worker-state", message);
}
