// A service worker that a scenario declares. It has a real script, so that a browser can run it too, but the model
// knows that script by its text and acts it out with no realm.
import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import { present, WebException } from "../agent/errors.ts";
import type { Settlers } from "../agent/host.ts";
import type { ResponseObject } from "../fetch/api/objects.ts";
import { type Refusal, type Response, refusal } from "../fetch/response.ts";
import { utf8Decode } from "../infra/bytes.ts";
import { type DeclaredWorker, declarationOf, PRECACHE } from "./declared-script.ts";
import { queueTask } from "./environments.ts";
import type { ExtendableEvent, FetchEventRecord, WorkerProgram } from "./program.ts";
import type { ServiceWorker } from "./records.ts";

type Answer = (response: Response | Refusal) => void;

function describe(error: unknown): string {
  return error instanceof WebException ? `${error.name}: ${error.shown}` : String(error);
}

class DeclaredProgram implements WorkerProgram {
  readonly #ua: Agent;
  readonly #worker: ServiceWorker;
  readonly #self: Environment;
  readonly #declared: DeclaredWorker;

  constructor(ua: Agent, worker: ServiceWorker, self: Environment, declared: DeclaredWorker) {
    this.#ua = ua;
    this.#worker = worker;
    this.#self = self;
    this.#declared = declared;
  }

  runScript(): null {
    return null;
  }

  listensFor(type: string): boolean {
    return type === "fetch" && this.#declared.fetch !== undefined;
  }

  dispatch(event: ExtendableEvent): void {
    const [ua, worker, self] = [this.#ua, this.#worker, this.#self];
    const { skipWaiting, precache, preload, claim } = this.#declared;
    if (event.type === "fetch") this.#handleFetch(event);
    else if (event.type === "install") {
      if (skipWaiting) ua.skipWaiting(worker, { resolve() {}, reject() {} });
      if (precache) this.#precache(precache, this.#waitUntil(event));
    } else if (event.type === "activate") {
      if (preload) ua.enableNavigationPreload(self, worker.registration, this.#waitUntil(event));
      if (claim) ua.claimClients(worker, this.#waitUntil(event));
    }
  }

  #waitUntil(event: ExtendableEvent): { resolve(): void; reject(error: unknown): void } {
    const settle = this.#ua.addLifetimePromise(event);
    let isPending = true;
    const once = (rejection: string | null): void => {
      if (isPending) settle(rejection);
      isPending = false;
    };
    return { resolve: () => once(null), reject: (error) => once(describe(error)) };
  }

  #precache(urls: readonly string[], promise: Settlers<undefined>): void {
    try {
      this.#ua.cacheAddAll(this.#self, this.#ua.cacheStorageOpen(this.#self, PRECACHE), urls, promise);
    } catch (error) {
      if (!(error instanceof WebException)) throw error;
      promise.reject(error);
    }
  }

  #handleFetch(event: FetchEventRecord): void {
    const ua = this.#ua;
    const { fetch, path = "/", status = 200, headers = {}, body = null } = this.#declared;
    if (fetch === "fall-through" || !event.request.urlList[0].path.startsWith(path)) return;
    const responder = ua.respondWith(event);
    const answer: Answer = (response) => {
      responder.answer(response);
      responder.release();
    };
    if (fetch === "pass-through") this.#passThrough(event, answer);
    else if (fetch === "cache-first") this.#cacheFirst(event, answer);
    else if (fetch === "fail") answer(ua.responseError().response);
    else if (fetch === "answer") {
      const init = { status, statusText: "", headers: Object.entries(headers) };
      answer(ua.constructResponse(body === null ? null : { kind: "string", text: body }, init).response);
    }
  }

  #cacheFirst(event: FetchEventRecord, answer: Answer): void {
    const requestObject = this.#ua.createRequestObject(event.request, "immutable", event.signal);
    this.#ua.cacheStorageMatch(
      this.#self,
      requestObject,
      {},
      {
        resolve: (found) => (found ? answer(found.response) : this.#passThrough(event, answer)),
        reject: (error) => answer(refusal("worker-rejected", describe(error))),
      },
    );
  }

  #passThrough(event: FetchEventRecord, answer: Answer): void {
    const [ua, self] = [this.#ua, this.#self];
    let isPending = true;
    const settle: Answer = (response) => {
      if (isPending) answer(response);
      isPending = false;
    };
    const promise = {
      resolve: ({ response }: ResponseObject) => settle(response),
      reject: (error: unknown) => settle(refusal("worker-rejected", describe(error))),
    };
    const fetchAgain = (): unknown =>
      ua.fetchMethod(self, ua.createRequestObject(event.request, "immutable", event.signal), {}, promise);
    event.preloadResponse.upon(
      (preloaded) => queueTask(ua, self, () => (preloaded ? settle(preloaded) : fetchAgain())),
      (error) => queueTask(ua, self, () => promise.reject(error)),
    );
  }
}

/** Null unless the worker's script is that of a declaration, or is empty. */
export function declaredProgram(ua: Agent, worker: ServiceWorker, self: Environment): WorkerProgram | null {
  const script = utf8Decode(present(worker.scriptResourceMap.get(worker.scriptUrl.href)).body);
  const declared = script.trim() === "" ? {} : declarationOf(script);
  return declared && new DeclaredProgram(ua, worker, self, declared);
}
