import type { Agent } from "../agent/agent.ts";
import { apiBaseUrl, type Environment } from "../agent/environment.ts";
import { WebException } from "../agent/errors.ts";
import { HeaderList } from "../infra/header-list.ts";
import { isToken } from "../infra/http-syntax.ts";
import { isOneOf } from "../infra/lists.ts";
import { isSameOrigin } from "../infra/origin.ts";
import { parseUrl } from "../infra/url.ts";
import type { AbortSource } from "./abort-signal.ts";
import type { BodyWithType } from "./body.ts";
import type { GuardedHeaders } from "./header-guards.ts";
import {
  cacheModes,
  cloneRequest,
  createRequest,
  credentialsModes,
  currentUrl,
  type Request,
  redirectModes,
  referrerPolicies,
  requestModes,
} from "./request.ts";

/** Enumerations are plain strings here: a bad one throws, as Web IDL has it. */
export interface RequestInit {
  method?: string | undefined;
  headers?: readonly (readonly [string, string])[] | undefined;
  body?: BodyWithType | null | undefined;
  referrer?: string | undefined;
  referrerPolicy?: string | undefined;
  mode?: string | undefined;
  credentials?: string | undefined;
  cache?: string | undefined;
  redirect?: string | undefined;
  integrity?: string | undefined;
  keepalive?: boolean | undefined;
  duplex?: string | undefined;
  priority?: string | undefined;
  window?: unknown;
  signal?: AbortSource | null | undefined;
}

/** What stands behind a `Request` object. */
export interface RequestObject {
  readonly request: Request;
  readonly headers: GuardedHeaders;
  readonly signal: AbortSource | null;
}

export type RequestInfo = string | RequestObject;

function invalid(message: string, shown = message): WebException {
  return new WebException("TypeError", "invalid-request", message).shownAs(shown);
}

function enumerated<Word extends string>(
  option: string,
  words: readonly Word[],
  value?: string,
): Word | undefined {
  if (value === undefined || isOneOf(words, value)) return value;
  throw invalid(`"${value}" is not a value of ${option}`);
}

function requestFromUrl(ua: Agent, client: Environment, input: string): Request {
  const url = parseUrl(input, apiBaseUrl(client));
  if (url === null) throw invalid(`"${input}" is not a URL`, `Failed to parse URL from ${input}`);
  if (url.includesCredentials)
    throw invalid(
      "A request's URL cannot have a user name or password",
      `Request cannot be constructed from a URL that includes credentials: ${input}`,
    );
  const request = createRequest(url, client);
  request.mode = "cors";
  request.blobEntry = ua.resolveBlobUrl(url);
  return request;
}

function requestFromObject(client: Environment, input: Request, hasInit: boolean): Request {
  const { origin, policyContainer } = client;
  const request = { ...cloneRequest(input), client, origin, policyContainer, useCorsPreflight: false };
  if (!hasInit) return request;
  const mode = request.mode === "navigate" ? "same-origin" : request.mode;
  return { ...request, mode, referrer: "client", referrerPolicy: "", urlList: [currentUrl(request)] };
}

function parseReferrer(client: Environment, referrer: string): Request["referrer"] {
  if (referrer === "") return "no-referrer";
  const url = parseUrl(referrer, apiBaseUrl(client));
  if (url === null)
    throw invalid(`The referrer "${referrer}" is not a URL`, `Referrer '${referrer}' is not a valid URL.`);
  return isSameOrigin(url.origin, client.origin) ? url : "client";
}

constructRequest.spec = "https://fetch.spec.whatwg.org/#dom-request";
constructRequest.omits = "Priorities are checked, but change nothing.";
export function constructRequest(
  ua: Agent,
  client: Environment,
  input: RequestInfo,
  init: RequestInit,
): RequestObject {
  const request =
    typeof input === "string"
      ? requestFromUrl(ua, client, input)
      : requestFromObject(
          client,
          input.request,
          Object.values(init).some((value) => value !== undefined),
        );
  request.source = "fetch";
  request.initiatorType = "fetch";
  request.unsafeRequest = true;
  if (init.referrer !== undefined) request.referrer = parseReferrer(client, init.referrer);
  ua.applyRequestOptions(request, init);
  const headers = ua.applyRequestHeaders(request, init);
  ua.applyRequestBody(request, headers, init);
  const inheritedSignal = typeof input === "string" ? null : input.signal;
  return { request, headers, signal: init.signal === undefined ? inheritedSignal : init.signal };
}

