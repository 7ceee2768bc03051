import type { Agent } from "../../../agent/agent.ts";
import { WebException } from "../../../agent/errors.ts";
import type { Replacements } from "../../../agent/patch.ts";
import type { FetchPromise } from "../../../fetch/fetch-method.ts";
import { logRefusedCall } from "../../../fetch/refused-call.ts";
import type { Request } from "../../../fetch/request.ts";
import { refusal } from "../../../fetch/response.ts";
import type { Document } from "../../../navigables/records.ts";

declare module "../../../navigables/records.ts" {
  interface Tab {
    /** Under the `chromium` patch, the document whose `beforeunload` or final events are being fired. */
    dismissed?: Document | undefined;
  }
  interface Document {
    /** Under the `chromium` patch, whether its `freeze` event is being fired. */
    isFreezing?: boolean;
    /** Under the `chromium` patch, it is a closing tab's page, which has had its final events. */
    wasClosed?: boolean;
    /** Under the `chromium` patch, the promises of its scripts' fetches that have no response yet. */
    awaitedFetches?: Set<FetchPromise>;
  }
}

export const FINAL_EVENTS: readonly string[] = ["pagehide", "visibilitychange", "unload"];

export function listensForAny({ environment }: Document, types: readonly string[]): boolean {
  return types.some((type) => environment.page?.listensFor?.(type));
}

/** What Chromium's `PageDismissalScope` spans. The events of a page that is being cached are outside it. */
function whileDismissing(document: Document, steps: () => void): void {
  const { tab } = document.navigable;
  const outer = tab.dismissed;
  tab.dismissed = document;
  steps();
  tab.dismissed = outer;
}

/** A page that is being frozen can start only keepalive requests, and one that has gone can start none. */
function isTooLate({ client, keepalive, source, urlList }: Request): boolean {
  if (!client?.document || urlList.length > 1 || !["fetch", "beacon", "element"].includes(source))
    return false;
  return client.activity === "gone" || (client.document.isFreezing === true && !keepalive);
}

/** `Frame::Detach` stops the loaders first. The page hears of it only if a listener gives its microtasks a turn. */
function rejectFetches(ua: Agent, document: Document): void {
  if (!listensForAny(document, FINAL_EVENTS)) return;
  for (const promise of document.awaitedFetches ?? [])
    promise.reject(ua.fetchException({ reason: "terminated" }));
}

/** What the listeners of a page that is being left can and cannot do. */
export const dismissal: Replacements = (base) => ({
  fireBeforeUnloadAt(ua, document) {
    if (document.environment.page?.hasBody)
      whileDismissing(document, () => base.fireBeforeUnloadAt(ua, document));
  },

  unloadDocument(ua, document, persisted) {
    const { page } = document.environment;
    if (document.wasClosed) return;
    if (persisted || page === null) return base.unloadDocument(ua, document, persisted);
    page.enter(() => {
      rejectFetches(ua, document);
      whileDismissing(document, () => base.unloadDocument(ua, document, false));
    });
  },

  fetchMethod(ua, client, input, init, promise) {
    if (client.page === null || client.document === null)
      return base.fetchMethod(ua, client, input, init, promise);
    const awaited = (client.document.awaitedFetches ??= new Set()).add(promise);
    return base.fetchMethod(ua, client, input, init, {
      resolve: (response) => (awaited.delete(promise), promise.resolve(response)),
      reject: (error) => (awaited.delete(promise), promise.reject(error)),
    });
  },

  /** A page gets `pagehide` even if it never finished loading. */
  firePagehide(_ua, document, persisted) {
    document.environment.page?.notify({ type: "pagehide", persisted, forced: true });
  },

  fireUnload(ua, document) {
    if (ua.isAllowedToUse(document, "unload")) base.fireUnload(ua, document);
  },

  freezeDocument(ua, document) {
    document.isFreezing = true;
    base.freezeDocument(ua, document);
    document.isFreezing = false;
  },

  /** See `XMLHttpRequest::CreateRequest`. */
  blockSynchronousRequest: (ua, client) =>
    base.blockSynchronousRequest(ua, client) ??
    (client.document?.navigable.tab.dismissed ? refusal("sync-xhr-leaving") : null),

  /** An image becomes a ping. See `ImageLoader::DoUpdateFromElement`. */
  createElementRequest(ua, client, url, load) {
    const request = base.createElementRequest(ua, client, url, load);
    const { document } = client;
    if (load.destination !== "image" || load.hint || document === null) return request;
    if (document.navigable.tab.dismissed !== document) return request;
    Object.assign(request, { keepalive: true, destination: "" });
    request.headerList.set("Cache-Control", "max-age=0");
    return request;
  },

  usesAvailableImages: (_ua, document) => document.navigable.tab.dismissed !== document,

  sendBeacon(ua, client, input, data) {
    if (client.activity !== "gone") return base.sendBeacon(ua, client, input, data);
    const call = { api: "sendBeacon", client, input, init: { body: data } } as const;
    logRefusedCall(ua, call, new WebException("TypeError", "page-inactive", ""));
    return false;
  },

  prepareRequest: (ua, params) =>
    isTooLate(params.request) ? refusal("page-inactive") : base.prepareRequest(ua, params),
});
