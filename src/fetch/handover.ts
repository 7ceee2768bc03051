import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import { present } from "../agent/errors.ts";
import type { ReasonCode } from "../agent/reasons.ts";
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

function logOutcome(ua: Agent, fetchParams: FetchParams, response: Response): void {
  if (response.error !== null) {
    logFailure(ua, fetchParams, response.error);
    return;
  }
  const { status, headerList: headers, body } = unfiltered(response);
  ua.emit({
    type: "fetch-responded",
    fetch: fetchParams.id,
    url: currentUrl(fetchParams.request),
    status,
    headers,
    responseType: response.type,
  });
  if (body === null || body.stream.state === "closed") return;
  const hop = fetchParams.request.urlList.length;
  body.stream.observe({
    fail({ reason }) {
      if (
        fetchParams.request.urlList.length === hop &&
        (fetchParams.controller.exchange !== null || fetchParams.controller.workerStream === body.stream)
      ) {
        logFailure(ua, fetchParams, { reason, detail: "" });
      }
    },
  });
}

fetchResponseHandover.spec = "https://fetch.spec.whatwg.org/#fetch-finale";
export function fetchResponseHandover(ua: Agent, fetchParams: FetchParams, response: Response): void {
  const { request, controller, processResponse } = fetchParams;
  const { body, headerList, status } = unfiltered(response);
  // Ours: nobody will follow a redirect that has failed, or read a body that is not there.
  logOutcome(ua, fetchParams, response);
  if (response.error !== null) controller.nextManualRedirectSteps = null;
  if (body === null) ua.dropConnection(controller);
  const { timingInfo } = fetchParams; // 1
  // 2
  if (response.error === null && request.client?.isSecureContext)
    timingInfo.serverTimingHeaders = ua.getDecodeAndSplit("Server-Timing", headerList) ?? [];
  // 3 erratum: HTML extracts it for frames too, so every navigation keeps it
  if (isNavigationRequest(request)) controller.fullTimingInfo = timingInfo;
  const processResponseEndOfBody = (): void => ua.processResponseEndOfBody(fetchParams, response); // 4
  // 5
  if (processResponse) queueCallback(ua, fetchParams, "response", status, () => processResponse(response));
  const internalResponse = unfiltered(response); // 6
  // 7 left out: WebDriver BiDi
  ua.setDoneFlagWhenFinished(fetchParams, response); // 4.3.1: the erratum moves it here, out of the task
  if (internalResponse.body === null) {
    processResponseEndOfBody(); // 8
  } else {
    // 9, 9.1-9.4: a stream has any number of observers, so one of them stands for the transform stream
    internalResponse.body.stream.observe({
      end: processResponseEndOfBody,
      fail: ({ reason }) => ua.reportBrokenBody(fetchParams, response, reason), // Ours
    });
  }
  ua.consumeResponseBody(fetchParams, response); // 10
  ua.noteResponseForBfcache(request, response); // Ours
}

processResponseEndOfBody.spec = "https://fetch.spec.whatwg.org/#fetch-finale";
processResponseEndOfBody.steps = "4.1-4.4";
export function processResponseEndOfBody(ua: Agent, fetchParams: FetchParams, response: Response): void {
  const { request, controller, taskDestination } = fetchParams;
  const unsafeEndTime = ua.now; // 4.1
  // 4.2
  controller.reportTimingSteps = (global: Environment): void =>
    ua.reportFetchTiming(fetchParams, response, global, unsafeEndTime);
  const { reportTimingSteps } = controller; // Ours
  const timedClient =
    request.initiatorType !== null && request.client === taskDestination ? request.client : null;
  // Ours: a task that would do nothing is not queued.
  if (!fetchParams.processResponseEndOfBody && timedClient === null) return;
  // 4.3
  const processResponseEndOfBodyTask = (): void => {
    // 4.3.2
    if (fetchParams.processResponseEndOfBody) {
      logCallback(ua, fetchParams, "response-end-of-body", null);
      fetchParams.processResponseEndOfBody(response);
    }
    // Ours: the hop after a manual redirect may have ended by now, and then its own task reports.
    if ((controller.reportTimingSteps ?? reportTimingSteps) !== reportTimingSteps) return;
    if (timedClient !== null) ua.reportTiming(controller, present(request.client)); // 4.3.3
  };
  const actor = fetchActor(request);
  ua.queueFetchTask(processResponseEndOfBodyTask, taskDestination, actor, "response-end-of-body"); // 4.4
}

/** Fetch times only a body that comes to its end. Resource Timing wants an entry for one that the network broke off too. */
reportBrokenBody.spec =
  "https://w3c.github.io/resource-timing/#resources-included-in-the-performanceresourcetiming-interface";
export function reportBrokenBody(
  ua: Agent,
  fetchParams: FetchParams,
  response: Response,
  reason: ReasonCode,
): void {
  const { request, taskDestination } = fetchParams;
  const { client, initiatorType } = request;
  if (initiatorType === null || client === null || client !== taskDestination) return;
  if (reason !== "body-broken" && reason !== "body-decoding" && reason !== "offline") return;
  const { now } = ua;
  const report = (): void => ua.reportFetchTiming(fetchParams, response, client, now);
  ua.queueFetchTask(report, client, fetchActor(request), "timing");
}

setDoneFlagWhenFinished.spec = "https://fetch.spec.whatwg.org/#fetch-finale";
setDoneFlagWhenFinished.steps = "4.3.1";
export function setDoneFlagWhenFinished(ua: Agent, fetchParams: FetchParams, response: Response): void {
  const { body } = unfiltered(response);
  // 4.3.1 erratum: done-flag-needs-read. A request is done once the network has finished with it, read or not
  const finish = (): void => ua.setDoneFlag(fetchParams);
  if (body === null) finish();
  else body.stream.observe({ end: finish, fail: finish });
}

consumeResponseBody.spec = "https://fetch.spec.whatwg.org/#fetch-finale";
consumeResponseBody.steps = "10";
export function consumeResponseBody(ua: Agent, fetchParams: FetchParams, response: Response): void {
  const { request, taskDestination } = fetchParams;
  if (!fetchParams.processResponseConsumeBody) return; // 10
  // 10.1
  const processBody = (nullOrBytes: Bytes | null): void => {
    logCallback(ua, fetchParams, "consume-body", nullOrBytes?.length ?? null);
    fetchParams.processResponseConsumeBody?.(response, nullOrBytes);
  };
  // 10.2
  const processBodyError = (): void => {
    logCallback(ua, fetchParams, "consume-body", "failure");
    fetchParams.processResponseConsumeBody?.(response, "failure");
  };
  const internalResponse = unfiltered(response);
  const actor = fetchActor(request);
  if (internalResponse.body === null)
    ua.queueFetchTask(() => processBody(null), taskDestination, actor, "consume-body"); // 10.3
  else
    ua.fullyReadBody(internalResponse.body, {
      processBody,
      processBodyError,
      destination: taskDestination,
      actor,
    }); // 10.4
}
