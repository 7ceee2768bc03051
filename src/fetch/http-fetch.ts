import type { Agent } from "../agent/agent.ts";
import type { Steps } from "../agent/threads.ts";
import type { FetchParams } from "./records.ts";
import { isRedirectStatus, networkError, type Response } from "./response.ts";

httpFetch.spec = "https://fetch.spec.whatwg.org/#concept-http-fetch";
httpFetch.omits = "Service workers.";
export function* httpFetch(ua: Agent, params: FetchParams, makeCorsPreflight: boolean): Steps<Response> {
  const { request } = params;
  if (makeCorsPreflight) {
    const refused = yield* ua.preflightIfNeeded(params);
    if (refused) return networkError(refused);
  }
  const response = yield* ua.httpNetworkOrCacheFetch(params, false);
  if (response.error !== null) return response;
  const corsFailure = request.responseTainting === "cors" ? ua.corsCheck(request, response) : null;
  if (corsFailure) return networkError(corsFailure);
  if (!ua.timingAllowCheck(request, response)) request.timingAllowFailed = true;
  if (request.responseTainting === "opaque") {
    const blocked = ua.crossOriginResourcePolicyCheck(
      request.origin,
      request.policyContainer,
      response,
      false,
    );
    if (blocked) return networkError(blocked);
  }
  return isRedirectStatus(response.status) ? yield* ua.handleRedirectResponse(params, response) : response;
}

handleRedirectResponse.spec = "https://fetch.spec.whatwg.org/#concept-http-fetch";
handleRedirectResponse.omits =
  "The navigation timing allow values list: a redirect count shows only for a same-origin chain.";
export function* handleRedirectResponse(ua: Agent, params: FetchParams, response: Response): Steps<Response> {
  const { request, controller } = params;
  switch (request.redirectMode) {
    case "error":
      return networkError("redirect-mode-error");
    case "follow":
      return yield* ua.httpRedirectFetch(params, response);
    case "manual":
      if (request.mode !== "navigate") return ua.filterResponse(request, response, "opaqueredirect");
      controller.nextManualRedirectSteps = () => ua.followManualRedirect(params, response);
      return response;
  }
}
