import type { Agent } from "../../agent/agent.ts";
import { apiBaseUrl, type Environment } from "../../agent/environment.ts";
import { isSameOrigin, type Origin } from "../../infra/origin.ts";
import { parseUrl, type Url } from "../../infra/url.ts";
import { type AbortSignal, DependentAbortSignal } from "../abort-signal.ts";
import { createRequest, currentUrl, type Request, type RequestMode } from "../request.ts";
import { type RequestInfo, type RequestInit, type RequestObject, typeError } from "./objects.ts";
import { isEmptyInit } from "./request-options.ts";

/** `client` is the relevant settings object. */
constructRequest.spec = "https://fetch.spec.whatwg.org/#dom-request";
constructRequest.omits = "A request's priority changes nothing.";
export function constructRequest(
  ua: Agent,
  client: Environment,
  input: RequestInfo,
  init: RequestInit,
): RequestObject {
  let request: Request; // 1
  let fallbackMode: RequestMode | null = null; // 2
  const baseUrl = apiBaseUrl(client); // 3
  let signal: AbortSignal | null = null; // 4
  // 5
  if (typeof input === "string") {
    const parsedUrl = parseUrl(input, baseUrl); // 5.1
    if (parsedUrl === null) throw typeError(`"${input}" is not a URL`, `Failed to parse URL from ${input}`); // 5.2
    // 5.3
    if (parsedUrl.includesCredentials)
      throw typeError(
        "A request's URL cannot have a user name or password",
        `Request cannot be constructed from a URL that includes credentials: ${input}`,
      );
    request = createRequest(parsedUrl, client); // 5.4
    fallbackMode = "cors"; // 5.5
  } else {
    request = input.request; // 6, 6.1-6.2: its type leaves nothing else
    signal = input.signal; // 6.3
  }
  const { origin } = client; // 7
  // 8-9 left out: HTTP authentication, whose prompts are the only ones that a request makes
  if (init.window !== undefined && init.window !== null)
    throw typeError("The window option can only be null"); // 10
  // 11 left out: HTTP authentication
  request = ua.copyRequestForClient(request, client); // 12
  // Ours: the request carries the fallback mode to step 16, and keeps the fields that patches have added to the input's.
  request.source = "fetch";
  if (fallbackMode !== null) request.mode = fallbackMode;
  if (typeof input === "string") request.blobEntry = ua.resolveBlobUrl(request.urlList[0]);
  else {
    const { blobEntry, isUserInitiated, passedOn, intercepted } = input.request;
    request = {
      ...input.request,
      ...request,
      blobEntry,
      isUserInitiated,
      passedOn,
      intercepted,
    };
  }
  if (!isEmptyInit(init)) ua.resetRequestForInit(request); // 13
  ua.applyRequestReferrer(request, init, baseUrl, origin); // 14
  ua.applyRequestOptions(request, init); // 15-25, 27
  if (init.signal !== undefined) signal = init.signal; // 26
  const requestObject = {} as RequestObject; // Ours: Web IDL makes the object
  requestObject.request = request; // 28
  const signals = signal === null ? [] : [signal]; // 29
  requestObject.signal = new DependentAbortSignal(signals); // 30
  requestObject.headers = { headerList: request.headerList, guard: "request" }; // 31
  ua.applyRequestHeaders(requestObject, init); // 32-33
  ua.applyRequestBody(requestObject, input, init); // 34-42
  return requestObject;
}

copyRequestForClient.spec = "https://fetch.spec.whatwg.org/#dom-request";
copyRequestForClient.steps = "12";
export function copyRequestForClient(_ua: Agent, request: Request, client: Environment): Request {
  const isNavigation = request.mode === "navigate";
  // 12: only a navigation's request, which a service worker is given, has another origin than its client's
  return createRequest(request.urlList[0], client, {
    method: request.method,
    headerList: request.headerList.clone(),
    unsafeRequest: true,
    origin: isNavigation ? request.origin : client.origin,
    referrer: request.referrer,
    referrerPolicy: request.referrerPolicy,
    mode: request.mode,
    credentialsMode: request.credentialsMode,
    cacheMode: request.cacheMode,
    redirectMode: request.redirectMode,
    integrityMetadata: request.integrityMetadata,
    keepalive: request.keepalive,
    reloadNavigation: request.reloadNavigation,
    historyNavigation: request.historyNavigation,
    urlList: [...request.urlList],
    initiatorType: "fetch",
  });
}

resetRequestForInit.spec = "https://fetch.spec.whatwg.org/#dom-request";
resetRequestForInit.steps = "13";
export function resetRequestForInit(_ua: Agent, request: Request): void {
  // 13: the caller has found that `init` is not empty
  if (request.mode === "navigate") request.mode = "same-origin"; // 13.1
  request.reloadNavigation = false; // 13.2
  request.historyNavigation = false; // 13.3
  request.origin = request.client?.origin ?? request.origin; // 13.4
  request.referrer = "client"; // 13.5
  request.referrerPolicy = ""; // 13.6
  request.urlList = [currentUrl(request)]; // 13.7-13.8
  // Ours
  request.passedOn = request.intercepted = null;
  request.isUserInitiated = false;
}

applyRequestReferrer.spec = "https://fetch.spec.whatwg.org/#dom-request";
applyRequestReferrer.steps = "14";
export function applyRequestReferrer(
  _ua: Agent,
  request: Request,
  init: RequestInit,
  baseUrl: Url,
  origin: Origin,
): void {
  if (init.referrer === undefined) return; // 14
  const { referrer } = init; // 14.1
  if (referrer === "") {
    request.referrer = "no-referrer"; // 14.2
  } else {
    const parsedReferrer = parseUrl(referrer, baseUrl); // 14.3, 14.3.1
    // 14.3.2
    if (parsedReferrer === null)
      throw typeError(
        `The referrer "${referrer}" is not a URL`,
        `Referrer '${referrer}' is not a valid URL.`,
      );
    const isAboutClient = parsedReferrer.scheme === "about" && parsedReferrer.path === "client";
    if (isAboutClient || !isSameOrigin(parsedReferrer.origin, origin)) {
      request.referrer = "client"; // 14.3.3
    } else {
      request.referrer = parsedReferrer; // 14.3.4
    }
  }
}
