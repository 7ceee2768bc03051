import type { Agent } from "../agent/agent.ts";
import type { Steps } from "../agent/threads.ts";
import { isSameSite } from "../infra/origin.ts";
import type { Url } from "../infra/url.ts";
import { type Tab, topLevelDocument } from "../navigables/records.ts";
import type { AuthenticationEntry } from "../storage/authentication-entries.ts";
import { storesFor } from "../storage/stores.ts";
import {
  authorizationFor,
  type Challenge,
  digestHashOf,
  type Login,
  loginInUrl,
  parseChallenges,
} from "./challenges.ts";
import { type FetchParams, isCanceled } from "./records.ts";
import { currentUrl, type Request } from "./request.ts";
import { networkError, type Response } from "./response.ts";

// Every request is taken to have the use-URL-credentials flag if its current URL includes credentials.

/** A request for which the user is being asked to log in. */
export interface LoginPrompt {
  readonly tab: Tab | null;
  readonly fetchParams: FetchParams;
  readonly url: Url;
  readonly challenge: Challenge;
  isOpen(): boolean;
  /** The login is null if the user cancels. */
  answer(login: Login | null): void;
}

appendAuthorizationHeader.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
appendAuthorizationHeader.steps = "8.21.2";
export function appendAuthorizationHeader(
  ua: Agent,
  httpRequest: Request,
  isAuthenticationFetch: boolean,
): void {
  if (httpRequest.headerList.has("authorization")) return; // 8.21.2
  let entry: AuthenticationEntry | null = null; // 8.21.2.1
  const url = currentUrl(httpRequest);
  if (!url.includesCredentials && !isAuthenticationFetch) {
    entry = storesFor(ua, httpRequest).authenticationEntries.find(url); // 8.21.2.2
  } else if (isAuthenticationFetch) {
    entry = httpRequest.authenticationEntry; // 8.21.2.3: the request has the login, and not its URL
  }
  httpRequest.authenticationEntry = entry; // Ours
  // 8.21.2.4
  if (entry !== null)
    httpRequest.headerList.append("Authorization", authorizationFor(entry, httpRequest.method, url));
}

/** Gives the response that takes the place of a 401, or the 401 itself if its challenge stands. */
handleUnauthorized.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
handleUnauthorized.steps = "15";
export function* handleUnauthorized(
  ua: Agent,
  fetchParams: FetchParams,
  response: Response,
  isAuthenticationFetch: boolean,
): Steps<Response> {
  if (!response.requestIncludesCredentials) return response;
  return yield* ua.answerChallenge(fetchParams, response, isAuthenticationFetch); // 15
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
  const challenge = ua.mayAuthenticate(request) ? ua.selectChallenge(request, response) : null; // 15.1
  if (challenge === null) return response;
  let entry = ua.findLoginWithoutAsking(fetchParams, challenge, isAuthenticationFetch);
  if (entry === null && !ua.mayPromptForLogin(request)) return response;
  // 15.2
  if (request.body !== null) {
    if (request.body.source === null) return networkError("stream-not-replayable"); // 15.2.1
    request.body = ua.safelyExtractBody({ kind: "byte sequence", bytes: request.body.source }).body; // 15.2.2
  }
  // 15.3
  if (!currentUrl(request).includesCredentials || isAuthenticationFetch) {
    // A login that is kept for the realm spares the user the prompt.
    if (entry === null) {
      if (isCanceled(fetchParams)) return ua.appropriateNetworkError(fetchParams); // 15.3.1
      const answer = yield* ua.promptForLogin(fetchParams, challenge); // 15.3.2
      // Ours: the text has no way to decline.
      if (answer === null) return response;
      if (!("username" in answer)) return answer;
      // 15.3.3-15.3.4 erratum: the login stays out of the URL, where the page would see it
      entry = ua.createLoginEntry(currentUrl(request), challenge, answer);
    }
  }
  request.authenticationEntry = entry; // Ours
  return yield* ua.fetchWithAuthentication(fetchParams); // 15.4
}

/** The strongest challenge that the browser can answer. */
selectChallenge.spec = "https://httpwg.org/specs/rfc9110.html#challenge.and.response";
selectChallenge.omits = "NTLM and Negotiate, which get a warning.";
export function selectChallenge(ua: Agent, request: Request, { headerList }: Response): Challenge | null {
  const challenges = parseChallenges(headerList);
  if (challenges.some(({ scheme }) => scheme === "ntlm" || scheme === "negotiate"))
    ua.warn(
      "not-modelled",
      `NTLM or Negotiate authentication, which ${currentUrl(request).origin.serialized} asks for`,
    );
  return (
    challenges.find((challenge) => challenge.scheme === "digest" && digestHashOf(challenge) !== null) ??
    challenges.find(({ scheme }) => scheme === "basic") ??
    null
  );
}

