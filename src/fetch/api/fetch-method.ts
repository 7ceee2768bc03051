import type { Agent } from "../../agent/agent.ts";
import type { Environment } from "../../agent/environment.ts";
import { assertSpec, WebException } from "../../agent/errors.ts";
import { reasons } from "../../agent/reasons.ts";
import { type Body, ByteStream, bodyFromStream, type StreamFailure } from "../body.ts";
import type { FetchController } from "../records.ts";
import { logRefusedCall } from "../refused-call.ts";
import type { Request } from "../request.ts";
import type { Response } from "../response.ts";
import type { RequestInfo, RequestInit, RequestObject, ResponseObject } from "./objects.ts";

/** The promise that `fetch()` returns. Once it is settled, further calls leave it as it is. */
export interface FetchPromise {
  resolve(responseObject: ResponseObject): void;
  reject(error: unknown): void;
}

/** The caller makes the promise, and gets the controller, or null if nothing was fetched. */
fetchMethod.spec = "https://fetch.spec.whatwg.org/#dom-global-fetch";
export function fetchMethod(
  ua: Agent,
  client: Environment,
  input: RequestInfo,
  init: RequestInit,
  p: FetchPromise, // 1, 13: the caller makes it, and returns it
): FetchController | null {
  let requestObject: RequestObject;
  // 2
  try {
    requestObject = ua.constructRequest(client, input, init);
  } catch (error) {
    if (!(error instanceof WebException)) throw error;
    logRefusedCall(ua, { api: "fetch", client, input, init }, error);
    p.reject(error);
    return null;
  }
  const { request, signal } = requestObject; // 3
  // 4
  if (signal.aborted) {
    logRefusedCall(ua, { api: "fetch", client, input, init }, signal.reason);
    ua.abortFetchCall(p, request, null, signal.reason); // 4.1
    return null; // 4.2
  }
  const globalObject = request.client; // 5
  if (globalObject?.kind === "service-worker") request.serviceWorkersMode = "none"; // 6
  let responseObject: ResponseObject | null = null; // 7
  // 8: the promise knows its realm
  let locallyAborted = false; // 9
  let controller: FetchController | null = null; // 10
  // 11
  signal.addAbortSteps(() => {
    locallyAborted = true; // 11.1
    // 11.2
    assertSpec(
      controller !== null,
      "No script runs before the fetch has started",
      "https://fetch.spec.whatwg.org/#dom-global-fetch",
    );
    ua.abortFetchController(controller, signal.reason); // 11.3
    ua.abortFetchCall(p, request, responseObject, signal.reason); // 11.4
  });
  // Ours: a script's stream stays in its realm, and from there feeds a stream of the model's.
  const readable = request.body?.readable;
  if (readable) request.body = bodyFromStream(new ByteStream());
  const { body } = request;
  // 12
  controller = ua.fetch(request, {
    processResponse(response: Response) {
      if (locallyAborted) return; // 12.1
      // 12.2
      if (response.error?.reason === "aborted") {
        const deserializedError = ua.deserializeAbortReason(controller?.serializedAbortReason); // 12.2.1
        ua.abortFetchCall(p, request, responseObject, deserializedError); // 12.2.2
        return; // 12.2.3
      }
      if (response.error !== null) return p.reject(ua.fetchException(response.error)); // 12.3
      responseObject = ua.createResponseObject(response, "immutable"); // 12.4
      p.resolve(responseObject); // 12.5
    },
  });
  readable?.pipeTo((body as Body).stream); // Ours
  return controller;
}

/** What a script is given when a fetch, or the reading of its body, fails. */
fetchException.spec = "https://fetch.spec.whatwg.org/#dom-global-fetch";
fetchException.steps = "12.3";
export function fetchException(ua: Agent, { reason, abortReason }: StreamFailure): unknown {
  if (reason === "aborted") return ua.deserializeAbortReason(abortReason);
  // 12.3
  return new WebException("TypeError", reason, `Failed to fetch: ${reasons[reason][0]}`).shownAs(
    "Failed to fetch",
  );
}

abortFetchCall.spec = "https://fetch.spec.whatwg.org/#abort-fetch";
export function abortFetchCall(
  _ua: Agent,
  promise: FetchPromise,
  request: Request,
  responseObject: ResponseObject | null,
  error: unknown,
): void {
  promise.reject(error); // 1
  if (request.body !== null) (request.body.readable ?? request.body.stream).cancel(error); // 2: if it is readable
  if (responseObject === null) return; // 3
  const { response } = responseObject; // 4
  response.body?.readable?.error(error); // 5: aborting the controller has errored the model's own stream
}
