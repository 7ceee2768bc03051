import { promiseHooks } from "node:v8";
import type { Realm } from "./realm.ts";

type AnyPromise = Promise<unknown>;

export interface Handling {
  readonly reactions: number;
  /** Has the stack of the script that settled it, if its realm asked for that. */
  readonly settler: object | null;
  /** Called for the next reaction that is added. */
  onReaction: (() => void) | null;
}

/** Lets a subclass add private fields to an object that it did not create. */
class Stamp {
  constructor(target: object) {
    return target;
  }
}

/** What is known of one promise. It lives on the promise: a WeakMap is far slower under a storm of them. */
class Notes extends Stamp {
  #notes = {
    parent: null as AnyPromise | null,
    reactions: 0,
    resolved: false,
    settler: null as object | null,
    onReaction: null as Handling["onReaction"],
  };

  static of(promise: AnyPromise) {
    return (#notes in promise ? promise : new Notes(promise)).#notes;
  }
}

/**
 * Tells whether any microtask may be waiting, and finds unhandled rejections. Node would report those
 * on its own event loop, too late to be deterministic, and by ending the process.
 */
export class PromiseWatcher {
  /** That of the latest task. A search does many runs in a row, and a hook for each would keep them all alive. */
  static #current: PromiseWatcher | null = null;
  readonly #realms = new WeakMap<object, Realm>();
  #rejected: { realm: Realm; promise: AnyPromise; reason: unknown }[] = [];
  #active = false;
  #attaching = false;

  add(realm: Realm): void {
    this.#realms.set(realm.intrinsics.Promise.prototype, realm);
  }

  /** Watches until Node's own microtasks next run. Setting the hooks visits every context, so it is done seldom. */
  watch(): void {
    this.#attaching = false;
    const isHooked = PromiseWatcher.#current !== null;
    PromiseWatcher.#current = this;
    if (isHooked) return;
    const current = () => PromiseWatcher.#current as PromiseWatcher;
    const stop = promiseHooks.createHook({
      init: (promise, parent) => current().#created(promise, parent),
      settled: (promise) => current().#resolved(promise),
    });
    // A test's fake timers may replace `queueMicrotask`.
    void Promise.resolve().then(() => {
      PromiseWatcher.#current = null;
      stop();
    });
  }

  /** Makes the next checkpoint look at every queue. */
  noteActivity(): void {
    this.#active = true;
  }

  takeActivity(): boolean {
    const active = this.#active;
    this.#active = false;
    return active;
  }

  /** https://html.spec.whatwg.org/multipage/webappapis.html#notify-about-rejected-promises */
  notifyAboutRejections(): void {
    for (const { realm, promise, reason } of this.#rejected.splice(0)) {
      const notes = Notes.of(promise);
      if (notes.reactions > 0) continue;
      realm.promiseRejected(promise, reason, notes);
    }
  }

  #created(promise: AnyPromise, parent: AnyPromise | undefined): void {
    this.#active = true;
    if (this.#attaching) Notes.of(promise).resolved = true;
    else if (parent !== undefined && this.#realmOf(parent) !== undefined) {
      Notes.of(promise).parent = parent;
      const notes = Notes.of(parent);
      if (notes.reactions++ === 0) notes.onReaction?.();
    }
  }

  #resolved(promise: AnyPromise): void {
    this.#active = true;
    const realm = this.#realmOf(promise);
    if (realm === undefined) return;
    const notes = Notes.of(promise);
    if (notes.resolved) return;
    notes.resolved = true;
    // `await 1` makes a child of the async function's own promise. Unlike a reaction, it resolves first.
    if (notes.parent !== null && !Notes.of(notes.parent).resolved) Notes.of(notes.parent).reactions--;
    notes.parent = null;
    if (notes.reactions === 0) this.#listenForRejection(realm, promise);
  }

  #listenForRejection(realm: Realm, promise: AnyPromise): void {
    if (this.#attaching) return;
    // A subclass's then() reports no parent, so its handlers cannot be counted.
    const countable = Object.getPrototypeOf(promise) === realm.intrinsics.Promise.prototype;
    this.#attaching = true;
    try {
      if (realm.mutedScripts.size > 0) realm.traces.capture((Notes.of(promise).settler = {}));
      realm.react(
        promise,
        undefined,
        (reason) => countable && this.#rejected.push({ realm, promise, reason }),
      );
    } catch {
      // The page broke Promise's species, and an exception in a hook would end the process.
    }
    this.#attaching = false;
  }

  #realmOf(object: object): Realm | undefined {
    const prototype = Object.getPrototypeOf(object) as object | null;
    return prototype === null ? undefined : (this.#realms.get(prototype) ?? this.#realmOf(prototype));
  }
}
