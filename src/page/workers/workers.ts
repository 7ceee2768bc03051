import type { LoadResult } from "../../fetch/elements.ts";
import { credentialsModes } from "../../fetch/request.ts";
import { responseUrl, unfiltered } from "../../fetch/response.ts";
import { getOrCreate } from "../../infra/lists.ts";
import { isHttpUrl, type Url } from "../../infra/url.ts";
import { ChannelEnd, MessagePort } from "../api/messaging.ts";
import { serialize, transferOption } from "../api/structured-clone.ts";
import type { Browser } from "../browser.ts";
import { defineInterface, exposeInterfaces, PlatformObject, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import type { ErrorDetails, Scope } from "../scope.ts";
import { hasJavaScriptType, runClassicScript, scriptFromResponse } from "../scripts/classic.ts";
import { Modules } from "../scripts/modules.ts";
import { type WorkerOptions, WorkerScope } from "./worker-scope.ts";

const workerOptions = idl.dictionary({
  credentials: idl.enumeration(...credentialsModes),
  name: idl.DOMString,
  type: idl.enumeration("classic", "module"),
});
type GivenOptions = ReturnType<typeof workerOptions>;

function withDefaults(given: GivenOptions): WorkerOptions {
  return { name: "", type: "classic", credentials: "same-origin", ...given };
}

/** One worker, from the fetch of its script on. https://html.spec.whatwg.org/multipage/workers.html#run-a-worker */
class WorkerRun {
  readonly options: WorkerOptions;
  readonly #owner: Scope;
  readonly #waiters: ((worker: WorkerScope | null) => void)[] = [];
  /** Null once it has failed or been terminated. */
  #worker: WorkerScope | null | undefined;
  #isRunning = false;

  constructor(owner: Scope, url: Url, options: WorkerOptions) {
    this.options = options;
    this.#owner = owner;
    const request = owner.ua.createElementRequest(owner.environment, url, {
      url: url.href,
      destination: this.#destination,
      initiatorType: "other",
    });
    if (options.type === "module")
      request.credentialsMode = options.credentials as typeof request.credentialsMode;
    owner.ua.fetchWholeResource(request, (result) => owner.afterActivation(() => this.#start(result)));
  }

  get isOver(): boolean {
    return this.#worker === undefined ? this.#owner.isGone : (this.#worker?.isGone ?? true);
  }

  /** `steps` run once the script has, or with null if it could not. */
  whenStarted(steps: (worker: WorkerScope | null) => void): void {
    if (this.#isRunning) steps(this.#worker ?? null);
    else this.#waiters.push(steps);
  }

  terminate(): void {
    if (this.#worker) this.#owner.ua.terminateWorker(this.#worker.environment);
    this.#worker = null;
  }

  get #destination(): "worker" | "sharedworker" {
    return this.options.end === undefined ? "sharedworker" : "worker";
  }

  #start(result: LoadResult): void {
    const { ua, environment, browser } = this.#owner;
    const response = unfiltered(result.response);
    const url = responseUrl(response);
    if (this.#worker === null) return;
    if (!result.ok || url === null) return this.#finish(false);
    if (isHttpUrl(url) && !hasJavaScriptType(result)) {
      ua.warn("script-not-run", `${url.href} does not have a JavaScript MIME type`);
      return this.#finish(false);
    }
    const kind = this.#destination === "worker" ? "dedicated-worker" : "shared-worker";
    const worker = new WorkerScope(
      browser,
      ua.setUpWorkerEnvironment(environment, { kind, name: this.options.name, url, response }),
      this.options,
    );
    this.#worker = worker;
    exposeWorkers(worker);
    worker.queueTask(() =>
      this.options.type === "module" ? this.#runModule(worker, result) : this.#runClassic(worker, result),
    );
  }

  #runClassic(worker: WorkerScope, result: LoadResult): void {
    runClassicScript(worker, scriptFromResponse(result, {}));
    this.#finish(true);
  }

  #runModule(worker: WorkerScope, result: LoadResult): void {
    const modules = Modules.of(worker);
    const crossOrigin = this.options.credentials === "include" ? "use-credentials" : null;
    const options = {
      crossOrigin,
      worker: { client: this.#owner.environment, destination: this.#destination },
    };
    modules.complete(modules.fromResponse(result, "javascript", options), (script) => {
      const isRunnable = script !== null && "record" in script && !worker.isGone;
      if (isRunnable) modules.run(script, (error) => worker.reportException(error));
      this.#finish(isRunnable);
    });
  }

  #finish(started: boolean): void {
    if (!started) this.terminate();
    this.#isRunning = true;
    for (const steps of this.#waiters.splice(0)) steps(this.#worker ?? null);
  }
}

/** https://html.spec.whatwg.org/multipage/workers.html#dedicated-workers-and-the-worker-interface */
export class Worker extends PlatformObject {
  readonly #end: ChannelEnd;
  readonly #run: WorkerRun;
  #terminated = false;

  constructor(scope: Scope, input: string, given: GivenOptions) {
    super(scope);
    const [outside, inside] = ChannelEnd.pair();
    this.#end = outside;
    this.#run = new WorkerRun(scope, scope.requireUrl(input), {
      ...withDefaults(given),
      end: inside,
      onError: (details) => this.#report(details),
    });
    outside.start(scope, this.wrapper);
    this.#run.whenStarted((worker) => {
      if (worker === null) scope.queueTask(() => this.#terminated || this.fire("error"));
      else inside.start(worker, worker.global);
    });
  }

  postMessage(message: unknown, transfer: object[]): void {
    this.#end.post(serialize(message, transfer));
  }

  terminate(): void {
    this.#terminated = true;
    this.#end.close();
    this.#run.terminate();
  }

  #report(details: ErrorDetails): void {
    const shared = { ...details, error: null };
    this.scope.queueTask(
      () =>
        !this.#terminated &&
        this.fire("error", { as: "ErrorEvent", cancelable: true, ...shared }) &&
        this.scope.reportError(shared),
    );
  }
}

