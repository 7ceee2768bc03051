import type { AnyFunction } from "../realm/realm.ts";
import type { Scope } from "../scope.ts";
import { IllegalInvocation } from "./calls.ts";
import { convertArguments, defineOperation, defineValue, toPage } from "./members.ts";
import { callback } from "./types.ts";

type Pair = readonly [unknown, unknown];

const views = {
  entries: (pair: Pair) => [...pair],
  keys: (pair: Pair) => pair[0],
  values: (pair: Pair) => pair[1],
};

/** https://webidl.spec.whatwg.org/#js-iterable */
export function definePairIterable(
  scope: Scope,
  name: string,
  prototype: Record<string, unknown>,
  pairsOf: (self: unknown) => readonly Pair[],
): void {
  const states = new WeakMap<object, { target: unknown; index: number; view: (pair: Pair) => unknown }>();
  const iteratorPrototype = Object.create(scope.iteratorPrototype, {
    [Symbol.toStringTag]: { value: `${name} Iterator`, configurable: true },
  });
  defineOperation(scope, iteratorPrototype, "next", 0, (self) => {
    const state = states.get(self as object);
    if (state === undefined) throw new IllegalInvocation();
    const pair = pairsOf(state.target)[state.index];
    if (pair === undefined) return { value: undefined, done: true };
    state.index++;
    return { value: state.view(pair), done: false };
  });
  for (const [method, view] of Object.entries(views)) {
    defineOperation(scope, prototype, method, 0, (target) => {
      pairsOf(target);
      const iterator = Object.create(iteratorPrototype);
      states.set(iterator, { target, index: 0, view });
      return iterator;
    });
  }
  defineValue(prototype, Symbol.iterator, prototype.entries, false);
  defineOperation(scope, prototype, "forEach", 1, (target, args) => {
    let pair = pairsOf(target)[0];
    const visit = convertArguments([callback], args)[0] as AnyFunction;
    for (let index = 1; pair !== undefined; pair = pairsOf(target)[index++]) {
      Reflect.apply(visit, args[1], [toPage(scope, pair[1]), pair[0], target]);
    }
  });
}
