import type { Agent } from "../../../agent/agent.ts";
import type { Steps } from "../../../agent/threads.ts";
import { authorizationFor } from "../../../fetch/challenges.ts";
import type { FetchParams } from "../../../fetch/records.ts";
import { currentUrl, isTopLevelNavigation } from "../../../fetch/request.ts";
import { networkError, type Response } from "../../../fetch/response.ts";
import { storesFor } from "../../../storage/stores.ts";
import { promptIsModal } from "../../common/logins.ts";
import type { Quirk } from "../../quirk.ts";
import { letGo } from "./connections.ts";

declare module "../../../navigables/navigation-record.ts" {
  interface Navigation {
    /** For `login-over-error-page`: it reloads the page because the user has canceled the prompt. */
    declinesLogin?: boolean;
  }
}

const settings = { httpAuthentication: true };

const loginBeneathCache: Quirk = {
  id: "login-beneath-cache",
  summary:
    "A challenge to log in is dealt with before the cache or CORS sees the response, so a CORS request prompts too, and other requests for the URL wait meanwhile.",
  source: "observed",
  settings,
  after: ["misdirected-retried-early"],
  algorithms(base) {
    function* send(ua: Agent, fetchParams: FetchParams, isAuthenticationFetch: boolean): Steps<Response> {
      const request = ua.cloneRequest(fetchParams.request);
      const url = currentUrl(request);
      if (!isAuthenticationFetch)
        request.authenticationEntry = storesFor(ua, request).authenticationEntries.find(url);
      const entry = request.authenticationEntry;
      if (entry !== null)
        request.headerList.appendIfAbsent("Authorization", authorizationFor(entry, request.method, url));
      const response = yield* base.httpNetworkFetch(ua, { ...fetchParams, request }, true);
      if (response.status !== 401) return response;
      return yield* base.answerChallenge(ua, fetchParams, response, isAuthenticationFetch);
    }

    return {
      httpNetworkFetch: (ua, fetchParams, includeCredentials, forceNewConnection) =>
        includeCredentials
          ? send(ua, fetchParams, false)
          : base.httpNetworkFetch(ua, fetchParams, false, forceNewConnection),

      fetchWithAuthentication(ua, fetchParams) {
        const { request, controller } = fetchParams;
        letGo(controller);
        ua.dropConnection(controller);
        const { authenticationEntry: entry } = request;
        if (entry) storesFor(ua, request).authenticationEntries.add(entry, currentUrl(request));
        return send(ua, fetchParams, true);
      },

      promptForLogin(ua, fetchParams, challenge) {
        letGo(fetchParams.controller);
        return base.promptForLogin(ua, fetchParams, challenge);
      },

      mayAuthenticate: () => true,
      // Above the cache, nothing is left to do.
      appendAuthorizationHeader() {},
      *answerChallenge(_ua, _fetchParams, response) {
        return response;
      },
    };
  },
};

const loginErrorPage: Quirk = {
  id: "login-over-error-page",
  summary:
    "When a tab's navigation is asked to log in, the tab shows an error page behind the prompt, and reloads once the user has answered.",
  source: "observed",
  settings,
  after: ["login-beneath-cache"],
  algorithms: (base) => ({
    *promptForLogin(ua, fetchParams, challenge) {
      const { request } = fetchParams;
      const navigable = request.reservedClient?.navigable;
      if (
        !navigable ||
        !isTopLevelNavigation(request) ||
        !ua.settings.httpAuthentication ||
        navigable.tab.prerender
      )
        return yield* base.promptForLogin(ua, fetchParams, challenge);
      if (navigable.ongoingNavigation?.declinesLogin) return null;
      const [error, url] = [networkError("http-authentication"), currentUrl(request)];
      ua.openLoginPrompt(fetchParams, challenge, {
        isOpen: () =>
          !navigable.isDestroyed && navigable.activeDocument.arrival?.response.error === error.error,
        answer(login) {
          if (login) ua.stores.authenticationEntries.add(ua.createLoginEntry(url, challenge, login), url);
          const reload = ua.reload(navigable, null);
          if (reload) reload.declinesLogin = login === null;
        },
      });
      return error;
    },
  }),
};

const modalPrompt: Quirk = {
  ...promptIsModal,
  after: ["rules-wait-for-style", "speculation-on-pointer-events"],
};

const proxyChallenge: Quirk = {
  id: "proxy-challenge-ignored",
  summary: "A 407 from a server that is no proxy fails before its cookies and other headers take effect.",
  source: "observed",
  algorithms: (base) => ({
    processResponseHeaders(ua, request, response, includeCredentials) {
      if (response.status !== 407) base.processResponseHeaders(ua, request, response, includeCredentials);
    },
  }),
};

export const authentication = [loginBeneathCache, loginErrorPage, modalPrompt, proxyChallenge];
