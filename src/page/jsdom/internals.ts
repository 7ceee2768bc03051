/**
 * The files of this folder are the adapter: only they touch jsdom's internals. Each hook has a test in
 * test/page/jsdom, which is what to run after changing jsdom's version.
 */
import type { AnyFunction, Global, Realm } from "../realm/realm.ts";
import { entryRealm } from "../realm/script-stack.ts";
import { createJsdomLoader } from "./loader.ts";

/** An object of jsdom's that has no published type. */
// oxlint-disable-next-line typescript/no-explicit-any
export type Internal = any;

const realms = new WeakMap<object, Realm>();

export function registerRealm(realm: Realm): void {
  realms.set(realm.global, realm);
}

export function isGlobal(value: unknown): boolean {
  return realms.has(value as object);
}

export function realmOfGlobal(global: Global): Realm {
  return realms.get(global) as Realm;
}

function currentRealm(): Realm {
  const realm = entryRealm();
  if (realm === null) throw new Error("jsdom was called from outside Realm.enter()");
  return realm;
}

function promiseOfCurrentRealm(executor: AnyFunction): unknown {
  return new (currentRealm().intrinsics.Promise)(executor);
}

const globals = {
  // jsdom writes `Promise.resolve().then(steps)` to queue a microtask, and never passes that promise on.
  Promise: Object.assign(promiseOfCurrentRealm, {
    resolve: (...value: unknown[]) =>
      // oxlint-disable-next-line unicorn/no-thenable
      value.length > 0 ? currentRealm().resolved(value[0]) : { then: globals.queueMicrotask },
    reject: (reason: unknown) => currentRealm().rejected(reason),
  }),
  queueMicrotask: (steps: () => void) => currentRealm().queueMicrotask(steps),
  setTimeout: (steps: () => void) => currentRealm().queueTask(steps),
  TypeError: function typeErrorOfCurrentRealm(message: string) {
    return new (entryRealm()?.intrinsics.TypeError ?? TypeError)(message);
  },
};

const unavailable = { implementation: class {} };

export const load: (path: string) => Internal = createJsdomLoader({
  globals,
  replaced: {
    // Cookies are the model's.
    "tough-cookie": { CookieJar: class {} },
    "jsdom/living/xhr/XMLHttpRequest-impl.js": unavailable,
    "jsdom/living/websockets/WebSocket-impl.js": unavailable,
    "jsdom/browser/Window.js": {},
    "jsdom/browser/resources/per-document-resource-loader.js": class {
      fetch() {}
    },
    "jsdom/living/helpers/runtime-script-errors.js": (global: Global | null, error: unknown) =>
      (global === null ? currentRealm() : realmOfGlobal(global)).reportException(error),
  },
});

export const generated: Record<string, Internal> = load("jsdom/living/interfaces.js").all;
export const utils: Internal = load("generated/idl/utils.js");

/** The prototype of one of jsdom's implementation classes, such as "nodes/Document". */
export function implementation(path: string): Internal {
  return load(`jsdom/living/${path}-impl.js`).implementation.prototype;
}

/** Runs `steps` after each call of one of jsdom's methods. */
export function after(
  prototype: Internal,
  name: string | symbol,
  steps: (self: Internal, ...args: Internal[]) => void,
): void {
  const original = prototype[name];
  prototype[name] = function (...args: unknown[]) {
    const result = original.apply(this, args);
    steps(this, ...args);
    return result;
  };
}

/** Replaces methods and accessors of one of jsdom's objects. */
export function override(target: Internal, members: object & ThisType<Internal>): void {
  Object.defineProperties(target, Object.getOwnPropertyDescriptors(members));
}

/** Forgets what jsdom keeps between calls, which a script that was cut off leaves half done. */
export function resetSharedState(): void {
  load("jsdom/living/helpers/mutation-observers.js").reset();
  const { customElementReactionsStack: stack } = load("jsdom/living/helpers/custom-elements.js");
  Object.assign(stack, new stack.constructor());
}