const sharedWorkers = new WeakMap<Browser, Map<string, WorkerRun>>();

/** https://html.spec.whatwg.org/multipage/workers.html#shared-workers-and-the-sharedworker-interface */
class SharedWorker extends PlatformObject {
  readonly port: MessagePort;

  constructor(scope: Scope, input: string, given: GivenOptions) {
    super(scope);
    const [url, options] = [scope.requireUrl(input), withDefaults(given)];
    const [outside, inside] = ChannelEnd.pair();
    this.port = new MessagePort(scope, outside);
    const run = findOrRunSharedWorker(scope, url, options);
    const fail = () => scope.queueTask(() => this.fire("error"));
    if (run.options.type !== options.type || run.options.credentials !== options.credentials) fail();
    else
      run.whenStarted((worker) => {
        if (worker === null) return fail();
        scope.ua.addWorkerOwner(worker.environment, scope.environment);
        worker.connect(inside);
      });
  }
}

function findOrRunSharedWorker(scope: Scope, url: Url, options: WorkerOptions): WorkerRun {
  if (!sharedWorkers.has(scope.browser)) sharedWorkers.set(scope.browser, new Map());
  const runs = sharedWorkers.get(scope.browser) as Map<string, WorkerRun>;
  const key = JSON.stringify([scope.storageKey, url.href, options.name]);
  if (runs.get(key)?.isOver) runs.delete(key);
  return getOrCreate(runs, key, () => new WorkerRun(scope, url, options));
}

defineInterface(Worker, {
  name: "Worker",
  inherits: "EventTarget",
  construct: signature(
    [idl.USVString, workerOptions],
    (scope, url, options) => new Worker(scope, url, options),
  ),
  operations: { postMessage: [idl.any, transferOption], terminate: [] },
  handlers: ["message", "messageerror", "error"],
});

const nameOrOptions = idl.optional(
  (value): GivenOptions =>
    idl.isObject(value) || value === null ? workerOptions(value) : { name: idl.DOMString(value) },
  {},
);

defineInterface(SharedWorker, {
  name: "SharedWorker",
  inherits: "EventTarget",
  construct: signature(
    [idl.USVString, nameOrOptions],
    (scope, url, options) => new SharedWorker(scope, url, options),
  ),
  attributes: ["port"],
  handlers: ["error"],
});

export function exposeWorkers(scope: Scope): void {
  exposeInterfaces(scope, Worker, ...(scope.environment.kind === "window" ? [SharedWorker] : []));
}
