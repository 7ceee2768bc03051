import type { Agent } from "../../../../agent/agent.ts";
import type { Timer } from "../../../../agent/clock.ts";
import { currentUrl } from "../../../../fetch/request.ts";
import { refusal } from "../../../../fetch/response.ts";
import { clientsOf, clientsUsing } from "../../../../service-workers/environments.ts";
import { logNote } from "../../../../service-workers/notes.ts";
import {
  isStale,
  type Registration,
  registrationsOf,
  scopeKey,
  stateOf,
} from "../../../../service-workers/records.ts";
import type { Quirk } from "../../../quirk.ts";
import { allRecords } from "../speculation/records.ts";

const updateTimers = new WeakMap<Registration, Timer>();
export const UPDATE_DELAY = 1500;

const updateCheckWaits: Quirk = {
  id: "update-check-waits",
  summary:
    "The check for a new service worker comes a second and a half after a navigation, unless the worker has been replaced by then. One check serves all navigations until it comes.",
  source: "observed",
  algorithms: () => ({
    softUpdateAfterEvent(ua, registration, isForNewClient) {
      if (!isForNewClient && !isStale(ua, registration)) return;
      const earlier = updateTimers.get(registration);
      if (earlier) earlier.fire = null;
      const { active } = registration;
      const check = (): void => {
        if (registration.active === active)
          ua.runtime.soon(registration.scopeUrl.href, "update", () => ua.softUpdate(registration));
      };
      updateTimers.set(registration, ua.runtime.startTimer(UPDATE_DELAY, check));
    },
  }),
};

/** The registrations whose check is held back. */
const heldBack = new WeakSet<Registration>();

/** A document asks for the check once its network is quiet. These clients never do, and only their end counts. */
function hasSilentClient(ua: Agent, { active, storageKey }: Registration): boolean {
  const fetchedWorkers = clientsOf(ua, storageKey).filter(
    ({ kind, reservedId }) => kind !== "window" && reservedId !== null,
  );
  const prefetches = allRecords(ua).flatMap(
    ({ redirectChain }) => redirectChain[0]?.request.resultingClient?.environment ?? [],
  );
  return [...fetchedWorkers, ...prefetches].some(({ activeServiceWorker }) => activeServiceWorker === active);
}

function resumeChecks(ua: Agent): void {
  for (const registration of ua.serviceWorkers?.registrationMap.values() ?? [])
    if (heldBack.delete(registration)) ua.softUpdateAfterEvent(registration, true);
}

const silentClientsHoldCheck: Quirk = {
  id: "prefetch-holds-back-update-check",
  summary:
    "Navigations lead to no check for a new service worker while a prefetch that went to it is kept, or a dedicated worker whose script went to it is running.",
  source: "observed",
  needs: [updateCheckWaits.id],
  algorithms: (base) => ({
    softUpdate(ua, registration, forceBypassCache) {
      if (!isStale(ua, registration) && hasSilentClient(ua, registration)) heldBack.add(registration);
      else base.softUpdate(ua, registration, forceBypassCache);
    },

    removePrefetchRecord(ua, record, trigger) {
      base.removePrefetchRecord(ua, record, trigger);
      resumeChecks(ua);
    },

    terminateWorker(ua, worker) {
      base.terminateWorker(ua, worker);
      if (worker.kind !== "service-worker") resumeChecks(ua);
    },
  }),
};

const clearingIsImmediate: Quirk = {
  id: "clearing-stops-service-workers",
  summary:
    '`Clear-Site-Data: "storage"` terminates service workers at once, and leaves their open pages uncontrolled.',
  source: "observed",
  algorithms: () => ({
    clearServiceWorkerRegistrations(ua, storageKey) {
      const listed = registrationsOf(ua, storageKey);
      for (const registration of listed) ua.removeRegistration(registration, refusal("worker-cleared"));
      // One that was unregistered earlier lasts while it controls a page.
      const inUse = clientsOf(ua, storageKey).flatMap(
        (client) => client.activeServiceWorker?.registration ?? [],
      );
      for (const registration of new Set([...listed, ...inUse])) {
        for (const client of clientsUsing(ua, registration)) {
          client.activeServiceWorker = null;
          ua.notifyControllerChange(client);
        }
        ua.clearRegistration(registration, refusal("worker-cleared"));
      }
    },
  }),
};

function hasNoVersionYet({ waiting, active }: Registration): boolean {
  return waiting === null && active === null;
}

const firstScriptsRevalidated: Quirk = {
  id: "first-worker-scripts-revalidated",
  summary:
    "The scripts of a registration's first service worker are all revalidated, whatever `updateViaCache` says.",
  source: "observed",
  after: ["module-imports-are-imports"],
  algorithms: (base) => ({
    createServiceWorkerScriptRequest(ua, check, url, importer) {
      const request = base.createServiceWorkerScriptRequest(ua, check, url, importer);
      if (hasNoVersionYet(check.registration)) request.cacheMode = "no-cache";
      return request;
    },
    fetchImportedScript(ua, worker, request, fetchNow) {
      if (hasNoVersionYet(worker.registration)) request.cacheMode = "no-cache";
      return base.fetchImportedScript(ua, worker, request, fetchNow);
    },
  }),
};

