import type { LoadResult } from "../../fetch/elements.ts";
import type { Request } from "../../fetch/request.ts";
import { isOkStatus, networkError, unfiltered } from "../../fetch/response.ts";
import { noBytes } from "../../infra/bytes.ts";
import type { Scope } from "../scope.ts";

/** Fetches while the calling script waits. The clock runs, but no task does. Null if `timeout` passed first. */
export function fetchSynchronously(
  { ua, environment, stack }: Scope,
  request: Request,
  timeout = 0,
): LoadResult | null {
  const refused = ua.blockSynchronousRequest(environment);
  if (refused !== null) {
    const [url, bodyLength] = [request.urlList[0], request.body?.length ?? null];
    ua.emit({
      type: "call-refused",
      api: "XMLHttpRequest",
      client: environment.id,
      url,
      body: request.body?.source ?? null,
      bodyLength,
      ...refused,
    });
    return { ok: false, response: networkError(refused), body: noBytes };
  }
  let result: LoadResult | null | undefined;
  const controller = ua.fetch(request, {
    useParallelQueue: true,
    processResponseConsumeBody(response, body) {
      if (result !== undefined) return;
      const ok = body !== "failure" && isOkStatus(unfiltered(response).status);
      result = body === "failure" ? failure() : { ok, response, body: body ?? noBytes };
    },
  });
  const timer = timeout > 0 ? ua.runtime.startTimer(timeout, () => (result ??= null)) : null;
  const aside = environment.activeServiceWorker ? (task: () => void) => stack.setAside(task) : undefined;
  if (!ua.runtime.blockUntil(() => result !== undefined, aside)) {
    ua.warn("sync-fetch-unanswered", request.urlList[0].href);
    result = failure();
  }
  if (timer !== null) timer.fire = null;
  if (controller.reportTimingSteps !== null) ua.reportTiming(controller, environment);
  else ua.terminateFetchController(controller);
  return result ?? null;
}

function failure(): LoadResult {
  return { ok: false, response: networkError("body-broken"), body: noBytes };
}
