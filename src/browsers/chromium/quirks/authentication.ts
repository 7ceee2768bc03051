import type { Agent } from "../../../agent/agent.ts";
import type { Steps } from "../../../agent/threads.ts";
import { type FetchParams, isCanceled } from "../../../fetch/records.ts";
import { currentUrl, isTopLevelNavigation } from "../../../fetch/request.ts";
import { networkError, type Response, refusal } from "../../../fetch/response.ts";
import { isSameSite } from "../../../infra/origin.ts";
import type { Tab } from "../../../navigables/records.ts";
import { storesFor } from "../../../storage/stores.ts";
import type { Quirk } from "../../quirk.ts";
import { letGo } from "./connections.ts";
import { isHint } from "./elements.ts";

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
      const entry = storesFor(ua, request).authenticationEntries.find(currentUrl(request));
      if (isAuthenticationFetch) base.appendAuthorizationHeader(ua, request, true);
      else if (entry !== null) request.headerList.appendIfAbsent("Authorization", entry);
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
        storesFor(ua, request).authenticationEntries.add(currentUrl(request));
        return send(ua, fetchParams, true);
      },

      promptForLogin(ua, fetchParams) {
        letGo(fetchParams.controller);
        return base.promptForLogin(ua, fetchParams);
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
  summary: "When a tab's navigation is asked to log in, the tab shows an error page behind the prompt.",
  source: "observed",
  settings,
  after: ["login-beneath-cache"],
  algorithms: (base) => ({
    *promptForLogin(ua, fetchParams) {
      if (isTopLevelNavigation(fetchParams.request)) return networkError("http-authentication");
      return yield* base.promptForLogin(ua, fetchParams);
    },
  }),
};

const quietChallenges: Quirk = {
  id: "no-login-for-images",
  summary: "The user is not asked to log in for a cross-site image or a `<link rel=prefetch>`.",
  source: "observed",
  settings,
  algorithms: (base) => ({
    mayPromptForLogin(ua, request) {
      const isCrossSite = !isSameSite(request.origin, currentUrl(request).origin);
      if (isHint(request) || (request.destination === "image" && isCrossSite)) return false;
      return base.mayPromptForLogin(ua, request);
    },
  }),
};

function showsPrompt(ua: Agent, tab: Tab): boolean {
  return (
    tab.navigable.activeDocument.arrival?.response.error?.reason === "http-authentication" ||
    [...ua.loginPrompts].some((prompt) => prompt.tab === tab && !isCanceled(prompt.fetchParams))
  );
}

const modalPrompt: Quirk = {
  id: "login-prompt-is-modal",
  summary: "While a login prompt is open, its page gets no clicks and cannot enter the back/forward cache.",
  source: "observed",
  after: ["rules-wait-for-style", "speculation-on-pointer-events"],
  settings,
  algorithms: (base) => ({
    pressLink(ua, document, link) {
      if (!showsPrompt(ua, document.navigable.tab)) base.pressLink(ua, document, link);
    },

    clickLink(ua, document, link) {
      if (!showsPrompt(ua, document.navigable.tab)) base.clickLink(ua, document, link);
    },

    blockBfcache: (ua, root) =>
      showsPrompt(ua, root.navigable.tab) ? refusal("bfcache-login-prompt") : base.blockBfcache(ua, root),
  }),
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

export const authentication = [
  loginBeneathCache,
  loginErrorPage,
  quietChallenges,
  modalPrompt,
  proxyChallenge,
];
