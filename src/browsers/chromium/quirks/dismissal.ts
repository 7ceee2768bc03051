import { WebException } from "../../../agent/errors.ts";
import type { FetchPromise } from "../../../fetch/api/fetch-method.ts";
import { logRefusedCall } from "../../../fetch/refused-call.ts";
import type { Request } from "../../../fetch/request.ts";
import { refusal } from "../../../fetch/response.ts";
import { listensFor } from "../../../navigables/listeners.ts";
import { pagehideBeforeLoad } from "../../common/leaving.ts";
import type { Quirk } from "../../quirk.ts";

declare module "../../../navigables/records.ts" {
  interface Document {
    /** The promises of its scripts' fetches that have no response yet. */
    awaitedFetches?: Set<FetchPromise>;
  }
}

export const FINAL_EVENTS: readonly string[] = ["pagehide", "visibilitychange", "unload"];

const synchronousRequests: Quirk = {
  id: "no-sync-xhr-while-leaving",
  summary:
    "A synchronous `XMLHttpRequest` fails in `beforeunload`, and in the last events of a page that is destroyed.",
  source: "observed",
  algorithms: (base) => ({
    blockSynchronousRequest: (ua, client) =>
      base.blockSynchronousRequest(ua, client) ??
      (client.document?.navigable.tab.dismissedDocument ? refusal("sync-xhr-leaving") : null),
  }),
};

const imagePings: Quirk = {
  id: "image-ping-while-leaving",
  summary:
    "An image that starts to load in `beforeunload`, or as its page is destroyed, is sent as a keepalive request.",
  source: "third_party/blink/renderer/core/loader/image_loader.cc: ImageLoader::DoUpdateFromElement",
  algorithms: (base) => ({
    createElementRequest(ua, client, url, load) {
      const request = base.createElementRequest(ua, client, url, load);
      const { document } = client;
      if (load.destination !== "image" || load.hint || document === null) return request;
      if (document.navigable.tab.dismissedDocument !== document) return request;
      Object.assign(request, { keepalive: true, destination: "" });
      request.headerList.set("Cache-Control", "max-age=0");
      return request;
    },

    usesAvailableImages: (_ua, document) => document.navigable.tab.dismissedDocument !== document,
  }),
};

const beforeUnloadNeedsBody: Quirk = {
  id: "beforeunload-needs-body",
  summary: "A document that has no `<body>` gets no `beforeunload`.",
  source: "observed",
  algorithms: (base) => ({
    fireBeforeUnloadAt(ua, document) {
      if (document.environment.page?.hasBody) base.fireBeforeUnloadAt(ua, document);
    },
  }),
};

const unloadPolicy: Quirk = {
  id: "unload-permissions-policy",
  summary: "The permissions policy `unload=()` turns the `unload` event off.",
  source: "observed",
  algorithms: () => ({ getsUnloadEvent: (ua, document) => ua.isAllowedToUse(document, "unload") }),
};

const fetchesReject: Quirk = {
  id: "fetch-rejects-on-unload",
  summary:
    "A pending `fetch()` rejects just before its page gets its last events, so a page that listens for one sees that.",
  source: "observed",
  algorithms: (base) => ({
    fetchMethod(ua, client, input, init, promise) {
      if (client.page === null || client.document === null)
        return base.fetchMethod(ua, client, input, init, promise);
      const awaited = (client.document.awaitedFetches ??= new Set()).add(promise);
      return base.fetchMethod(ua, client, input, init, {
        resolve: (response) => (awaited.delete(promise), promise.resolve(response)),
        reject: (error) => (awaited.delete(promise), promise.reject(error)),
      });
    },

    /** Only a listener gives the page's microtasks a turn. */
    unloadDocument(ua, document, persisted) {
      const { page } = document.environment;
      if (persisted || page === null) return base.unloadDocument(ua, document, persisted);
      page.enter(() => {
        for (const promise of (listensFor(document, FINAL_EVENTS) && document.awaitedFetches) || [])
          promise.reject(ua.fetchException({ reason: "terminated" }));
        base.unloadDocument(ua, document, false);
      });
    },
  }),
};

function isTooLate({ client, keepalive, source, urlList }: Request): boolean {
  if (!client?.document || urlList.length > 1 || !["fetch", "beacon", "element"].includes(source))
    return false;
  return client.activity === "gone" || (client.document.isFreezing && !keepalive);
}

const lateRequests: Quirk = {
  id: "no-requests-from-inactive-page",
  summary:
    "A page that is being frozen can start only keepalive requests, and one that has been destroyed can start none.",
  source: "observed",
  algorithms: (base) => ({
    prepareRequest: (ua, params) =>
      isTooLate(params.request) ? refusal("page-inactive") : base.prepareRequest(ua, params),

    sendBeacon(ua, client, input, data) {
      if (client.activity !== "gone") return base.sendBeacon(ua, client, input, data);
      const call = { api: "sendBeacon", client, input, init: { body: data } } as const;
      logRefusedCall(ua, call, new WebException("TypeError", "page-inactive", ""));
      return false;
    },
  }),
};

export const dismissal = [
  synchronousRequests,
  imagePings,
  pagehideBeforeLoad,
  beforeUnloadNeedsBody,
  unloadPolicy,
  fetchesReject,
  lateRequests,
];
