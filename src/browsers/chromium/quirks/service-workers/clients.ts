import type { Environment } from "../../../../agent/environment.ts";
import { refusal } from "../../../../fetch/response.ts";
import { isSameOrigin } from "../../../../infra/origin.ts";
import { isLocalUrl, matchesAboutSrcdoc } from "../../../../infra/url.ts";
import type { Document } from "../../../../navigables/records.ts";
import { invalidState, logNote } from "../../../../service-workers/notes.ts";
import type { Quirk } from "../../../quirk.ts";
import { isInProcessOf } from "../processes.ts";

function isLeftOut({ kind, document }: Environment): boolean {
  return (
    kind === "window" && document !== null && isLocalUrl(document.url) && !matchesAboutSrcdoc(document.url)
  );
}

const onlySrcdocInherits: Quirk = {
  id: "only-srcdoc-inherits-controller",
  summary:
    "An `about:blank` or `blob:` document does not have its creator's service worker and cannot register one, and no worker can list or claim it. A `srcdoc` one is like any other.",
  source: "observed",
  algorithms: (base) => ({
    setUpServiceWorkerClient(ua, client, response, creator) {
      const inherits = client.document === null || matchesAboutSrcdoc(client.document.url);
      base.setUpServiceWorkerClient(ua, client, response, inherits ? creator : null);
    },

    isServiceWorkerClient: (ua, client) => !isLeftOut(client) && base.isServiceWorkerClient(ua, client),

    registerMethod(ua, client, url, options, promise) {
      if (isLeftOut(client)) promise.reject(invalidState(ua, "The document is in an invalid state."));
      else base.registerMethod(ua, client, url, options, promise);
    },
  }),
};

const containerOnlyInWindows: Quirk = {
  id: "no-container-in-workers",
  summary: "A worker has no `navigator.serviceWorker`.",
  source: "observed",
  algorithms: (base) => ({
    isServiceWorkerContainerExposed: (ua, environment) =>
      environment.kind === "window" && base.isServiceWorkerContainerExposed(ua, environment),
  }),
};

const navigationClientIsReplaced: Quirk = {
  id: "navigation-client-is-the-replaced-one",
  summary:
    "A navigation's `clientId` is that of the document which it replaces, if that is of the worker's origin, and not that of its initiator.",
  source: "observed",
  algorithms: (base) => ({
    createFetchEvent(ua, request, worker, preloadResponse) {
      const event = base.createFetchEvent(ua, request, worker, preloadResponse);
      const replaced = request.reservedClient?.navigable.activeDocument;
      if (replaced === undefined) return event;
      const isOwn = isSameOrigin(replaced.origin, worker.scriptUrl.origin);
      return Object.assign(event, { clientId: isOwn ? event.replacesClientId : "" });
    },
  }),
};

/** The documents that are getting their last events, though the next page has been committed and they count as cached. */
const alreadyCached = new WeakSet<Document>();

const lateMessagesLost: Quirk = {
  id: "cached-page-cannot-tell-worker",
  summary:
    "A page that goes into the back/forward cache loses what it posts to a service worker in `freeze`, and in its other last events too if it is left for another site.",
  source: "observed",
  algorithms: (base) => ({
    unloadDocument(ua, document, persisted) {
      const { activeDocument, ongoingNavigation } = document.navigable.tab.navigable;
      const next = persisted && ua.serviceWorkers !== null && ongoingNavigation?.finalUrl;
      if (next && !isInProcessOf(activeDocument, next)) alreadyCached.add(document);
      base.unloadDocument(ua, document, persisted);
      if (next) alreadyCached.delete(document);
    },

    postMessageToServiceWorker(ua, worker, sender, message) {
      const { document } = sender;
      if (document && (document.isFreezing || alreadyCached.has(document)))
        logNote(ua, worker, "misses a message", refusal("page-inactive"));
      else base.postMessageToServiceWorker(ua, worker, sender, message);
    },
  }),
};

export const clients = [
  onlySrcdocInherits,
  containerOnlyInWindows,
  navigationClientIsReplaced,
  lateMessagesLost,
];
