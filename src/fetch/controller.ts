import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import { assertSpec } from "../agent/errors.ts";
import { abortError } from "./abort-signal.ts";
import { controllerLifeCycle, type FetchController, type FetchParams, isCanceled } from "./records.ts";
import { networkError, type Response } from "./response.ts";
import type { TimingInfo } from "./timing-info.ts";

abortFetchController.spec = "https://fetch.spec.whatwg.org/#fetch-controller-abort";
export function abortFetchController(ua: Agent, controller: FetchController, error?: unknown): void {
  // Ours: the first reason stands.
  if (controller.state === "aborted") return;
  ua.transition(controllerLifeCycle, controller, "abort"); // 1
  if (error === undefined) error = abortError(); // 2-3
  // 4 left out: the model has no realms, and a reason goes back only to the one that gave it
  controller.serializedAbortReason = error; // 5
  // Ours: the steps that wait for a fetch to be canceled run now.
  ua.cancelTransfer(controller);
}

deserializeAbortReason.spec = "https://fetch.spec.whatwg.org/#deserialize-a-serialized-abort-reason";
export function deserializeAbortReason(_ua: Agent, abortReason: unknown): unknown {
  const fallbackError = abortError(); // 1
  let deserializedError: unknown = fallbackError; // 2
  if (abortReason !== undefined) deserializedError = abortReason; // 3: it was kept as it was given
  return deserializedError; // 4
}

terminateFetchController.spec = "https://fetch.spec.whatwg.org/#fetch-controller-terminate";
export function terminateFetchController(ua: Agent, controller: FetchController): void {
  // Ours: a fetch that was aborted stays so.
  if (controller.state !== "ongoing") return;
  ua.transition(controllerLifeCycle, controller, "terminate");
  ua.cancelTransfer(controller);
}

appropriateNetworkError.spec = "https://fetch.spec.whatwg.org/#appropriate-network-error";
export function appropriateNetworkError(_ua: Agent, fetchParams: FetchParams): Response {
  // 1
  assertSpec(
    isCanceled(fetchParams),
    "Only a fetch that was canceled has an appropriate network error",
    "https://fetch.spec.whatwg.org/#appropriate-network-error",
  );
  return networkError(fetchParams.controller.state === "aborted" ? "aborted" : "terminated"); // 2
}

suspendFetch.spec = "https://fetch.spec.whatwg.org/#fetching";
export function suspendFetch(_ua: Agent, controller: FetchController): void {
  controller.isSuspended = true;
  controller.exchange?.suspend();
}

resumeFetch.spec = "https://fetch.spec.whatwg.org/#fetching";
export function resumeFetch(_ua: Agent, controller: FetchController): void {
  controller.isSuspended = false;
  controller.exchange?.resume();
}

reportTiming.spec = "https://fetch.spec.whatwg.org/#finalize-and-report-timing";
export function reportTiming(_ua: Agent, controller: FetchController, global: Environment): void {
  // 1
  assertSpec(
    controller.reportTimingSteps !== null,
    "Timing can be reported once, after the body has ended",
    "https://fetch.spec.whatwg.org/#finalize-and-report-timing",
  );
  // 2 erratum: the text does not guard against a second report, so the first uses the steps up
  const steps = controller.reportTimingSteps;
  controller.reportTimingSteps = null;
  steps(global);
}

extractFullTimingInfo.spec = "https://fetch.spec.whatwg.org/#extract-full-timing-info";
export function extractFullTimingInfo(_ua: Agent, controller: FetchController): TimingInfo {
  // 1
  assertSpec(
    controller.fullTimingInfo,
    "Only a navigation that has a response has full timing info",
    "https://fetch.spec.whatwg.org/#extract-full-timing-info",
  );
  return controller.fullTimingInfo; // 2
}

processNextManualRedirect.spec =
  "https://fetch.spec.whatwg.org/#fetch-controller-process-the-next-manual-redirect";
export function processNextManualRedirect(_ua: Agent, controller: FetchController): void {
  // 1
  assertSpec(
    controller.nextManualRedirectSteps !== null,
    "There is no redirect waiting to be followed",
    "https://fetch.spec.whatwg.org/#fetch-controller-process-the-next-manual-redirect",
  );
  controller.nextManualRedirectSteps(); // 2
  // Ours: a redirect is followed once. The next hop's response comes later, in parallel.
  controller.nextManualRedirectSteps = null;
}
