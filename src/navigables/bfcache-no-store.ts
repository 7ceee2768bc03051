import type { Agent } from "../agent/agent.ts";
import { currentUrl, type Request } from "../fetch/request.ts";
import { type Response, refusal, unfiltered } from "../fetch/response.ts";
import { isSameOrigin } from "../infra/origin.ts";
import { saysNoStore } from "../storage/cache-policy.ts";
import { type Cookie, cookieCoversUrl, isSameCookie, jarKey } from "../storage/cookie.ts";
import type { Stores } from "../storage/stores.ts";
import { latestUrlOf, type Navigation } from "./navigation-record.ts";
import { cachedDocuments, type Document } from "./records.ts";

// With `bfcacheNoStoreRules`, a `no-store` page comes back only if nothing suggests that what it shows is out of date.

export interface CookieChange {
  readonly cookie: Cookie;
  readonly isOverwrite: boolean;
  /** The number of the fetch whose response made it, if one did. */
  readonly fetch: number | null;
}

function isNoStore(response: Response): boolean {
  return saysNoStore(unfiltered(response).headerList);
}

isNoStorePage.spec = "https://httpwg.org/specs/rfc9111.html#history.lists";
export function isNoStorePage(_ua: Agent, { arrival }: Document): boolean {
  return arrival !== null && isNoStore(arrival.response);
}

/** A `no-store` response counts when a script of the page's origin gets it, which a cached page does only on its return. */
noteResponseForNoStorePage.spec = "https://httpwg.org/specs/rfc9111.html#history.lists";
export function noteResponseForNoStorePage(
  ua: Agent,
  page: Document,
  request: Request,
  response: Response,
): void {
  const { source, client } = request;
  if (
    (source !== "fetch" && source !== "eventsource") ||
    client === null ||
    !isSameOrigin(client.origin, page.origin)
  )
    return;
  if (!ua.isNoStorePage(page) || !isNoStore(response)) return;
  const why = refusal("bfcache-no-store", `it fetched ${currentUrl(request).href}, which is no-store too`);
  ua.runtime.queueTask(client, "networking", () => ua.keepOutOfBfcache(page, why));
}

/** Called just before a cookie is stored. Deleting one that is not there changes nothing. */
noteCookieToStore.spec = "https://httpwg.org/specs/rfc9111.html#history.lists";
export function noteCookieToStore(ua: Agent, stores: Stores, cookie: Cookie, fetch: number | null): void {
  if (!ua.settings.bfcacheNoStoreRules || stores !== ua.stores) return;
  const jar = stores.cookies.get(jarKey(cookie.domain)) ?? [];
  const existed = jar.some((old) => isSameCookie(old, cookie) && old.expiry > ua.now);
  const exists = cookie.expiry > ua.now;
  if (existed || exists) ua.noteCookieChange({ cookie, isOverwrite: existed && exists, fetch });
}

/** A change counts from when a page's last hop was asked for, unless that hop's own response makes it. */
noteCookieChange.spec = "https://httpwg.org/specs/rfc9111.html#history.lists";
export function noteCookieChange(ua: Agent, { cookie, fetch }: CookieChange): void {
  if (!ua.settings.bfcacheNoStoreRules || cookie.partition !== null) return;
  for (const tab of ua.tabs) {
    const { activeDocument, ongoingNavigation: navigation } = tab.navigable;
    for (const page of [activeDocument, ...cachedDocuments(tab)])
      if (cookieCoversUrl(cookie, page.url)) page.changedCookie ??= cookie.name;
    if (navigation && navigation.controller?.id !== fetch && cookieCoversUrl(cookie, latestUrlOf(navigation)))
      navigation.changedCookie ??= cookie.name;
  }
}

/** Cookies count only as a page is about to come back. */
evictIfCookiesChanged.spec = "https://httpwg.org/specs/rfc9111.html#history.lists";
export function evictIfCookiesChanged(ua: Agent, { entry }: Navigation): void {
  const page = entry.documentState.document;
  if (page !== null && page.changedCookie !== null && ua.isNoStorePage(page))
    ua.evictDocument(page, refusal("bfcache-no-store", `the cookie ${page.changedCookie} has changed`));
}
