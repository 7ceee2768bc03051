import type { Agent } from "../../agent/agent.ts";
import { isToken } from "../../infra/http-syntax.ts";
import type { Body } from "../body.ts";
import type { Request } from "../request.ts";
import {
  type HeadersInit,
  type HeadersObject,
  type RequestInfo,
  type RequestInit,
  type RequestObject,
  typeError,
} from "./objects.ts";
import { checkEnumerations, isEmptyInit } from "./request-options.ts";

/** It is also the place for the options that a patch adds. */
applyRequestOptions.spec = "https://fetch.spec.whatwg.org/#dom-request";
applyRequestOptions.steps = "15-25, 27";
export function applyRequestOptions(ua: Agent, request: Request, init: RequestInit): void {
  checkEnumerations(ua, init);
  if (init.referrerPolicy !== undefined) request.referrerPolicy = init.referrerPolicy; // 15
  const mode = init.mode ?? null; // 16: the request has the fallback mode already
  // 17
  if (mode === "navigate")
    throw typeError(
      "A page cannot use the navigate mode",
      "Cannot construct a Request with a RequestInit whose mode member is set as 'navigate'.",
    );
  if (mode !== null) request.mode = mode; // 18
  if (init.credentials !== undefined) request.credentialsMode = init.credentials; // 19
  if (init.cache !== undefined) request.cacheMode = init.cache; // 20
  // 21
  if (request.cacheMode === "only-if-cached" && request.mode !== "same-origin")
    throw typeError(
      "only-if-cached needs the same-origin mode",
      "'only-if-cached' can be set only with 'same-origin' mode",
    );
  if (init.redirect !== undefined) request.redirectMode = init.redirect; // 22
  if (init.integrity !== undefined) request.integrityMetadata = init.integrity; // 23
  if (init.keepalive !== undefined) request.keepalive = init.keepalive; // 24
  // 25
  if (init.method !== undefined) {
    let { method } = init; // 25.1
    // 25.2
    if (!isToken(method) || ua.isForbiddenMethod(method)) {
      const fault = isToken(method) ? "HTTP method is unsupported" : "is not a valid HTTP method";
      throw typeError(`A page cannot use the method "${method}"`, `'${method}' ${fault}.`);
    }
    method = ua.normalizeMethod(method); // 25.3
    request.method = method; // 25.4
  }
  // 27
  if (init.priority !== undefined) {
    // 27.1 left out: nothing is scheduled by priority, so no request has an internal one
    request.priority = init.priority; // 27.2
  }
}

applyRequestHeaders.spec = "https://fetch.spec.whatwg.org/#dom-request";
applyRequestHeaders.steps = "32-33";
export function applyRequestHeaders(ua: Agent, requestObject: RequestObject, init: RequestInit): void {
  const { request } = requestObject;
  // 32
  if (request.mode === "no-cors") {
    // 32.1
    if (!ua.isCorsSafelistedMethod(request.method))
      throw typeError(
        `A no-cors request cannot use ${request.method}`,
        `'${request.method}' is unsupported in no-cors mode.`,
      );
    requestObject.headers.guard = "request-no-cors"; // 32.2
  }
  // 33
  if (!isEmptyInit(init)) {
    let headers: HeadersObject | HeadersInit = {
      ...requestObject.headers,
      headerList: request.headerList.clone(),
    }; // 33.1
    if (init.headers !== undefined) headers = init.headers; // 33.2
    request.headerList.clear(); // 33.3
    if ("headerList" in headers) {
      for (const { name, value } of headers.headerList.all)
        ua.appendToHeaders(name, value, requestObject.headers); // 33.4
    } else {
      ua.fillHeaders(requestObject.headers, headers); // 33.5
    }
  }
}

/** It leaves the body disturbed. https://streams.spec.whatwg.org/#readablestream-create-a-proxy */
function createProxy(body: Body): Body {
  return { ...body, readable: body.readable?.createProxy() };
}

applyRequestBody.spec = "https://fetch.spec.whatwg.org/#dom-request";
applyRequestBody.steps = "34-42";
export function applyRequestBody(
  ua: Agent,
  requestObject: RequestObject,
  input: RequestInfo,
  init: RequestInit,
): void {
  const { request, headers } = requestObject;
  const inputObject = typeof input === "string" ? null : input;
  const inputBody: Body | null = inputObject?.request.body ?? null; // 34
  // 35
  if ((init.body || inputBody) && (request.method === "GET" || request.method === "HEAD"))
    throw typeError(
      `A ${request.method} request cannot have a body`,
      "Request with GET/HEAD method cannot have body.",
    );
  let initBody: Body | null = null; // 36
  // 37
  if (init.body) {
    const bodyWithType = ua.extractBody(init.body, request.keepalive); // 37.1
    initBody = bodyWithType.body; // 37.2
    const { type } = bodyWithType; // 37.3
    // 37.4
    if (type !== null && !ua.containsHeader(headers.headerList, "Content-Type"))
      ua.appendToHeaders("Content-Type", type, headers);
  }
  const inputOrInitBody = initBody ?? inputBody; // 38
  // 39
  if (inputOrInitBody !== null && inputOrInitBody.source === null) {
    // 39.1
    if (initBody !== null && init.duplex === undefined)
      throw typeError(
        "A body from a stream needs the duplex option",
        "The `duplex` member must be specified for a request with a streaming body",
      );
    // 39.2
    if (request.mode !== "same-origin" && request.mode !== "cors")
      throw typeError(
        `A ${request.mode} request cannot have a stream as its body`,
        'If request is made from ReadableStream, mode should be"same-origin" or "cors"',
      );
    request.useCorsPreflight = true; // 39.3
  }
  let finalBody = inputOrInitBody; // 40
  // 41 erratum: as in browsers and web-platform-tests, the input's body is used up even if `init` replaces it
  if (inputObject !== null && inputBody !== null) {
    const isUnusable = ua.isBodyUnusable(inputObject);
    // 41.1
    if (isUnusable && initBody === null)
      throw typeError("Cannot construct a Request with a Request object that has already been used.");
    const proxy = isUnusable ? null : createProxy(inputBody);
    finalBody = initBody ?? proxy; // 41.2
  }
  request.body = finalBody; // 42
}
