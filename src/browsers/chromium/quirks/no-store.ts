import type { Agent } from "../../../agent/agent.ts";
import type { Replacements } from "../../../agent/patch.ts";
import { currentUrl } from "../../../fetch/request.ts";
import { headOf, refusal, unfiltered } from "../../../fetch/response.ts";
import { isSameOrigin } from "../../../infra/origin.ts";
import type { Document } from "../../../navigables/records.ts";
import { type Cookie, cookieCoversUrl, isSameCookie, jarKey } from "../../../storage/cookie.ts";
import { spoil, topOf } from "./bfcache.ts";
import { isNoStore } from "./cache/memory-freshness.ts";

declare module "../../../navigables/navigation-record.ts" {
  interface Navigation {
    /** Under the `chromium` patch, its own response is setting cookies just now. */
    isSettingCookies?: boolean;
    /** Under the `chromium` patch, the name of a cookie of its last hop that has changed in a way that its page is blamed for. */
    changedCookie?: string | undefined;
  }
}

declare module "../../../navigables/records.ts" {
  interface Document {
    /** Under the `chromium` patch, for a `no-store` page, the name of a cookie that has changed since it was asked for. */
    changedCookie?: string | undefined;
  }
}

export function isNoStorePage({ arrival }: Document): boolean {
  return arrival !== null && isNoStore(headOf(arrival.response));
}

/** A navigation is forgiven one change for each cookie of its own, and an overwrite counts as two. */
function noteChange(ua: Agent, cookie: Cookie, isOverwrite: boolean): void {
  if (cookie.partition !== null) return;
  for (const { navigable, keptPages = [] } of ua.tabs) {
    for (const page of [navigable.activeDocument, ...keptPages])
      if (isNoStorePage(page) && cookieCoversUrl(cookie, page.url)) page.changedCookie ??= cookie.name;
    const navigation = navigable.ongoingNavigation;
    if (navigation === null || (navigation.isSettingCookies && !isOverwrite)) continue;
    if (cookieCoversUrl(cookie, navigation.latestUrl ?? navigation.entry.url))
      navigation.changedCookie ??= cookie.name;
  }
}

function jarFor(ua: Agent, host: string): Cookie[] {
  return (ua.stores.cookies.get(jarKey(host)) ?? []).filter(({ expiry }) => expiry > ua.now);
}

/** A `no-store` page is kept only while its cookies stay as they were when it was asked for, and it has fetched nothing `no-store`. */
export const noStore: Replacements = (base) => ({
  /** It counts when a script of the page's origin gets it, which a cached page does only on its return. */
  fetchResponseHandover(ua, params, response) {
    base.fetchResponseHandover(ua, params, response);
    const { source, client } = params.request;
    const top = source === "fetch" && client ? topOf(client) : null;
    if (!client || !top || !isNoStorePage(top) || !isSameOrigin(client.origin, top.origin)) return;
    if (!isNoStore(headOf(unfiltered(response)))) return;
    const why = refusal(
      "bfcache-no-store",
      `it fetched ${currentUrl(params.request).href}, which is no-store too`,
    );
    ua.runtime.queueTask(client, "networking", () => spoil(ua, top, why));
  },

  /** Its cookies count only as it is about to come back. See `UpdateCanStoreToIncludeCacheControlNoStore`. */
  performNavigation(ua, navigation) {
    const page = navigation.entry.documentState.document;
    if (page?.changedCookie !== undefined)
      ua.evictDocument(page, refusal("bfcache-no-store", `the cookie ${page.changedCookie} has changed`));
    return base.performNavigation(ua, navigation);
  },

  storeResponseCookies(ua, request, response) {
    const navigation = request.source === "navigation" && request.reservedClient?.navigable.ongoingNavigation;
    if (navigation) navigation.isSettingCookies = true;
    base.storeResponseCookies(ua, request, response);
    if (navigation) navigation.isSettingCookies = false;
  },

  storeCookie(ua, stores, cookie) {
    const existed = jarFor(ua, cookie.domain).some((old) => isSameCookie(old, cookie));
    base.storeCookie(ua, stores, cookie);
    const exists = cookie.expiry > ua.now;
    if (stores === ua.stores && (existed || exists)) noteChange(ua, cookie, existed && exists);
  },

  clearCookies(ua, scope) {
    const before = jarFor(ua, scope.origin.host);
    base.clearCookies(ua, scope);
    const after = new Set(jarFor(ua, scope.origin.host));
    for (const cookie of before) if (!after.has(cookie)) noteChange(ua, cookie, false);
  },

  obtainResultAfterRedirect(ua, navigation, url) {
    navigation.changedCookie = undefined;
    return base.obtainResultAfterRedirect(ua, navigation, url);
  },

  finalizeCrossDocumentNavigation(ua, navigation, document) {
    if (isNoStorePage(document)) document.changedCookie ??= navigation.changedCookie;
    base.finalizeCrossDocumentNavigation(ua, navigation, document);
  },
});
