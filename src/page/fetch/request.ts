import { type AbortSignal, DependentAbortSignal } from "../../fetch/abort-signal.ts";
import type { RequestInfo, RequestObject } from "../../fetch/api/objects.ts";
import { defineInterface, innerOf, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import { Signal } from "../jsdom/events.ts";
import type { Scope } from "../scope.ts";
import { addedMembers } from "./added-members.ts";
import { BodyOwner, bodyMethods } from "./body-mixin.ts";
import { Headers } from "./headers.ts";
import { convertRequestInit, unconvertedInit } from "./request-init.ts";

export const requestInfo = (value: unknown): RequestInfo =>
  innerOf(value, Request)?.object ?? idl.USVString(value);

/** The page's own signal for one of the model's. */
function toPageSignal(scope: Scope, signal: AbortSignal): Signal {
  if (signal instanceof Signal) return signal;
  if (signal instanceof DependentAbortSignal)
    return Signal.dependent(
      scope,
      signal.sources.map((source) => toPageSignal(scope, source)),
    );
  // A patch has made this one.
  const follower = Signal.create(scope);
  const abort = () => scope.enter(() => follower.abort(scope.toPageError(signal.reason)));
  if (signal.aborted) abort();
  else signal.addAbortSteps(abort);
  return follower;
}

/** The binding of `Request`. Its steps are in `fetch/api`. */
export class Request extends BodyOwner<RequestObject> {
  constructor(scope: Scope, object: RequestObject) {
    super(scope, { ...object, signal: toPageSignal(scope, object.signal) });
  }

  get method(): string {
    return this.run((ua) => ua.getRequestMethod(this.object));
  }

  get url(): string {
    return this.run((ua) => ua.getRequestUrl(this.object));
  }

  get headers(): Headers {
    return Headers.of(
      this.scope,
      this.run((ua) => ua.getRequestHeaders(this.object)),
    );
  }

  get destination(): string {
    return this.run((ua) => ua.getRequestDestination(this.object));
  }

  get referrer(): string {
    return this.run((ua) => ua.getRequestReferrer(this.object));
  }

  get referrerPolicy(): string {
    return this.run((ua) => ua.getRequestReferrerPolicy(this.object));
  }

  get mode(): string {
    return this.run((ua) => ua.getRequestMode(this.object));
  }

  get credentials(): string {
    return this.run((ua) => ua.getRequestCredentials(this.object));
  }

  get cache(): string {
    return this.run((ua) => ua.getRequestCache(this.object));
  }

  get redirect(): string {
    return this.run((ua) => ua.getRequestRedirect(this.object));
  }

  get integrity(): string {
    return this.run((ua) => ua.getRequestIntegrity(this.object));
  }

  get keepalive(): boolean {
    return this.run((ua) => ua.getRequestKeepalive(this.object));
  }

  get isReloadNavigation(): boolean {
    return this.run((ua) => ua.getRequestIsReloadNavigation(this.object));
  }

  get isHistoryNavigation(): boolean {
    return this.run((ua) => ua.getRequestIsHistoryNavigation(this.object));
  }

  get signal(): object {
    return toPageSignal(
      this.scope,
      this.run((ua) => ua.getRequestSignal(this.object)),
    ).wrapper;
  }

  get duplex(): string {
    return this.run((ua) => ua.getRequestDuplex(this.object));
  }

  clone(): Request {
    return new Request(
      this.scope,
      this.run((ua) => ua.requestClone(this.object)),
    );
  }
}

defineInterface(Request, {
  name: "Request",
  construct: signature([requestInfo, unconvertedInit], (scope, input, given) => {
    const init = convertRequestInit(scope, given);
    return new Request(
      scope,
      scope.callModel((ua, client) => ua.constructRequest(client, input, init)),
    );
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
  delegated: addedMembers("Request", "Body"),
});
