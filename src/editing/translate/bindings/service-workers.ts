import type { Environment, Job, Registration, ServiceWorker } from "../../../model-entry.ts";
import { ua } from "./ambient.ts";

export const registrations = {
  "service worker registration/installing worker": (registration: Registration): ServiceWorker | null =>
    registration.installing,
  "service worker registration/waiting worker": (registration: Registration): ServiceWorker | null =>
    registration.waiting,
  "service worker registration/active worker": (registration: Registration): ServiceWorker | null =>
    registration.active,
  "service worker/containing service worker registration": (worker: ServiceWorker): Registration =>
    worker.registration,
  "service worker registration/navigation preload enabled flag": (registration: Registration): boolean =>
    registration.navigationPreloadEnabled,
  "service worker registration/navigation preload header value": (registration: Registration): string =>
    registration.navigationPreloadHeaderValue,
  "service worker registration/update via cache mode": (
    registration: Registration,
  ): Registration["updateViaCache"] => registration.updateViaCache,
  "obtain a storage key": (environment: Environment): string => ua.storageKey(environment).key,
};

export const jobs = {
  "job/job type": (job: Job): Job["type"] => job.type,
  "job/update via cache mode": (job: Job): Job["updateViaCache"] => job.updateViaCache,
  "job/update via cache mode =": (job: Job, mode: Job["updateViaCache"]): void => {
    job.updateViaCache = mode;
  },
};
