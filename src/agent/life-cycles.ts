import { deferredFetchLifeCycle } from "../fetch/deferred/records.ts";
import { controllerLifeCycle } from "../fetch/records.ts";
import { documentLifeCycle } from "../navigables/records.ts";
import { serviceWorkerLifeCycle } from "../service-workers/records.ts";
import { prefetchLifeCycle, prerenderLifeCycle } from "../speculation/records.ts";
import type { LifeCycle } from "./life-cycle.ts";

export const lifeCycles: readonly LifeCycle[] = [
  documentLifeCycle,
  controllerLifeCycle,
  deferredFetchLifeCycle,
  prefetchLifeCycle,
  prerenderLifeCycle,
  serviceWorkerLifeCycle,
];
