import type { ReasonCode } from "../agent/reasons.ts";
import type { Origin } from "../infra/origin.ts";
import type { Url } from "../infra/url.ts";
import type { EventInit } from "./program.ts";
import type { Job } from "./records.ts";

interface Why {
  reason: ReasonCode;
  detail: string;
}

/** `worker` is the number of one version of a script. Each run of it is a `worker-created` with a number of its own. */
export type ServiceWorkerEvent =
  | { type: "registration-created"; registration: number; client: number; scope: Url; origin: Origin }
  | ({ type: "registration-removed"; registration: number } & Why)
  /** A job ended with no new worker. `client` is null for the browser's own check. */
  | ({ type: "job-ended"; job: Job["type"]; client: number | null; url: Url; isRejected: boolean } & Why)
  | { type: "service-worker-created"; worker: number; registration: number; name: string; url: Url }
  | ({
      type: "service-worker-note";
      worker: number;
      what:
        | "waits"
        | "is discarded"
        | "is stopped"
        | "refuses an import"
        | "is registered again"
        | "misses a message";
    } & Why)
  | { type: "controller-changed"; client: number; worker: number | null }
  /** `about` is the URL of a fetch, or the tag of a sync. */
  | { type: "event-dispatched"; worker: number; event: EventInit["type"]; about: string }
  | ({ type: "event-failed"; worker: number; event: EventInit["type"]; about: string } & Why)
  /** A fetch waits for a worker from now on. */
  | { type: "fetch-intercepted"; fetch: number; worker: number; url: Url }
  /** The worker gave a response with that status, or with 0 a network error. */
  | { type: "fetch-handled"; fetch: number; worker: number; url: Url; status: number }
  /** The request goes on to the network. It is logged only where there is a worker that might have answered it. */
  | ({ type: "fetch-not-handled"; fetch: number; url: Url } & Why)
  | { type: "sync-registered"; registration: number; tag: string }
  /** `delay` is the time until the next attempt, if that is known. */
  | ({ type: "sync-put-off"; registration: number; tag: string; delay: number | null } & Why)
  | ({ type: "sync-dropped"; registration: number; tag: string } & Why);
