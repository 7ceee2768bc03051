/** A script element between being prepared and being executed. */
export class PendingScript {
  execute: (() => void) | null = null;
  onReady: (() => void) | null = null;

  markReady(execute: () => void): void {
    this.execute = execute;
    this.onReady?.();
  }
}

interface QueueClient {
  delayLoad(): () => void;
  queueTask(steps: () => void): void;
}

/** The order in which a document's scripts run. https://html.spec.whatwg.org/multipage/scripting.html#script-processing-model */
export class ScriptQueues {
  readonly #client: QueueClient;
  readonly #inOrder: { script: PendingScript; release: () => void }[] = [];
  readonly #deferred: PendingScript[] = [];
  #waiting: (() => void)[] = [];
  #blockers = 0;
  #suspended: (() => void)[] | null = null;

  constructor(client: QueueClient) {
    this.#client = client;
  }

  /** Whether something, such as a style sheet, holds back the parser's scripts. */
  get mustWait(): boolean {
    return this.#blockers > 0;
  }

  /** Holds back the parser's scripts until the function that it gives is called. */
  block(): () => void {
    let held = true;
    this.#blockers++;
    return () => {
      if (held && --this.#blockers === 0)
        for (const resume of this.#waiting.splice(0)) this.#client.queueTask(resume);
      held = false;
    };
  }

  /** Holds back every script, as `prerender_until_script` does, until the function that it gives is called. */
  suspend(): () => void {
    const [suspended, unblock] = [[] as (() => void)[], this.block()];
    this.#suspended = suspended;
    return () => {
      this.#suspended = null;
      unblock();
      for (const steps of suspended) this.#client.queueTask(steps);
    };
  }

  /** Calls `run` in a later task, once the script is ready and nothing holds it back. */
  whenRunnable(script: PendingScript, run: (execute: () => void) => void): void {
    const attempt = () => {
      if (script.execute === null) script.onReady = attempt;
      else if (this.mustWait) this.#waiting.push(attempt);
      else run(script.execute);
    };
    if (script.execute === null) script.onReady = attempt;
    else this.#client.queueTask(attempt);
  }

  runSoon(script: PendingScript): void {
    const release = this.#client.delayLoad();
    this.#onReady(script, () => {
      script.execute?.();
      release();
    });
  }

  runInOrder(script: PendingScript): void {
    this.#inOrder.push({ script, release: this.#client.delayLoad() });
    this.#onReady(script, () => {
      while (this.#inOrder[0]?.script.execute) {
        const first = this.#inOrder.shift();
        first?.script.execute?.();
        first?.release();
      }
    });
  }

  defer(script: PendingScript): void {
    this.#deferred.push(script);
  }

  runDeferred(done: () => void): void {
    const script = this.#deferred.shift();
    if (script === undefined) return done();
    this.whenRunnable(script, (execute) => {
      execute();
      this.runDeferred(done);
    });
  }

  dropDeferred(): void {
    this.#deferred.length = 0;
  }

  #onReady(script: PendingScript, steps: () => void): void {
    script.onReady = () => (this.#suspended === null ? steps() : this.#suspended.push(steps));
  }
}
