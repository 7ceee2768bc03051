import { WebException } from "../../agent/errors.ts";
import type { FetchPromise } from "../../fetch/api/fetch-method.ts";
import type { RequestInfo, ResponseObject } from "../../fetch/api/objects.ts";
import type { DeferredFetchRecord } from "../../fetch/deferred/records.ts";
import { withCause } from "../describe.ts";
import { failedTo } from "../idl/calls.ts";
import { defineInterface, exposeInterfaces, PlatformObject } from "../idl/interface.ts";
import { exposeMembers } from "../idl/members.ts";
import type { Scope } from "../scope.ts";
import { type PageBodyInit, toModelBodyInit } from "./body-init.ts";
import { requestInfo } from "./request.ts";
import { convertRequestInit, unconvertedInit } from "./request-init.ts";
import { Response } from "./response.ts";

/** A fetched response is shared with the model, so the page gets a copy whose body it can use up. */
export function adoptResponse(scope: Scope, object: ResponseObject): Response {
  const { body } = object.response;
  object.response = { ...object.response, body: body && { ...body } };
  return new Response(scope, object);
}

const FAILED = "Failed to fetch";

function fetch(scope: Scope, input: RequestInfo, given: unknown): Promise<unknown> {
  const init = convertRequestInit(scope, given);
  const { promise, resolve, reject } = scope.defer();
  let isCalling = true;
  // It is made now, so that its stack leads to the call.
  const networkError = new scope.intrinsics.TypeError(scope.ua.exceptionMessage("TypeError", FAILED));
  const toReason = (error: unknown) => {
    if (isCalling)
      return scope.toPageError(
        error,
        failedTo.execute("fetch", scope.environment.kind === "window" ? "Window" : "WorkerGlobalScope"),
      );
    return error instanceof WebException && error.shown === FAILED
      ? withCause(networkError, error.unshown)
      : scope.toPageError(error);
  };
  const settle: FetchPromise = {
    resolve: (object) => scope.enter(() => resolve(adoptResponse(scope, object).wrapper)),
    reject: (error) => scope.enter(() => reject(toReason(error))),
  };
  scope.callModel((ua, client) => ua.fetchMethod(client, input, init, settle));
  isCalling = false;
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

function fetchLater(scope: Scope, input: RequestInfo, given: unknown): FetchLaterResult {
  const init = convertRequestInit(scope, given, "DeferredRequestInit");
  return new FetchLaterResult(
    scope,
    scope.callModel((ua, client) => ua.fetchLater(client, input, init)),
  );
}

/** https://w3c.github.io/beacon/#sendbeacon-method */
export function sendBeacon(scope: Scope, url: string, data: PageBodyInit | null): boolean {
  return scope.callModel((ua, client) =>
    ua.sendBeacon(client, url, data === null ? null : ua.extractBody(toModelBodyInit(scope, data))),
  );
}

export function exposeFetch(scope: Scope): void {
  exposeMembers(
    scope,
    { fetch: fetch.bind(null, scope) },
    { promises: { fetch: [requestInfo, unconvertedInit] } },
  );
}

export function exposeFetchLater(scope: Scope): void {
  if (!scope.ua.isFetchLaterExposed(scope.environment)) return;

  exposeInterfaces(scope, FetchLaterResult);
  exposeMembers(
    scope,
    { fetchLater: fetchLater.bind(null, scope) },
    { operations: { fetchLater: [requestInfo, unconvertedInit] } },
  );
}
