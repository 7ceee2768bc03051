import type { Agent } from "../../agent/agent.ts";
import { isOkStatus, type Response, responseUrl } from "../response.ts";
import { type HeadersObject, type ResponseObject, typeError } from "./objects.ts";

getResponseType.spec = "https://fetch.spec.whatwg.org/#dom-response-type";
export function getResponseType(_ua: Agent, { response }: ResponseObject): string {
  return response.type;
}

getResponseUrl.spec = "https://fetch.spec.whatwg.org/#dom-response-url";
export function getResponseUrl(_ua: Agent, { response }: ResponseObject): string {
  return responseUrl(response)?.hrefWithoutFragment ?? "";
}

getResponseRedirected.spec = "https://fetch.spec.whatwg.org/#dom-response-redirected";
export function getResponseRedirected(_ua: Agent, { response }: ResponseObject): boolean {
  return response.urlList.length > 1;
}

getResponseStatus.spec = "https://fetch.spec.whatwg.org/#dom-response-status";
export function getResponseStatus(_ua: Agent, { response }: ResponseObject): number {
  return response.status;
}

getResponseOk.spec = "https://fetch.spec.whatwg.org/#dom-response-ok";
export function getResponseOk(_ua: Agent, { response }: ResponseObject): boolean {
  return isOkStatus(response.status);
}

getResponseStatusText.spec = "https://fetch.spec.whatwg.org/#dom-response-statustext";
export function getResponseStatusText(_ua: Agent, { response }: ResponseObject): string {
  return response.statusMessage;
}

getResponseHeaders.spec = "https://fetch.spec.whatwg.org/#dom-response-headers";
export function getResponseHeaders(_ua: Agent, { headers }: ResponseObject): HeadersObject {
  return headers;
}

responseClone.spec = "https://fetch.spec.whatwg.org/#dom-response-clone";
export function responseClone(ua: Agent, responseObject: ResponseObject): ResponseObject {
  if (ua.isBodyUnusable(responseObject)) throw typeError("Response body is already used"); // 1
  const clonedResponse = ua.cloneResponse(responseObject.response); // 2
  return ua.createResponseObject(clonedResponse, responseObject.headers.guard); // 3
}

cloneResponse.spec = "https://fetch.spec.whatwg.org/#concept-response-clone";
export function cloneResponse(ua: Agent, response: Response): Response {
  const newResponse = { ...response, headerList: response.headerList.clone() }; // 2
  if (response.body !== null) newResponse.body = ua.cloneBody(response.body); // 3
  // 1: a filtered response is a copy of its internal response, not a view of it, so both are cloned
  if (response.internalResponse !== null)
    newResponse.internalResponse = ua.cloneResponse(response.internalResponse);
  return newResponse; // 4
}
