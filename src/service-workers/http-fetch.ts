// HTTP fetch's side of a service worker.
import type { Agent } from "../agent/agent.ts";
import type { Steps } from "../agent/threads.ts";
import { type FetchParams, isCanceled } from "../fetch/records.ts";
import { currentUrl, type Request } from "../fetch/request.ts";
import { networkError, type Refusal, type Response, refusal, unfiltered } from "../fetch/response.ts";
import { isNonSubresourceRequest, logNotHandled, whenCanceled } from "./interception.ts";

function logBypass(ua: Agent, request: Request): void {
  const { client, source, redirectCount } = request;
  if (!client?.activeServiceWorker || source === "navigation" || source === "revalidation") return;
  const what = redirectCount > 0 ? "a hop after the network's redirect" : `a ${source} request`;
  logNotHandled(ua, request, refusal("worker-bypassed", what));
}

/** Gives null if the request is to go on to the network. */
askServiceWorker.spec = "https://fetch.spec.whatwg.org/#concept-http-fetch";
askServiceWorker.steps = "3";
export function* askServiceWorker(ua: Agent, fetchParams: FetchParams): Steps<Response | null> {
  const { request, controller, timingInfo } = fetchParams;
  // Ours: Service Workers has this look-up for Fetch to call, which Fetch does not do yet.
  const race = request.client?.kind === "service-worker" ? ua.lookupRaceResponse(request) : null;
  if (race !== null) {
    const why = refusal("worker-routed", "it shares the response of the race");
    ua.emit({
      type: "explanation",
      what: "memory-used",
      fetch: request.fetch,
      url: currentUrl(request),
      ...why,
    });
    return yield* ua.awaitRaceResponse(race);
  }
  if (request.passedOn !== null) request.urlList.unshift(...request.passedOn.earlierUrls); // Ours
  if (request.serviceWorkersMode !== "all") logBypass(ua, request); // Ours
  if (request.serviceWorkersMode !== "all") return null; // 3
  if (isNonSubresourceRequest(request)) ua.reserveServiceWorkerClient(request); // Ours
  const requestForServiceWorker = ua.cloneRequest(request); // 3.1
  // 3.2 left out: the model's streams hold only bytes, and serve any number of readers
  const serviceWorkerStartTime = ua.now; // 3.3
  const fetchResponse = yield* ua.handleFetch(requestForServiceWorker, controller); // 3.4
  // Ours: the body is the fetch's from now on, and ends with it.
  const stream = fetchResponse && unfiltered(fetchResponse).body?.stream;
  if (stream) {
    controller.workerStream = stream;
    stream.onCancel = (reason) => ua.abortFetchController(controller, reason);
    whenCanceled(controller, () =>
      stream.fail({
        reason: controller.state === "aborted" ? "aborted" : "terminated",
        abortReason: controller.serializedAbortReason,
      }),
    );
  }
  if (isCanceled(fetchParams)) return ua.appropriateNetworkError(fetchParams);
  timingInfo.serviceWorkerTimingInfo = controller.routing; // 3.5.3, 3.6: the controller has it in either case
  // Ours: Resource Timing has this time for a request that falls through too.
  if (fetchResponse === null && (request.resultingClient?.environment ?? request.client)?.activeServiceWorker)
    timingInfo.finalServiceWorkerStartTime = serviceWorkerStartTime;
  if (fetchResponse === null) return null; // 3.5
  const response = fetchResponse; // 3.5.1
  timingInfo.finalServiceWorkerStartTime = serviceWorkerStartTime; // 3.5.2
  timingInfo.finalNetworkResponseStartTime = ua.now; // Ours
  // 3.5.4 left out: the worker reads the same stream
  // 3.5.5: HTTP fetch takes it from the result
  // 3.5.6 left out: WebDriver BiDi
  // 3.5.7
  const refused = response.error ?? ua.checkServiceWorkerResponse(request, response);
  if (refused) return networkError(refused);
  return response;
}

checkServiceWorkerResponse.spec = "https://fetch.spec.whatwg.org/#concept-http-fetch";
checkServiceWorkerResponse.steps = "3.5.7";
export function checkServiceWorkerResponse(_ua: Agent, request: Request, response: Response): Refusal | null {
  const { mode, redirectMode } = request;
  const { type } = response;
  // 3.5.7
  if ((mode === "same-origin" && type === "cors") || (mode !== "no-cors" && type === "opaque"))
    return refusal("worker-response-type", `it is ${type}, and the request's mode is ${mode}`);
  if (redirectMode !== "manual" && type === "opaqueredirect")
    return refusal(
      "worker-response-type",
      `it is ${type}, and the request's redirect mode is ${redirectMode}`,
    );
  if (redirectMode !== "follow" && response.urlList.length > 1) return refusal("worker-response-redirected");
  return null;
}
