import type { Agent } from "../../agent/agent.ts";
import { apiBaseUrl, type Environment } from "../../agent/environment.ts";
import { WebException } from "../../agent/errors.ts";
import { HeaderList } from "../../infra/header-list.ts";
import { parseUrl } from "../../infra/url.ts";
import type { BodyInit, BodyWithType } from "../body.ts";
import {
  createResponse,
  isNullBodyStatus,
  isRedirectStatus,
  networkError,
  type Response,
} from "../response.ts";
import {
  type HeadersGuard,
  type ResponseInit,
  type ResponseObject,
  rangeError,
  typeError,
} from "./objects.ts";
import type { ScriptRealm, ScriptValue } from "./realm.ts";

function newResponse(): Response {
  return createResponse({ status: 200, statusText: "", headers: new HeaderList() }, null);
}

/** Browsers have words of their own for a used stream that is given to a `Response`. */
function extractResponseBody(ua: Agent, body: BodyInit): BodyWithType {
  try {
    return ua.extractBody(body);
  } catch (error) {
    if (!(error instanceof WebException) || body.kind !== "ReadableStream") throw error;
    throw typeError("Response body object should not be disturbed or locked");
  }
}

createResponseObject.spec = "https://fetch.spec.whatwg.org/#response-create";
export function createResponseObject(_ua: Agent, response: Response, guard: HeadersGuard): ResponseObject {
  const responseObject = {} as ResponseObject; // 1
  responseObject.response = response; // 2
  responseObject.headers = { headerList: response.headerList, guard }; // 3
  return responseObject; // 4
}

initializeResponse.spec = "https://fetch.spec.whatwg.org/#initialize-a-response";
export function initializeResponse(
  ua: Agent,
  responseObject: ResponseObject,
  init: ResponseInit,
  body: BodyWithType | null,
): void {
  const { response } = responseObject;
  // 1
  if (init.status < 200 || init.status > 599)
    throw rangeError(`The status provided (${init.status}) is outside the range [200, 599].`);
  if (/[^\t\x20-\x7e\x80-\xff]/.test(init.statusText)) throw typeError("Invalid statusText"); // 2
  response.status = init.status; // 3
  response.statusMessage = init.statusText; // 4
  if (init.headers !== undefined) ua.fillHeaders(responseObject.headers, init.headers); // 5
  // 6
  if (body !== null) {
    if (isNullBodyStatus(response.status)) throw typeError("Response with null body status cannot have body"); // 6.1
    response.body = body.body; // 6.2
    // 6.3
    if (body.type !== null && !ua.containsHeader(response.headerList, "Content-Type"))
      ua.appendHeader("Content-Type", body.type, response.headerList);
  }
}

constructResponse.spec = "https://fetch.spec.whatwg.org/#dom-response";
export function constructResponse(ua: Agent, body: BodyInit | null, init: ResponseInit): ResponseObject {
  const responseObject = {} as ResponseObject; // Ours: Web IDL makes the object
  responseObject.response = newResponse(); // 1
  responseObject.headers = { headerList: responseObject.response.headerList, guard: "response" }; // 2
  let bodyWithType: BodyWithType | null = null; // 3
  if (body !== null) bodyWithType = extractResponseBody(ua, body); // 4
  ua.initializeResponse(responseObject, init, bodyWithType); // 5
  return responseObject;
}

responseError.spec = "https://fetch.spec.whatwg.org/#dom-response-error";
export function responseError(ua: Agent): ResponseObject {
  return ua.createResponseObject(networkError("invalid-request", "a script made this error"), "immutable");
}

/** `client` is the current settings object. */
responseRedirect.spec = "https://fetch.spec.whatwg.org/#dom-response-redirect";
export function responseRedirect(
  ua: Agent,
  client: Environment,
  url: string,
  status: number,
): ResponseObject {
  const parsedUrl = parseUrl(url, apiBaseUrl(client)); // 1
  if (parsedUrl === null) throw typeError(`Failed to parse URL from ${url}`); // 2
  if (!isRedirectStatus(status)) throw rangeError("Invalid status code"); // 3
  const responseObject = ua.createResponseObject(newResponse(), "immutable"); // 4
  responseObject.response.status = status; // 5
  const value = parsedUrl.href; // 6
  ua.appendHeader("Location", value, responseObject.response.headerList); // 7
  return responseObject; // 8
}

responseJson.spec = "https://fetch.spec.whatwg.org/#dom-response-json";
export function responseJson(
  ua: Agent,
  data: ScriptValue,
  init: ResponseInit,
  realm: ScriptRealm,
): ResponseObject {
  const bytes = realm.serializeJson(data); // 1
  const body = ua.extractBody({ kind: "byte sequence", bytes }); // 2
  const responseObject = ua.createResponseObject(newResponse(), "response"); // 3
  ua.initializeResponse(responseObject, init, { body: body.body, type: "application/json" }); // 4
  return responseObject; // 5
}
