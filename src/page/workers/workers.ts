import { getOrCreate } from "../../infra/lists.ts";
import type { Url } from "../../infra/url.ts";
import { ChannelEnd, MessagePort } from "../api/messaging.ts";
import { serialize, transferOption } from "../api/structured-clone.ts";
import type { Browser } from "../browser.ts";
import { defineInterface, exposeInterfaces, PlatformObject, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import type { ErrorDetails, Scope } from "../scope.ts";
import { WorkerRun } from "./worker-run.ts";
import type { WorkerOptions } from "./worker-scope.ts";

type GivenOptions = Partial<WorkerOptions>;

/** The agent's patches decide what this dictionary takes, so it is converted once the scope is known. */
function workerOptions({ ua }: Scope, value: unknown): GivenOptions {
  return idl.dictionary("WorkerOptions", {
    credentials: idl.enumeration("RequestCredentials", ...ua.enumerations.RequestCredentials),
    name: idl.DOMString,
    type: idl.enumeration("WorkerType", "classic", "module"),
  })(value);
}

function withDefaults(given: GivenOptions): WorkerOptions {
  return { name: "", type: "classic", credentials: "same-origin", ...given };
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
    this.#run = new WorkerRun(
      scope,
      scope.requireUrl(input),
      {
        ...withDefaults(given),
        end: inside,
        onError: (details, shown) => this.#report(details, shown),
      },
      exposeWorkers,
    );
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

  #report(details: ErrorDetails, shown: ErrorDetails): void {
    const shared = { ...shown, error: null };
    this.scope.queueTask(
      () =>
        !this.#terminated &&
        this.fire("error", { as: "ErrorEvent", cancelable: true, ...shared }) &&
        this.scope.reportError(details, shared),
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
  return getOrCreate(runs, key, () => new WorkerRun(scope, url, options, exposeWorkers));
}

defineInterface(Worker, {
  name: "Worker",
  inherits: "EventTarget",
  construct: signature(
    [idl.USVString, idl.optional(idl.any)],
    (scope, url, options) => new Worker(scope, url, workerOptions(scope, options)),
  ),
  operations: { postMessage: [idl.any, transferOption], terminate: [] },
  handlers: ["message", "messageerror", "error"],
});

function nameOrOptions(scope: Scope, value: unknown): GivenOptions {
  const isName = !idl.isObject(value) && value !== null && value !== undefined;
  return isName ? { name: idl.DOMString(value) } : workerOptions(scope, value);
}

defineInterface(SharedWorker, {
  name: "SharedWorker",
  inherits: "EventTarget",
  construct: signature(
    [idl.USVString, idl.optional(idl.any)],
    (scope, url, options) => new SharedWorker(scope, url, nameOrOptions(scope, options)),
  ),
  attributes: ["port"],
  handlers: ["error"],
});

export function exposeWorkers(scope: Scope): void {
  exposeInterfaces(scope, Worker, ...(scope.environment.kind === "window" ? [SharedWorker] : []));
}
