import type { Agent } from "../../../../agent/agent.ts";
import { requestWith } from "../../../../fetch/request.ts";
import { refusal, unfiltered } from "../../../../fetch/response.ts";
import { isSameSite } from "../../../../infra/origin.ts";
import type { Url } from "../../../../infra/url.ts";
import type { ServiceWorker } from "../../../../service-workers/records.ts";
import { storageKeyOf } from "../../../../storage/stores.ts";
import type { Quirk } from "../../../quirk.ts";

/** The worker that a tab would get at a URL. */
function workerAt(ua: Agent, url: Url): ServiceWorker | null {
  if (ua.serviceWorkers === null) return null;
  return (
    ua.matchServiceWorkerRegistration(storageKeyOf(url.origin.key, url.origin.site), url)?.active ?? null
  );
}

const avoidsWorkers: Quirk = {
  id: "prefetch-avoids-service-workers",
  summary:
    "A prefetch is given up if it is cross-site and its URL has a service worker, or if it is redirected to or from a URL that has one.",
  source:
    "content/browser/preloading/prefetch/prefetch_service.cc: PrefetchService::OnGotServiceWorkerResult",
  after: ["cookies-stop-cross-site-prefetch", "anonymous-prefetch-needs-proxy"],
  algorithms: (base) => ({
    checkPrefetchHop(ua, record, request, url, policy) {
      const refused = base.checkPrefetchHop(ua, record, request, url, policy);
      if (ua.serviceWorkers === null || (refused && refused.reason !== "cookie-conflict")) return refused;
      const mayHaveWorker = record.redirectChain.length === 0 && isSameSite(url.origin, record.owner.origin);
      const worker = mayHaveWorker
        ? null
        : (request.resultingClient?.environment.activeServiceWorker ?? workerAt(ua, url));
      return worker ? refusal("worker-stops-prefetch", worker.scriptUrl.href) : refused;
    },
  }),
};

const needsSameWorker: Quirk = {
  id: "prefetch-needs-same-worker",
  summary: "A prefetch is not used if its URL has gained, lost or changed its service worker since.",
  source: "observed",
  needs: [avoidsWorkers.id],
  after: ["cookies-stop-cross-site-prefetch"],
  algorithms: (base) => ({
    checkPrefetchRecordAtUse(ua, navigable, record) {
      const response = record.redirectChain[0]?.response;
      const then =
        (response && unfiltered(response).resultingClient?.environment.activeServiceWorker) ?? null;
      if (response && workerAt(ua, record.url) !== then) return "worker-replaced";
      return base.checkPrefetchRecordAtUse(ua, navigable, record);
    },
  }),
  breaks: { "match-is-used": "A prefetch is passed over if its service worker has changed" },
};

const linkPrefetchHeaders: Quirk = {
  id: "passed-on-prefetch-keeps-purpose",
  summary:
    "A service worker gets the request of a `<link rel=prefetch>` with `Sec-Purpose`, and with `Accept: */*`.",
  source: "observed",
  algorithms: (base) => ({
    *handleFetch(ua, request, controller) {
      if (request.initiator === "prefetch") {
        request.headerList.set("Accept", "*/*");
        request.headerList.appendIfAbsent("Sec-Purpose", "prefetch");
      }
      return yield* base.handleFetch(ua, request, controller);
    },
  }),
};

const preloadHasNoInitiator: Quirk = {
  id: "prefetch-preload-has-no-initiator",
  summary:
    "The navigation preload for a rule's prefetch has `Sec-Fetch-Site: none` and clears no site data, like the prefetch itself.",
  source: "observed",
  needs: ["prefetch-has-no-initiator", "speculation-ignores-clearing"],
  algorithms: (base) => ({
    startNavigationPreload(ua, request, ...rest) {
      const own =
        request.source === "speculation" ? requestWith(request, { isUserInitiated: true }) : request;
      return base.startNavigationPreload(ua, own, ...rest);
    },

    processClearSiteData(ua, request, ...rest) {
      const isPreload = request.source === "navigation" && request.intercepted?.source === "speculation";
      if (!isPreload) base.processClearSiteData(ua, request, ...rest);
    },
  }),
};

export const withServiceWorkers = [
  preloadHasNoInitiator,
  avoidsWorkers,
  needsSameWorker,
  linkPrefetchHeaders,
];