applyRequestOptions.spec = "https://fetch.spec.whatwg.org/#dom-request";
export function applyRequestOptions(ua: Agent, request: Request, init: RequestInit): void {
  if (init.window !== undefined && init.window !== null) throw invalid("The window option can only be null");
  enumerated("duplex", ["half"], init.duplex);
  enumerated("priority", ["high", "low", "auto"], init.priority);
  request.referrerPolicy =
    enumerated("referrerPolicy", referrerPolicies, init.referrerPolicy) ?? request.referrerPolicy;
  request.mode = enumerated("mode", requestModes, init.mode) ?? request.mode;
  request.credentialsMode =
    enumerated("credentials", credentialsModes, init.credentials) ?? request.credentialsMode;
  request.cacheMode = enumerated("cache", cacheModes, init.cache) ?? request.cacheMode;
  request.redirectMode = enumerated("redirect", redirectModes, init.redirect) ?? request.redirectMode;
  request.integrityMetadata = init.integrity ?? request.integrityMetadata;
  request.keepalive = init.keepalive ?? request.keepalive;
  if (init.mode === "navigate")
    throw invalid(
      "A page cannot use the navigate mode",
      "Cannot construct a Request with a RequestInit whose mode member is set as 'navigate'.",
    );
  if (request.cacheMode === "only-if-cached" && request.mode !== "same-origin") {
    throw invalid(
      "only-if-cached needs the same-origin mode",
      "'only-if-cached' can be set only with 'same-origin' mode",
    );
  }
  if (init.method === undefined) return;
  if (!isToken(init.method) || ua.isForbiddenMethod(init.method)) {
    const fault = isToken(init.method) ? "HTTP method is unsupported" : "is not a valid HTTP method";
    throw invalid(`A page cannot use the method "${init.method}"`, `'${init.method}' ${fault}.`);
  }
  request.method = ua.normalizeMethod(init.method);
}

applyRequestHeaders.spec = "https://fetch.spec.whatwg.org/#dom-request";
export function applyRequestHeaders(ua: Agent, request: Request, init: RequestInit): GuardedHeaders {
  if (request.mode === "no-cors" && !ua.isCorsSafelistedMethod(request.method)) {
    throw invalid(
      `A no-cors request cannot use ${request.method}`,
      `'${request.method}' is unsupported in no-cors mode.`,
    );
  }
  const given = init.headers ?? request.headerList.all.map(({ name, value }) => [name, value] as const);
  request.headerList = new HeaderList();
  const headers: GuardedHeaders = {
    list: request.headerList,
    guard: request.mode === "no-cors" ? "request-no-cors" : "request",
  };
  for (const [name, value] of given) ua.appendToHeaders(headers, name, value);
  return headers;
}

applyRequestBody.spec = "https://fetch.spec.whatwg.org/#dom-request";
export function applyRequestBody(
  ua: Agent,
  request: Request,
  headers: GuardedHeaders,
  init: RequestInit,
): void {
  request.body = init.body?.body ?? request.body;
  if (request.body === null) return;
  if (request.method === "GET" || request.method === "HEAD") {
    throw invalid(
      `A ${request.method} request cannot have a body`,
      "Request with GET/HEAD method cannot have body.",
    );
  }
  if (init.body?.type && !headers.list.has("content-type"))
    ua.appendToHeaders(headers, "Content-Type", init.body.type);
  if (request.body.source !== null) return;
  if (init.body && request.keepalive)
    throw invalid(
      "A keepalive request cannot have a stream as its body",
      "Keepalive request cannot have a ReadableStream body.",
    );
  if (init.body && init.duplex === undefined)
    throw invalid(
      "A body from a stream needs the duplex option",
      "The `duplex` member must be specified for a request with a streaming body",
    );
  if (request.mode === "no-cors")
    throw invalid(
      "A no-cors request cannot have a stream as its body",
      'If request is made from ReadableStream, mode should be"same-origin" or "cors"',
    );
  request.useCorsPreflight = true;
}
