import { nextTurn } from "../network/handlers/real-time.ts";
import { BadInput } from "../scenario/bad-input.ts";

/** A promise that knows whether anyone has waited for it. `await` calls the `then` of a subclass. */
class WatchedPromise<Value> extends Promise<Value> {
  static override readonly [Symbol.species] = Promise;
  isAwaited = false;

  // oxlint-disable-next-line unicorn/no-thenable
  override then<Fulfilled = Value, Rejected = never>(
    onFulfilled?: ((value: Value) => Fulfilled | PromiseLike<Fulfilled>) | null,
    onRejected?: ((reason: unknown) => Rejected | PromiseLike<Rejected>) | null,
  ): Promise<Fulfilled | Rejected> {
    this.isAwaited = true;
    return super.then(onFulfilled, onRejected);
  }
}

/** After a wait, an error's own stack no longer has the line of the test. */
function blameCaller(error: unknown, caller: Error): unknown {
  if (!(error instanceof Error)) return error;
  const frames = caller.stack?.slice(caller.stack.indexOf("\n    at ")) ?? "";
  return Object.assign(error, { stack: `${error.name}: ${error.message}${frames}` });
}

/** Holds the calls of a browser whose routes have handlers to one at a time, each awaited. */
export class Turns {
  #latest: { promise: WatchedPromise<unknown>; forgotten: BadInput; isRunning: boolean } | undefined;

  /** Throws if the latest call was not awaited. */
  requireAwaited(): void {
    const latest = this.#latest;
    if (!latest || latest.promise.isAwaited) return;
    // The error that is thrown here says all that its rejection could.
    latest.promise.catch(() => {});
    throw latest.forgotten;
  }

  /** Throws unless the latest call has been awaited to its end. */
  requireIdle(): void {
    this.requireAwaited();
    if (this.#latest?.isRunning)
      throw new BadInput(
        "this browser is still carrying out a step; await each call before you make the next",
      );
  }

  /** Starts `work` now. If nobody waits for it by the event loop's next turn, it rejects, so that the test cannot just pass. */
  take<Value>(method: (...args: never[]) => unknown, work: () => Promise<Value>): Promise<Value> {
    this.requireIdle();
    const call = method.name;
    const forgotten = new BadInput(
      `browser.${call}() was not awaited. It gives a promise when a route is a function or an app, or a server is live, so write "await browser.${call}(…)"`,
    );
    Error.captureStackTrace(forgotten, method);
    const promise: WatchedPromise<Value> = new WatchedPromise((resolve, reject) => {
      void nextTurn().then(() => promise.isAwaited || reject(forgotten));
      work()
        .finally(() => (latest.isRunning = false))
        .then(resolve, (error: unknown) => reject(blameCaller(error, forgotten)));
    });
    const latest = { promise, forgotten, isRunning: true };
    this.#latest = latest;
    return promise;
  }
}