/** The URL's own login, or else the one that is kept for the realm. A login that the realm has just refused is forgotten. */
findLoginWithoutAsking.spec = "https://httpwg.org/specs/rfc9110.html#protection.space";
export function findLoginWithoutAsking(
  ua: Agent,
  { request, controller }: FetchParams,
  challenge: Challenge,
  isAuthenticationFetch: boolean,
): AuthenticationEntry | null {
  const [url, { authenticationEntries }] = [currentUrl(request), storesFor(ua, request)];
  const sent = (isAuthenticationFetch ? request : controller.exchange?.request)?.authenticationEntry;
  const kept = authenticationEntries.findForRealm(url, challenge);
  const hasNewNonce = challenge.parameters.get("nonce") !== sent?.challenge.parameters.get("nonce");
  if (sent && hasNewNonce && /^true$/i.test(challenge.parameters.get("stale") ?? ""))
    return ua.createLoginEntry(url, challenge, sent);
  const isRefused =
    kept !== null &&
    sent?.challenge.realm === challenge.realm &&
    sent.username === kept.username &&
    sent.password === kept.password;
  if (isRefused) authenticationEntries.remove(kept);
  if (url.includesCredentials && !isAuthenticationFetch)
    return ua.createLoginEntry(url, challenge, loginInUrl(url));
  if (kept === null || isRefused) return null;
  return challenge.scheme === "digest" ? ua.createLoginEntry(url, challenge, kept) : kept;
}

createLoginEntry.spec = "https://fetch.spec.whatwg.org/#authentication-entry";
export function createLoginEntry(
  _ua: Agent,
  { origin }: Url,
  challenge: Challenge,
  { username, password }: Login,
): AuthenticationEntry {
  return { origin, challenge, username, password, uses: 0, folders: new Set() };
}

mayAuthenticate.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
mayAuthenticate.steps = "15";
export function mayAuthenticate(_ua: Agent, request: Request): boolean {
  return request.responseTainting !== "cors"; // 15
}

/** Whether the request has a traversable for user prompts. Browsers give none to a hint, a WebSocket or a cross-site image. */
mayPromptForLogin.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
mayPromptForLogin.steps = "15";
export function mayPromptForLogin(_ua: Agent, request: Request): boolean {
  const { source, client, initiator, destination, mode } = request;
  if (initiator === "prefetch" || destination === "compression-dictionary" || mode === "websocket")
    return false;
  if (destination === "image" && !isSameSite(request.origin, currentUrl(request).origin)) return false;
  return source !== "speculation" && client?.activity !== "gone"; // 15
}

/** Gives the user's login, null if the user cancels, or the response that ends the fetch. */
promptForLogin.spec = "https://fetch.spec.whatwg.org/#concept-http-network-or-cache-fetch";
promptForLogin.steps = "15.3.2";
export function* promptForLogin(
  ua: Agent,
  fetchParams: FetchParams,
  challenge: Challenge,
): Steps<Login | Response | null> {
  const { changed } = fetchParams.controller;
  let given: Login | null | undefined;
  const answer = (login: Login | null): void => {
    given = login;
    changed.fire();
  };
  const prompt = ua.openLoginPrompt(fetchParams, challenge, {
    isOpen: () => !isCanceled(fetchParams),
    answer,
  }); // 15.3.2
  while (given === undefined && !isCanceled(fetchParams)) yield changed;
  ua.loginPrompts.delete(prompt);
  return isCanceled(fetchParams) ? ua.appropriateNetworkError(fetchParams) : (given ?? null);
}

/** Without `httpAuthentication`, the user cancels at once. */
openLoginPrompt.spec = "https://fetch.spec.whatwg.org/#concept-request-window";
export function openLoginPrompt(
  ua: Agent,
  fetchParams: FetchParams,
  challenge: Challenge,
  behaviour: Pick<LoginPrompt, "isOpen" | "answer">,
): LoginPrompt {
  const { reservedClient, client } = fetchParams.request;
  const tab = (reservedClient?.navigable ?? (client && topLevelDocument(client))?.navigable)?.tab ?? null;
  const prompt = { tab, fetchParams, url: currentUrl(fetchParams.request), challenge, ...behaviour };
  ua.warn("http-authentication", prompt.url.href); // Ours
  if (!ua.settings.httpAuthentication) prompt.answer(null);
  // A page that the user cannot see yet has no way to ask.
  else if (tab?.prerender) ua.destroyPrerender(tab.prerender, "http-authentication");
  else ua.loginPrompts.add(prompt);
  return prompt;
}

/** One answer serves every request that waits for the same realm of the same origin. */
answerLoginPrompt.spec = "https://fetch.spec.whatwg.org/#concept-request-window";
export function answerLoginPrompt(ua: Agent, { url, challenge }: LoginPrompt, login: Login | null): void {
  for (const prompt of [...ua.loginPrompts]) {
    if (prompt.url.origin.key !== url.origin.key || prompt.challenge.realm !== challenge.realm) continue;
    ua.loginPrompts.delete(prompt);
    if (!prompt.isOpen()) continue;
    ua.emit({
      type: "login-answered",
      fetch: prompt.fetchParams.id,
      url: prompt.url,
      isCanceled: login === null,
    });
    prompt.answer(login);
  }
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
  if (response.error !== null || response.status === 401 || request.authenticationEntry === null) return;
  storesFor(ua, request).authenticationEntries.add(request.authenticationEntry, currentUrl(request)); // 18
}
