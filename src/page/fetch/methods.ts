import { WebException } from "../../agent/errors.ts";
import type { DeferredFetchRecord } from "../../fetch/deferred/records.ts";
import type { FetchPromise } from "../../fetch/fetch-method.ts";
import { withCause } from "../describe.ts";
import { failedTo } from "../idl/calls.ts";
import { defineInterface, exposeInterfaces, PlatformObject } from "../idl/interface.ts";
import { exposeMembers } from "../idl/members.ts";
import type { Scope } from "../scope.ts";
import { PageBody } from "./body.ts";
import { type BodyInit, extractBody } from "./body-init.ts";
import {
  deferredRequestInit,
  type PageRequestInit,
  type Request,
  RequestArguments,
  requestInfo,
  requestInit,
} from "./request.ts";
import { Response } from "./response.ts";

/** https://fetch.spec.whatwg.org/#dom-global-fetch */
function fetch(scope: Scope, input: Request | string, init: PageRequestInit): Promise<unknown> {
  const given = new RequestArguments(scope, input, init);
  const { promise, resolve, reject } = scope.defer();
  let responseBody: PageBody | null = null;
  let refusedForAbort = false;
  let isCalling = true;
  // It is made now, so that its stack leads to the call.
  const networkError = new scope.intrinsics.TypeError("Failed to fetch");
  const toReason = (error: unknown) => {
    if (isCalling)
      return scope.toPageError(
        error,
        failedTo.execute("fetch", scope.environment.kind === "window" ? "Window" : "WorkerGlobalScope"),
      );
    return error instanceof WebException && error.shown === networkError.message
      ? withCause(networkError, error.unshown)
      : scope.toPageError(error);
  };
  const settle: FetchPromise = {
    resolve: (response) =>
      scope.enter(() => {
        responseBody = response.body && PageBody.fromModel(scope, response.body);
        resolve(new Response(scope, response, "immutable", responseBody).wrapper);
      }),
    reject: (error) =>
      scope.enter(() => {
        refusedForAbort = error === given.signal?.reason;
        reject(toReason(error));
        responseBody?.abort(error);
      }),
  };
  const controller = scope.callModel((ua, client) => ua.fetchMethod(client, given.info, given.init, settle));
  isCalling = false;
  if (controller !== null && given.body !== null) given.takeBody()?.upload(given.body);
  else if (refusedForAbort) given.takeBody()?.cancel(given.signal?.reason);
  return promise;
}

class FetchLaterResult extends PlatformObject {
  readonly #record: DeferredFetchRecord;

  constructor(scope: Scope, record: DeferredFetchRecord) {
    super(scope);
    this.#record = record;
  }

  get activated(): boolean {
    return this.scope.ua.fetchLaterResultActivated(this.#record);
  }
}

defineInterface(FetchLaterResult, { name: "FetchLaterResult", attributes: ["activated"] });

/** https://fetch.spec.whatwg.org/#dom-window-fetchlater */
function fetchLater(scope: Scope, input: Request | string, init: PageRequestInit): FetchLaterResult {
  const given = new RequestArguments(scope, input, init);
  const record = scope.callModel((ua, client) => ua.fetchLater(client, given.info, given.init));
  given.takeBody();
  return new FetchLaterResult(scope, record);
}

/** https://w3c.github.io/beacon/#sendbeacon-method */
export function sendBeacon(scope: Scope, url: string, data: BodyInit | null): boolean {
  const body = data === null ? null : extractBody(scope, data).model;
  return scope.callModel((ua, client) => ua.sendBeacon(client, url, body));
}

export function exposeFetch(scope: Scope): void {
  exposeMembers(
    scope,
    { fetch: fetch.bind(null, scope) },
    { promises: { fetch: [requestInfo, requestInit] } },
  );
}

export function exposeFetchLater(scope: Scope): void {
  if (!scope.ua.isFetchLaterExposed(scope.environment)) return;

  exposeInterfaces(scope, FetchLaterResult);
  exposeMembers(
    scope,
    { fetchLater: fetchLater.bind(null, scope) },
    { operations: { fetchLater: [requestInfo, deferredRequestInit] } },
  );
}
