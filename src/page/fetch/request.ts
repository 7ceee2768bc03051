import { addedRequestOptions } from "../../editing/request-options.ts";
import { AbortSource } from "../../fetch/abort-signal.ts";
import type { Body } from "../../fetch/body.ts";
import * as model from "../../fetch/request.ts";
import type { RequestInfo, RequestInit, RequestObject } from "../../fetch/request-constructor.ts";
import { defineInterface, innerOf, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import { Signal } from "../jsdom/events.ts";
import type { Scope } from "../scope.ts";
import type { PageBody } from "./body.ts";
import { bodyInit, extractBody } from "./body-init.ts";
import { BodyOwner, bodyMethods } from "./body-mixin.ts";
import { Headers, headerPairs, headersInit } from "./headers.ts";

const requestInitMembers = {
  body: bodyInit,
  cache: idl.enumeration("RequestCache", ...model.cacheModes),
  credentials: idl.enumeration("RequestCredentials", ...model.credentialsModes),
  duplex: idl.enumeration("RequestDuplex", "half"),
  headers: headersInit,
  integrity: idl.DOMString,
  keepalive: idl.boolean,
  method: idl.ByteString,
  mode: idl.enumeration("RequestMode", ...model.requestModes),
  priority: idl.enumeration("FetchPriority", "high", "low", "auto"),
  redirect: idl.enumeration("RequestRedirect", ...model.redirectModes),
  referrer: idl.USVString,
  referrerPolicy: idl.enumeration("ReferrerPolicy", ...model.referrerPolicies),
  signal: idl.nullable((value) => new Signal(value)),
  window: idl.any,
};

/** `raw` is the page's own object, from which a patch may want further members. */
export type PageRequestInit = idl.Dictionary<typeof requestInitMembers> & {
  raw: object | null | undefined;
  activateAfter?: number;
};

function keepingRaw(convert: idl.Converter<Omit<PageRequestInit, "raw">>): idl.Converter<PageRequestInit> {
  return Object.assign((raw: unknown) => ({ ...convert(raw), raw: raw as object }), { optional: true });
}

const plainRequestInit = idl.dictionary("RequestInit", requestInitMembers);
export const requestInit: idl.Converter<PageRequestInit> = keepingRaw(plainRequestInit);
export const deferredRequestInit: idl.Converter<PageRequestInit> = keepingRaw(
  idl.dictionary("DeferredRequestInit", { activateAfter: idl.double }, plainRequestInit),
);
export const requestInfo = (value: unknown): Request | string =>
  innerOf(value, Request) ?? idl.USVString(value);

/** The arguments of `new Request()`, `fetch()` or `fetchLater()`, as the model takes them. */
export class RequestArguments {
  readonly info: RequestInfo;
  readonly init: RequestInit;
  readonly signal: Signal | null;
  /** The model's body, whichever argument it comes from. */
  readonly body: Body | null;
  readonly #scope: Scope;
  readonly #ownBody: PageBody | null;
  readonly #inputBody: PageBody | null;

  constructor(
    scope: Scope,
    input: Request | string,
    { body, signal, raw, headers, ...rest }: PageRequestInit,
  ) {
    const added = addedRequestOptions(scope.ua, raw);
    const source = typeof input === "string" ? null : input;
    const extracted = body === undefined || body === null ? body : extractBody(scope, body);
    if (!extracted)
      source?.requireUsable("Cannot construct a Request with a Request object that has already been used.");
    this.#scope = scope;
    this.#ownBody = extracted?.body ?? null;
    this.#inputBody = source?.content ?? null;
    this.signal = signal === undefined ? (source?.followed ?? null) : signal;
    this.body = extracted?.model.body ?? this.#inputBody?.toModel() ?? null;
    const abortSource = this.signal && abortSourceOf(this.signal);
    this.info =
      source === null
        ? (input as string)
        : {
            request: { ...source.request, body: this.body },
            headers: source.headers.guarded,
            signal: abortSource,
          };
    this.init = {
      ...rest,
      ...(headers && { headers: headerPairs(headers) }),
      ...added,
      body: extracted && extracted.model,
      signal: signal === undefined ? undefined : abortSource,
    };
  }

  /** The new request's body. Call it once the model has accepted the arguments: it uses up the input's. */
  takeBody(): PageBody | null {
    const inherited = this.#inputBody?.isUnusable === false ? this.#inputBody.take(this.#scope) : null;
    return this.#ownBody ?? inherited;
  }
}

function abortSourceOf(signal: Signal): AbortSource {
  const source = new AbortSource();
  if (signal.aborted) source.abort(signal.reason);
  else signal.onAbort(() => source.abort(signal.reason));
  return source;
}

/** https://fetch.spec.whatwg.org/#request-class */
export class Request extends BodyOwner {
  readonly request: model.Request;
  readonly followed: Signal;
  readonly duplex = "half";
  readonly isReloadNavigation = false;
  readonly isHistoryNavigation = false;

  constructor(
    scope: Scope,
    { request, headers }: Omit<RequestObject, "signal">,
    content: PageBody | null,
    signal: Signal | null,
  ) {
    super(scope, new Headers(scope, headers), content);
    this.request = request;
    this.followed = Signal.dependent(scope, signal === null ? [] : [signal]);
  }

  get method(): string {
    return this.request.method;
  }

  get url(): string {
    return this.request.urlList[0].href;
  }

  get destination(): string {
    return this.request.destination;
  }

  get referrer(): string {
    const { referrer } = this.request;
    return referrer === "no-referrer" ? "" : referrer === "client" ? "about:client" : referrer.href;
  }

  get referrerPolicy(): string {
    return this.request.referrerPolicy;
  }

  get mode(): string {
    return this.request.mode;
  }

  get credentials(): string {
    return this.request.credentialsMode;
  }

  get cache(): string {
    return this.request.cacheMode;
  }

  get redirect(): string {
    return this.request.redirectMode;
  }

  get integrity(): string {
    return this.request.integrityMetadata;
  }

  get keepalive(): boolean {
    return this.request.keepalive;
  }

  get signal(): object {
    return this.followed.wrapper;
  }

  clone(): Request {
    this.requireUsable("Request body is already used");
    const request = model.cloneRequest(this.request);
    const headers = { list: request.headerList, guard: this.headers.guarded.guard };
    return new Request(this.scope, { request, headers }, this.content?.clone() ?? null, this.followed);
  }
}

defineInterface(Request, {
  name: "Request",
  construct: signature([requestInfo, requestInit], (scope, input, init) => {
    const given = new RequestArguments(scope, input, init);
    const object = scope.callModel((ua, client) => ua.constructRequest(client, given.info, given.init));
    return new Request(scope, object, given.takeBody(), given.signal);
  }),
  attributes: [
    "method",
    "url",
    "headers",
    "destination",
    "referrer",
    "referrerPolicy",
    "mode",
    "credentials",
    "cache",
    "redirect",
    "integrity",
    "keepalive",
    "isReloadNavigation",
    "isHistoryNavigation",
    "signal",
    "duplex",
    "body",
    "bodyUsed",
  ],
  operations: { clone: [], textStream: [] },
  promises: bodyMethods,
});
