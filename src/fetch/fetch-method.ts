import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import { WebException } from "../agent/errors.ts";
import { reasons } from "../agent/reasons.ts";
import type { StreamFailure } from "./body.ts";
import type { FetchController } from "./records.ts";
import { logRefusedCall } from "./refused-call.ts";
import type { RequestInfo, RequestInit, RequestObject } from "./request-constructor.ts";
import type { Response } from "./response.ts";

/** The promise that `fetch()` returns. */
export interface FetchPromise {
  resolve(response: Response): void;
  /** An abort calls this after `resolve` too: then it is the response's body that errors. */
  reject(error: unknown): void;
}

fetchMethod.spec = "https://fetch.spec.whatwg.org/#dom-global-fetch";
export function fetchMethod(
  ua: Agent,
  client: Environment,
  input: RequestInfo,
  init: RequestInit,
  promise: FetchPromise,
): FetchController | null {
  const refuse = (error: unknown): null => {
    logRefusedCall(ua, { api: "fetch", client, input, init }, error);
    promise.reject(error);
    return null;
  };
  let object: RequestObject;
  try {
    object = ua.constructRequest(client, input, init);
  } catch (error) {
    if (error instanceof WebException) return refuse(error);
    throw error;
  }
  const { request, signal } = object;
  if (signal?.aborted) {
    request.body?.stream.cancel(signal.reason);
    return refuse(signal.reason);
  }
  const controller = ua.fetch(request, {
    processResponse(response) {
      if (signal?.aborted) return;
      if (response.error === null) promise.resolve(response);
      else
        promise.reject(
          ua.fetchException({ reason: response.error.reason, abortReason: controller.serializedAbortReason }),
        );
    },
  });
  signal?.addAbortSteps(() => {
    ua.abortFetchController(controller, signal.reason);
    promise.reject(signal.reason);
    request.body?.stream.cancel(signal.reason);
  });
  return controller;
}

/** What a page is rejected with when a fetch, or its body, fails. */
fetchException.spec = "https://fetch.spec.whatwg.org/#abort-fetch";
export function fetchException(ua: Agent, { reason, abortReason }: StreamFailure): unknown {
  if (reason === "aborted") return ua.deserializeAbortReason(abortReason);
  return new WebException("TypeError", reason, `Failed to fetch: ${reasons[reason][0]}`).shownAs(
    "Failed to fetch",
  );
}
