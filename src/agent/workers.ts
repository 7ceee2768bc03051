import type { Response } from "../fetch/response.ts";
import { removeItem } from "../infra/lists.ts";
import { isLocalUrl, type Url } from "../infra/url.ts";
import { nestedPolicies } from "../navigables/policy-container.ts";
import type { Agent } from "./agent.ts";
import { createEnvironment, type Environment } from "./environment.ts";

export interface WorkerInit {
  readonly kind: "dedicated-worker" | "shared-worker";
  readonly name: string;
  /** The script's URL after redirects, and the response that it came in. */
  readonly url: Url;
  readonly response: Response;
}

setUpWorkerEnvironment.spec =
  "https://html.spec.whatwg.org/multipage/workers.html#set-up-a-worker-environment-settings-object";
export function setUpWorkerEnvironment(ua: Agent, owner: Environment, init: WorkerInit): Environment {
  const { kind, name, url, response } = init;
  const worker = createEnvironment({
    id: ua.nextId(),
    kind,
    label: name,
    origin: url.scheme === "data" ? ua.newOpaqueOrigin() : owner.origin,
    creationUrl: url,
    parent: owner,
    policyContainer: isLocalUrl(url)
      ? owner.policyContainer
      : nestedPolicies(ua.createPolicyContainerFromResponse(response, url), owner),
    eventLoop: ua.runtime.newEventLoop(),
    timeOrigin: ua.now,
  });
  ua.emit({
    type: "worker-created",
    worker: worker.id,
    owner: owner.id,
    kind,
    name,
    url,
    origin: worker.origin,
  });
  ua.addWorkerOwner(worker, owner);
  if (ua.serviceWorkers !== null)
    ua.setUpServiceWorkerClient(worker, response, isLocalUrl(url) ? owner : null);
  return worker;
}

addWorkerOwner.spec =
  "https://html.spec.whatwg.org/multipage/workers.html#concept-WorkerGlobalScope-owner-set";
export function addWorkerOwner(ua: Agent, worker: Environment, owner: Environment): void {
  if (worker.owners.includes(owner)) return;
  worker.owners.push(owner);
  owner.workers.push(worker);
  ua.updateWorkerLifetime(worker);
}

updateWorkerLifetime.spec = "https://html.spec.whatwg.org/multipage/workers.html#the-worker's-lifetime";
export function updateWorkerLifetime(ua: Agent, worker: Environment): void {
  if (worker.activity === "gone") return;
  if (worker.owners.every((owner) => owner.activity === "gone")) {
    ua.terminateWorker(worker);
    return;
  }
  if (worker.owners.some((owner) => owner.activity === "running")) ua.runtime.thaw(worker);
  else worker.activity = "frozen";
  for (const nested of [...worker.workers]) ua.updateWorkerLifetime(nested);
}

terminateWorker.spec = "https://html.spec.whatwg.org/multipage/workers.html#terminate-a-worker";
export function terminateWorker(ua: Agent, worker: Environment): void {
  if (worker.activity === "gone") return;
  ua.emit({ type: "worker-terminated", worker: worker.id });
  for (const owner of worker.owners.splice(0)) removeItem(owner.workers, worker);
  ua.discardEnvironment(worker);
}

discardEnvironment.spec =
  "https://html.spec.whatwg.org/multipage/webappapis.html#environment-discarding-steps";
export function discardEnvironment(ua: Agent, environment: Environment): void {
  environment.activity = "gone";
  environment.parkedTasks.length = 0;
  if (ua.openStreams.size > 0) ua.closeStreamsOf(environment);
  if (ua.lockManagers.size > 0) ua.terminateLocks(environment);
  ua.terminateFetchGroup(environment.fetchGroup);
  for (const [url, entry] of ua.blobUrls) if (entry.environment === environment) ua.blobUrls.delete(url);
  for (const worker of [...environment.workers]) ua.updateWorkerLifetime(worker);
  if (environment.activeServiceWorker !== null) ua.handleServiceWorkerClientUnload(environment);
  environment.page?.notify({ type: "destroy" });
  environment.page = null;
}
