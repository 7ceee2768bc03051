import type { Agent } from "../../agent/agent.ts";
import type { Environment } from "../../agent/environment.ts";
import { WebException } from "../../agent/errors.ts";
import type { Settlers } from "../../agent/host.ts";
import { toPage } from "../idl/members.ts";
import type { Scope } from "../scope.ts";

export type Start<Value> = (ua: Agent, client: Environment, promise: Settlers<Value>) => void;

function settlersOf<Value>(
  scope: Scope,
  convert: (value: Value) => unknown,
): [Promise<unknown>, Settlers<Value>] {
  const { promise, resolve, reject } = scope.defer();
  return [
    promise,
    {
      resolve: (value) => scope.enter(() => resolve(toPage(scope, convert(value)))),
      reject: (error) => scope.enter(() => reject(scope.toPageError(error))),
    },
  ];
}

/** A promise that one of the model's methods settles. `convert` makes the page's value of the model's. */
export function promiseFromModel<Value>(
  scope: Scope,
  start: Start<Value>,
  convert: (value: Value) => unknown = (value) => value,
): Promise<unknown> {
  if (scope.isGone)
    throw new WebException("InvalidStateError", "worker-state", "The document is in an invalid state.");
  const [promise, settlers] = settlersOf(scope, convert);
  scope.callModel((ua, client) => start(ua, client, settlers));
  return promise;
}

/** The same for a method that a prerendering page has to wait with. */
export function promiseAfterActivation<Value>(
  scope: Scope,
  start: Start<Value>,
  convert?: (value: Value) => unknown,
): Promise<unknown> {
  const delayed: Start<Value> = (ua, client, promise) =>
    scope.afterActivation(() => {
      try {
        start(ua, client, promise);
      } catch (error) {
        if (!(error instanceof WebException)) throw error;
        promise.reject(error);
      }
    });
  return promiseFromModel(scope, delayed, convert);
}

export function frozenArray(scope: Scope, items: readonly unknown[]): object {
  return Object.freeze(scope.createArray(items.map((item) => toPage(scope, item))));
}
