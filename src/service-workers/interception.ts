// What Handle Fetch and HTTP fetch both need.
import type { Agent } from "../agent/agent.ts";
import type { FetchController } from "../fetch/records.ts";
import { currentUrl, type Request } from "../fetch/request.ts";
import type { Refusal } from "../fetch/response.ts";

/** Whether its response makes a new client. As in browsers, a report and a module worker's import do not. */
export function isNonSubresourceRequest({ reservedClient, destination, mode }: Request): boolean {
  return (
    reservedClient !== null ||
    (mode === "same-origin" && (destination === "worker" || destination === "sharedworker"))
  );
}

export function logNotHandled(ua: Agent, request: Request, why: Refusal): void {
  ua.emit({ type: "fetch-not-handled", fetch: request.fetch, url: currentUrl(request), ...why });
}

export function whenCanceled(controller: FetchController, steps: () => void): void {
  if (controller.state !== "ongoing") steps();
  else controller.changed.onNextFire(() => whenCanceled(controller, steps));
}
