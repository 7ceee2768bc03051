// What Handle Fetch and HTTP fetch both need.
import type { Agent } from "../agent/agent.ts";
import type { FetchController } from "../fetch/records.ts";
import { currentUrl, type Request } from "../fetch/request.ts";
import type { Refusal } from "../fetch/response.ts";

/** Whether its response makes a new client. A report is treated as its client's subresource, as browsers do. */
export function isNonSubresourceRequest({ reservedClient, destination, isPreload }: Request): boolean {
  return (
    reservedClient !== null || (!isPreload && (destination === "worker" || destination === "sharedworker"))
  );
}

export function logNotHandled(ua: Agent, request: Request, why: Refusal): void {
  ua.emit({ type: "fetch-not-handled", fetch: request.fetch, url: currentUrl(request), ...why });
}

export function whenCanceled(controller: FetchController, steps: () => void): void {
  if (controller.state !== "ongoing") steps();
  else controller.changed.onNextFire(() => whenCanceled(controller, steps));
}