const moduleImportsAreImports: Quirk = {
  id: "module-imports-are-imports",
  summary:
    "The modules that a service worker imports have no `Service-Worker` header, and use the HTTP cache as `importScripts()` does.",
  source: "observed",
  algorithms: (base) => ({
    createServiceWorkerScriptRequest(ua, check, url, importer) {
      const request = base.createServiceWorkerScriptRequest(ua, check, url, importer);
      if (importer === null) return request;
      request.headerList.delete("service-worker");
      if (check.updateViaCache === "imports" && !isStale(ua, check.registration))
        request.cacheMode = "default";
      return request;
    },
  }),
};

const installedScopesFirst: Quirk = {
  id: "installed-scope-comes-first",
  summary:
    "A registration whose first service worker has yet to be installed does not hide one with a shorter scope.",
  source: "observed",
  algorithms: (base) => ({
    matchServiceWorkerRegistration(ua, storageKey, url) {
      const longest = base.matchServiceWorkerRegistration(ua, storageKey, url);
      if (longest === null || !hasNoVersionYet(longest)) return longest;
      const installed = registrationsOf(ua, storageKey).filter(
        (other) => !hasNoVersionYet(other) && url.href.startsWith(other.scopeUrl.href),
      );
      return installed.sort((a, b) => b.scopeUrl.href.length - a.scopeUrl.href.length)[0] ?? longest;
    },
  }),
};

const waitingSyncKeepsWaiting: Quirk = {
  id: "waiting-sync-keeps-waiting",
  summary: "A sync tag that is registered again after a failed attempt still waits for its next one.",
  source: "observed",
  algorithms: () => ({ reregisterWaitingSync() {} }),
};

const registrationComesBack: Quirk = {
  id: "registering-undoes-unregistering",
  summary:
    "Registering a scope whose unregistered service worker still controls a page brings that registration back, with its worker.",
  source:
    "content/browser/service_worker/service_worker_register_job.cc: ServiceWorkerRegisterJob::ContinueWithRegistration",
  algorithms: (base) => ({
    checkRegisterJob(ua, job) {
      const error = base.checkRegisterJob(ua, job);
      if (error !== null || ua.getRegistration(job.storageKey, job.scopeUrl) !== null) return error;
      const worker = clientsOf(ua, job.storageKey)
        .map((client) => client.activeServiceWorker?.registration.active)
        .find((active) => active?.registration.scopeUrl.href === job.scopeUrl.href);
      if (!worker) return null;
      stateOf(ua).registrationMap.set(scopeKey(worker.registration), worker.registration);
      logNote(ua, worker, "is registered again", refusal("worker-has-clients"));
      return null;
    },
  }),
};

const unregisteringWaitsForNoEvent: Quirk = {
  id: "unregistered-worker-is-cut-short",
  summary:
    "An unregistered service worker is terminated as soon as it controls no page, though it may have events to finish.",
  source:
    "content/browser/service_worker/service_worker_registration.cc: ServiceWorkerRegistration::OnNoControllees",
  algorithms: () => ({
    tryClearRegistration(ua, registration) {
      if (clientsUsing(ua, registration).length === 0)
        ua.clearRegistration(registration, refusal("worker-unregistered"));
    },
  }),
};

const clearingLeavesRequests: Quirk = {
  id: "cleared-worker-leaves-requests-hanging",
  summary:
    'When `Clear-Site-Data: "storage"` removes a service worker, the requests that it was answering never end, even the one whose response has that header.',
  source: "observed",
  needs: [clearingIsImmediate.id],
  breaks: {
    "fetch-settles": "A request never ends if its service worker is cleared",
    "navigation-ends": "A navigation never ends if its service worker is cleared",
  },
  algorithms: (base) => ({
    endExtendableEvent(ua, event, failure) {
      base.endExtendableEvent(ua, event, failure);
      if (event.type !== "fetch" || !event.waitToRespond || failure?.detail !== "worker-cleared") return;
      ua.warn("worker-cleared", `so the request for ${currentUrl(event.request).href} never ends`);
      event.phase = "extended";
    },
  }),
};

export const lifeCycle = [
  updateCheckWaits,
  silentClientsHoldCheck,
  clearingIsImmediate,
  firstScriptsRevalidated,
  moduleImportsAreImports,
  installedScopesFirst,
  waitingSyncKeepsWaiting,
  registrationComesBack,
  unregisteringWaitsForNoEvent,
  clearingLeavesRequests,
];
