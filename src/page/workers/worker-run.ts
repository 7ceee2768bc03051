import type { LoadResult } from "../../fetch/elements.ts";
import { responseUrl, unfiltered } from "../../fetch/response.ts";
import { isHttpUrl, type Url } from "../../infra/url.ts";
import type { Scope } from "../scope.ts";
import { hasJavaScriptType, runClassicScript, scriptFromResponse } from "../scripts/classic.ts";
import { Modules } from "../scripts/modules.ts";
import { type WorkerOptions, WorkerScope } from "./worker-scope.ts";

/** One worker, from the fetch of its script on. https://html.spec.whatwg.org/multipage/workers.html#run-a-worker */
export class WorkerRun {
  readonly options: WorkerOptions;
  readonly #owner: Scope;
  readonly #setUp: (worker: Scope) => void;
  readonly #waiters: ((worker: WorkerScope | null) => void)[] = [];
  /** Null once it has failed or been terminated. */
  #worker: WorkerScope | null | undefined;
  #isRunning = false;

  constructor(owner: Scope, url: Url, options: WorkerOptions, setUp: (worker: Scope) => void) {
    this.options = options;
    this.#setUp = setUp;
    this.#owner = owner;
    const request = owner.ua.createElementRequest(owner.environment, url, {
      url: url.href,
      destination: this.#destination,
      // A shared worker belongs to no one page.
      initiatorType:
        this.#destination === "sharedworker" ? null : options.type === "module" ? "script" : "other",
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
    if (isHttpUrl(url) && !hasJavaScriptType(ua, result)) {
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
    this.#setUp(worker);
    worker.queueTask(() =>
      this.options.type === "module" ? this.#runModule(worker, result) : this.#runClassic(worker, result),
    );
  }

  #runClassic(worker: WorkerScope, result: LoadResult): void {
    runClassicScript(worker, scriptFromResponse(worker.ua, result, {}));
    this.#finish(true);
  }

  #runModule(worker: WorkerScope, result: LoadResult): void {
    const modules = Modules.of(worker);
    const crossOrigin = this.options.credentials === "include" ? "use-credentials" : null;
    const options = {
      crossOrigin,
      worker: {
        client: this.#owner.environment,
        destination: this.#destination,
        omitsCredentials: this.options.credentials === "omit",
      },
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
