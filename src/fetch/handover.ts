import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import type { Bytes } from "../infra/bytes.ts";
import { logCallback, queueCallback } from "./callbacks.ts";
import { type FetchParams, fetchActor } from "./records.ts";
import { currentUrl, isNavigationRequest } from "./request.ts";
import { type Refusal, type Response, unfiltered } from "./response.ts";

function logFailure(ua: Agent, { id, request }: FetchParams, { reason, detail }: Refusal): void {
  const wentWithGroup =
    reason === "terminated" && !request.keepalive && request.client?.fetchGroup.isTerminated;
  ua.emit({
    type: "fetch-failed",
    fetch: id,
    method: request.method,
    url: currentUrl(request),
    reason,
    detail: wentWithGroup ? "its page or worker is gone, and only a keepalive request outlives that" : detail,
  });
}

function logOutcome(ua: Agent, params: FetchParams, response: Response): void {
  if (response.error !== null) {
    logFailure(ua, params, response.error);
    return;
  }
  const { status, headerList: headers, body } = unfiltered(response);
  ua.emit({
    type: "fetch-responded",
    fetch: params.id,
    url: currentUrl(params.request),
    status,
    headers,
    responseType: response.type,
  });
  if (body === null || body.stream.state === "closed") return;
  const hop = params.request.urlList.length;
  body.stream.observe({
    fail({ reason }) {
      if (params.request.urlList.length === hop && params.controller.exchange !== null) {
        logFailure(ua, params, { reason, detail: "" });
      }
    },
  });
}

/** The text keeps full timing info only for a top-level document, but HTML extracts it for frames too. */
fetchResponseHandover.spec = "https://fetch.spec.whatwg.org/#fetch-finale";
export function fetchResponseHandover(ua: Agent, params: FetchParams, response: Response): void {
  const { request, controller, timingInfo, callbacks } = params;
  const { body, headerList: headers, status } = unfiltered(response);
  logOutcome(ua, params, response);
  if (response.error !== null) controller.nextManualRedirectSteps = null;
  if (body === null) ua.dropConnection(controller);
  if (request.client?.isSecureContext)
    timingInfo.serverTimingHeaders = headers.members("server-timing") ?? timingInfo.serverTimingHeaders;
  if (isNavigationRequest(request)) controller.fullTimingInfo = timingInfo;
  const { processResponse } = callbacks;
  if (processResponse) queueCallback(ua, params, "response", status, () => processResponse(response));
  ua.setDoneFlagWhenFinished(params, response);
  if (body === null) ua.processResponseEndOfBody(params, response);
  else body.stream.observe({ end: () => ua.processResponseEndOfBody(params, response) });
  ua.consumeResponseBody(params, response);
}

/** Erratum done-flag-needs-read: a request is done once the network has finished with it, read or not. */
setDoneFlagWhenFinished.spec = "https://fetch.spec.whatwg.org/#done-flag";
export function setDoneFlagWhenFinished(ua: Agent, params: FetchParams, response: Response): void {
  const { body } = unfiltered(response);
  const finish = (): void => ua.setDoneFlag(params);
  if (body === null) finish();
  else body.stream.observe({ end: finish, fail: finish });
}

processResponseEndOfBody.spec = "https://fetch.spec.whatwg.org/#fetch-finale";
export function processResponseEndOfBody(ua: Agent, params: FetchParams, response: Response): void {
  const { request, controller, callbacks, taskDestination } = params;
  const endTime = ua.now;
  const report = (global: Environment): void => ua.reportFetchTiming(params, response, global, endTime);
  controller.reportTimingSteps = report;
  const timedClient =
    request.initiatorType !== null && request.client === taskDestination ? request.client : null;
  const onEnd = callbacks.processResponseEndOfBody;
  if (!onEnd && timedClient === null) return;
  ua.queueFetchTask(taskDestination, fetchActor(request), "response-end-of-body", () => {
    if (onEnd) logCallback(ua, params, "response-end-of-body", null);
    onEnd?.(response);
    // The hop after a manual redirect may have ended by now, and then its own task reports.
    const isSuperseded = (controller.reportTimingSteps ?? report) !== report;
    if (timedClient !== null && !isSuperseded) ua.reportTiming(controller, timedClient);
  });
}

consumeResponseBody.spec = "https://fetch.spec.whatwg.org/#fetch-finale";
export function consumeResponseBody(ua: Agent, params: FetchParams, response: Response): void {
  const consume = params.callbacks.processResponseConsumeBody;
  if (!consume) return;
  const { body } = unfiltered(response);
  if (body === null) {
    queueCallback(ua, params, "consume-body", null, () => consume(response, null));
    return;
  }
  const deliver = (result: Bytes | "failure"): void => {
    logCallback(ua, params, "consume-body", result === "failure" ? result : result.length);
    consume(response, result);
  };
  ua.fullyReadBody(body, {
    destination: params.taskDestination,
    actor: fetchActor(params.request),
    processBody: deliver,
    processBodyError: () => deliver("failure"),
  });
}
