import type { Agent } from "../agent/agent.ts";
import type { Steps } from "../agent/threads.ts";
import type { Tab } from "../navigables/records.ts";
import { basicCredentials } from "../storage/authentication-entries.ts";
import { storesFor } from "../storage/stores.ts";
import { type FetchParams, isCanceled } from "./records.ts";
import { currentUrl, type Request } from "./request.ts";
import { networkError, type Response } from "./response.ts";

// Every request is taken to have the use-URL-credentials flag if its current URL includes credentials.

/** A request for which the user is being asked to log in. */
export interface LoginPrompt {
  readonly tab: Tab | null;
  readonly fetchParams: FetchParams;
}

appendAuthorizationHeader.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
appendAuthorizationHeader.steps = "8.21.2";
export function appendAuthorizationHeader(
  ua: Agent,
  httpRequest: Request,
  isAuthenticationFetch: boolean,
): void {
  if (!ua.settings.httpAuthentication || httpRequest.headerList.has("authorization")) return; // 8.21.2
  let authorizationValue: string | null = null; // 8.21.2.1
  const url = currentUrl(httpRequest);
  const entry = storesFor(ua, httpRequest).authenticationEntries.find(url);
  if (entry !== null && !url.includesCredentials) {
    authorizationValue = entry; // 8.21.2.2
  } else if (url.includesCredentials && isAuthenticationFetch) {
    authorizationValue = basicCredentials(url); // 8.21.2.3
  }
  if (authorizationValue !== null) httpRequest.headerList.append("Authorization", authorizationValue); // 8.21.2.4
}

/** Gives the response that takes the place of a 401, or the 401 itself with a warning if its challenge stands. */
handleUnauthorized.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
handleUnauthorized.steps = "15";
export function* handleUnauthorized(
  ua: Agent,
  fetchParams: FetchParams,
  response: Response,
  isAuthenticationFetch: boolean,
): Steps<Response> {
  if (!response.requestIncludesCredentials || !response.headerList.has("www-authenticate")) return response;
  const answered = yield* ua.answerChallenge(fetchParams, response, isAuthenticationFetch); // 15
  if (answered === response) ua.warn("http-authentication", currentUrl(fetchParams.request).href); // Ours
  return answered;
}

answerChallenge.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
answerChallenge.steps = "15.1-15.4";
export function* answerChallenge(
  ua: Agent,
  fetchParams: FetchParams,
  response: Response,
  isAuthenticationFetch: boolean,
): Steps<Response> {
  const { request } = fetchParams;
  if (!ua.settings.httpAuthentication || !ua.mayAuthenticate(request)) return response;
  // 15.1: the first challenge decides, and it must have a scheme that browsers know
  const challenge = response.headerList.get("www-authenticate") ?? "";
  if (!/^(basic|digest|ntlm|negotiate)\b/i.test(challenge)) return response;
  // Ours: credentials that have been refused are not sent again.
  if (isAuthenticationFetch) storesFor(ua, request).authenticationEntries.remove(currentUrl(request));
  const needsUser = !currentUrl(request).includesCredentials || isAuthenticationFetch;
  if (needsUser && !ua.mayPromptForLogin(request)) return response;
  // 15.2
  if (request.body !== null) {
    if (request.body.source === null) return networkError("stream-not-replayable"); // 15.2.1
    request.body = ua.safelyExtractBody({ kind: "byte sequence", bytes: request.body.source }).body; // 15.2.2
  }
  // 15.3
  if (needsUser) {
    if (isCanceled(fetchParams)) return ua.appropriateNetworkError(fetchParams); // 15.3.1
    return yield* ua.promptForLogin(fetchParams); // 15.3.2
    // 15.3.3-15.3.4 left out: HTTP authentication, since no step of a scenario answers the prompt
  }
  return yield* ua.fetchWithAuthentication(fetchParams); // 15.4
}

mayAuthenticate.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
mayAuthenticate.steps = "15";
export function mayAuthenticate(_ua: Agent, request: Request): boolean {
  return request.responseTainting !== "cors"; // 15
}

/** Whether the request has a traversable for user prompts. */
mayPromptForLogin.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
mayPromptForLogin.steps = "15";
export function mayPromptForLogin(_ua: Agent, { source, client }: Request): boolean {
  return source !== "speculation" && client?.activity !== "gone"; // 15
}

/** Nobody answers, so the prompt stays until the fetch is canceled. It gives the response that ends the fetch. */
promptForLogin.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
promptForLogin.steps = "15.3.2";
export function* promptForLogin(ua: Agent, fetchParams: FetchParams): Steps<Response> {
  const { request, controller } = fetchParams;
  ua.warn("http-authentication", currentUrl(request).href); // Ours
  const tab = (request.reservedClient?.navigable ?? request.client?.document?.navigable)?.tab ?? null;
  const prompt = { tab, fetchParams };
  // 15.3.2: a page that the user cannot see yet has no way to ask
  if (tab?.prerender) ua.destroyPrerender(tab.prerender, "http-authentication");
  else ua.loginPrompts.add(prompt);
  while (!isCanceled(fetchParams)) yield controller.changed;
  ua.loginPrompts.delete(prompt);
  return ua.appropriateNetworkError(fetchParams);
}

fetchWithAuthentication.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
fetchWithAuthentication.steps = "15.4";
export function fetchWithAuthentication(ua: Agent, fetchParams: FetchParams): Steps<Response> {
  ua.dropConnection(fetchParams.controller); // Ours
  return ua.httpNetworkOrCacheFetch(fetchParams, true); // 15.4
}

handleProxyChallenge.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
handleProxyChallenge.steps = "16";
export function handleProxyChallenge(_ua: Agent, _fetchParams: FetchParams, _response: Response): Response {
  return networkError("proxy-auth"); // 16, 16.1: with no proxy to log in to, no request can prompt
  // 16.2-16.5 left out: HTTP authentication, since the network has no proxies
}

createAuthenticationEntry.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
createAuthenticationEntry.steps = "18";
export function createAuthenticationEntry(ua: Agent, request: Request, response: Response): void {
  // Ours: the text would keep even credentials that the server has refused.
  if (response.error !== null || response.status === 401) return;
  storesFor(ua, request).authenticationEntries.add(currentUrl(request)); // 18
}
