import type { Agent } from "../../agent/agent.ts";
import { type AbortSignal, DependentAbortSignal } from "../abort-signal.ts";
import type { Request } from "../request.ts";
import { type HeadersGuard, type HeadersObject, type RequestObject, typeError } from "./objects.ts";

createRequestObject.spec = "https://fetch.spec.whatwg.org/#request-create";
export function createRequestObject(
  _ua: Agent,
  request: Request,
  guard: HeadersGuard,
  signal: AbortSignal,
): RequestObject {
  const requestObject = {} as RequestObject; // 1
  requestObject.request = request; // 2
  requestObject.headers = { headerList: request.headerList, guard }; // 3
  requestObject.signal = signal; // 4
  return requestObject; // 5
}

getRequestMethod.spec = "https://fetch.spec.whatwg.org/#dom-request-method";
export function getRequestMethod(_ua: Agent, { request }: RequestObject): string {
  return request.method;
}

getRequestUrl.spec = "https://fetch.spec.whatwg.org/#dom-request-url";
export function getRequestUrl(_ua: Agent, { request }: RequestObject): string {
  return request.urlList[0].href;
}

getRequestHeaders.spec = "https://fetch.spec.whatwg.org/#dom-request-headers";
export function getRequestHeaders(_ua: Agent, { headers }: RequestObject): HeadersObject {
  return headers;
}

getRequestDestination.spec = "https://fetch.spec.whatwg.org/#dom-request-destination";
export function getRequestDestination(_ua: Agent, { request }: RequestObject): string {
  return request.destination;
}

getRequestReferrer.spec = "https://fetch.spec.whatwg.org/#dom-request-referrer";
export function getRequestReferrer(_ua: Agent, { request }: RequestObject): string {
  if (request.referrer === "no-referrer") return ""; // 1
  if (request.referrer === "client") return "about:client"; // 2
  return request.referrer.href; // 3
}

getRequestReferrerPolicy.spec = "https://fetch.spec.whatwg.org/#dom-request-referrerpolicy";
export function getRequestReferrerPolicy(_ua: Agent, { request }: RequestObject): string {
  return request.referrerPolicy;
}

getRequestMode.spec = "https://fetch.spec.whatwg.org/#dom-request-mode";
export function getRequestMode(_ua: Agent, { request }: RequestObject): string {
  return request.mode;
}

getRequestCredentials.spec = "https://fetch.spec.whatwg.org/#dom-request-credentials";
export function getRequestCredentials(_ua: Agent, { request }: RequestObject): string {
  return request.credentialsMode;
}

getRequestCache.spec = "https://fetch.spec.whatwg.org/#dom-request-cache";
export function getRequestCache(_ua: Agent, { request }: RequestObject): string {
  return request.cacheMode;
}

getRequestRedirect.spec = "https://fetch.spec.whatwg.org/#dom-request-redirect";
export function getRequestRedirect(_ua: Agent, { request }: RequestObject): string {
  return request.redirectMode;
}

getRequestIntegrity.spec = "https://fetch.spec.whatwg.org/#dom-request-integrity";
export function getRequestIntegrity(_ua: Agent, { request }: RequestObject): string {
  return request.integrityMetadata;
}

getRequestKeepalive.spec = "https://fetch.spec.whatwg.org/#dom-request-keepalive";
export function getRequestKeepalive(_ua: Agent, { request }: RequestObject): boolean {
  return request.keepalive;
}

getRequestIsReloadNavigation.spec = "https://fetch.spec.whatwg.org/#dom-request-isreloadnavigation";
export function getRequestIsReloadNavigation(_ua: Agent, { request }: RequestObject): boolean {
  return request.reloadNavigation;
}

getRequestIsHistoryNavigation.spec = "https://fetch.spec.whatwg.org/#dom-request-ishistorynavigation";
export function getRequestIsHistoryNavigation(_ua: Agent, { request }: RequestObject): boolean {
  return request.historyNavigation;
}

getRequestSignal.spec = "https://fetch.spec.whatwg.org/#dom-request-signal";
export function getRequestSignal(_ua: Agent, { signal }: RequestObject): AbortSignal {
  return signal;
}

getRequestDuplex.spec = "https://fetch.spec.whatwg.org/#dom-request-duplex";
export function getRequestDuplex(_ua: Agent, _requestObject: RequestObject): string {
  return "half";
}

requestClone.spec = "https://fetch.spec.whatwg.org/#dom-request-clone";
export function requestClone(ua: Agent, requestObject: RequestObject): RequestObject {
  if (ua.isBodyUnusable(requestObject)) throw typeError("Request body is already used"); // 1
  const clonedRequest = ua.cloneRequest(requestObject.request); // 2
  const clonedSignal = new DependentAbortSignal([requestObject.signal]); // 3-4: its type has no null
  return ua.createRequestObject(clonedRequest, requestObject.headers.guard, clonedSignal); // 5-6
}
