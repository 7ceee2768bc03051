import type { Agent } from "../../../agent/agent.ts";
import type { Replacements } from "../../../agent/patch.ts";
import { type FetchParams, isCanceled } from "../../../fetch/records.ts";
import { cloneRequest, currentUrl, isTopLevelNavigation, type Request } from "../../../fetch/request.ts";
import { networkError, type Response, refusal } from "../../../fetch/response.ts";
import { percentDecode } from "../../../infra/data-url.ts";
import { isSameSite } from "../../../infra/origin.ts";
import { type Url, userinfoOf } from "../../../infra/url.ts";
import type { Tab } from "../../../navigables/records.ts";
import { storesFor } from "../../../storage/stores.ts";
import { letGo } from "./connections.ts";
import { isHint } from "./elements.ts";

declare module "../../../navigables/records.ts" {
  interface Tab {
    /** Under the `chromium` patch, the fetches for which the user has been asked to log in. */
    loginPrompts?: FetchParams[];
  }
}

declare module "../../../storage/stores.ts" {
  interface Stores {
    /** Under the `chromium` patch, the `Authorization` for each folder that has asked for one. */
    logins?: Map<string, string>;
  }
}

function challenges({ status, headerList: headers }: Response): boolean {
  return status === 401 && /^(basic|digest|ntlm|negotiate)\b/i.test(headers.get("www-authenticate") ?? "");
}

function folderOf({ origin, path }: Url): string {
  return origin.serialized + path.slice(0, path.lastIndexOf("/") + 1);
}

function loginInUrl(url: Url): string | null {
  return url.includesCredentials
    ? `Basic ${btoa(String.fromCharCode(...percentDecode(userinfoOf(url))))}`
    : null;
}

function withLogin(request: Request, login: string | undefined): Request {
  if (login === undefined || request.headerList.has("authorization")) return request;
  const copy = cloneRequest(request);
  copy.headerList.append("Authorization", login);
  return copy;
}

function knownLogin(ua: Agent, request: Request): string | undefined {
  const { logins = [] } = storesFor(ua, request);
  return [...logins].findLast(([folder]) => folderOf(currentUrl(request)).startsWith(folder))?.[1];
}

/** The user is not troubled for what the page can do without. */
function mayPrompt(request: Request): boolean {
  const { destination, source, client } = request;
  if (source === "speculation" || isHint(request) || client?.activity === "gone") return false;
  return destination !== "image" || isSameSite(request.origin, currentUrl(request).origin);
}

function showsPrompt({ navigable, loginPrompts = [] }: Tab): boolean {
  const { arrival } = navigable.activeDocument;
  return (
    arrival?.response.error?.reason === "http-authentication" ||
    loginPrompts.some((params) => !isCanceled(params))
  );
}

export const authentication: Replacements = (base) => ({
  /** The prompt keeps the pointer from the page. */
  pressLink(ua, document, link) {
    if (!showsPrompt(document.navigable.tab)) base.pressLink(ua, document, link);
  },

  clickLink(ua, document, link) {
    if (!showsPrompt(document.navigable.tab)) base.clickLink(ua, document, link);
  },

  blockBfcache: (ua, root) =>
    showsPrompt(root.navigable.tab) ? refusal("bfcache-login-prompt") : base.blockBfcache(ua, root),

  /** A challenge is answered from the URL, or else by the user, who in a scenario never does. */
  *httpNetworkFetch(ua, params, request, includeCredentials) {
    if (!includeCredentials) return yield* base.httpNetworkFetch(ua, params, request, false);
    let response = yield* base.httpNetworkFetch(
      ua,
      params,
      withLogin(request, knownLogin(ua, request)),
      true,
    );
    const login = challenges(response) && loginInUrl(currentUrl(request));
    if (login) {
      const [logins, folder] = [(storesFor(ua, request).logins ??= new Map()), folderOf(currentUrl(request))];
      letGo(params.controller);
      ua.dropConnection(params.controller);
      logins.set(folder, login);
      response = yield* base.httpNetworkFetch(ua, params, withLogin(request, login), true);
      if (challenges(response)) logins.delete(folder);
    }
    if (!challenges(response) || !mayPrompt(request)) return response;
    if (isTopLevelNavigation(request)) return networkError("http-authentication");
    letGo(params.controller);
    ua.warn("http-authentication", currentUrl(request).href);
    const tab = (request.reservedClient?.navigable ?? request.client?.document?.navigable)?.tab;
    if (tab?.prerender) ua.destroyPrerender(tab.prerender, "http-authentication");
    else if (tab) (tab.loginPrompts ??= []).push(params);
    while (!isCanceled(params)) yield params.controller.changed;
    return ua.appropriateNetworkError(params);
  },
});
