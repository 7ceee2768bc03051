import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import { assertSpec } from "../agent/errors.ts";
import { abortError } from "./abort-signal.ts";
import { controllerLifeCycle, type FetchController, type FetchParams } from "./records.ts";
import { networkError, type Response } from "./response.ts";
import type { TimingInfo } from "./timing-info.ts";

abortFetchController.spec = "https://fetch.spec.whatwg.org/#fetch-controller-abort";
abortFetchController.omits = "The reason is passed as it is, not serialized.";
export function abortFetchController(ua: Agent, controller: FetchController, reason?: unknown): void {
  if (controller.state === "aborted") return;
  controller.serializedAbortReason = reason === undefined ? abortError() : reason;
  ua.transition(controllerLifeCycle, controller, "abort");
  ua.cancelTransfer(controller);
}

terminateFetchController.spec = "https://fetch.spec.whatwg.org/#fetch-controller-terminate";
export function terminateFetchController(ua: Agent, controller: FetchController): void {
  if (controller.state !== "ongoing") return;
  ua.transition(controllerLifeCycle, controller, "terminate");
  ua.cancelTransfer(controller);
}

appropriateNetworkError.spec = "https://fetch.spec.whatwg.org/#appropriate-network-error";
export function appropriateNetworkError(_ua: Agent, { controller }: FetchParams): Response {
  return networkError(controller.state === "aborted" ? "aborted" : "terminated");
}

suspendFetch.spec = "https://fetch.spec.whatwg.org/#concept-fetch-suspend";
export function suspendFetch(_ua: Agent, controller: FetchController): void {
  controller.isSuspended = true;
  controller.exchange?.suspend();
}

resumeFetch.spec = "https://fetch.spec.whatwg.org/#concept-fetch-resume";
export function resumeFetch(_ua: Agent, controller: FetchController): void {
  controller.isSuspended = false;
  controller.exchange?.resume();
}

/** The text does not guard against a second report. Here the first one uses the steps up. */
reportTiming.spec = "https://fetch.spec.whatwg.org/#finalize-and-report-timing";
export function reportTiming(_ua: Agent, controller: FetchController, global: Environment): void {
  const steps = controller.reportTimingSteps;
  assertSpec(
    steps,
    "Timing can be reported once, after the body has ended",
    "https://fetch.spec.whatwg.org/#finalize-and-report-timing",
  );
  controller.reportTimingSteps = null;
  steps(global);
}

extractFullTimingInfo.spec = "https://fetch.spec.whatwg.org/#extract-full-timing-info";
export function extractFullTimingInfo(_ua: Agent, { fullTimingInfo }: FetchController): TimingInfo {
  assertSpec(
    fullTimingInfo,
    "Only a navigation that has a response has full timing info",
    "https://fetch.spec.whatwg.org/#extract-full-timing-info",
  );
  return fullTimingInfo;
}

processNextManualRedirect.spec =
  "https://fetch.spec.whatwg.org/#fetch-controller-process-the-next-manual-redirect";
export function processNextManualRedirect(_ua: Agent, controller: FetchController): void {
  const steps = controller.nextManualRedirectSteps;
  assertSpec(
    steps,
    "There is no redirect waiting to be followed",
    "https://fetch.spec.whatwg.org/#fetch-controller-process-the-next-manual-redirect",
  );
  controller.nextManualRedirectSteps = null;
  steps();
}
