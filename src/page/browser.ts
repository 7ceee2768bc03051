import type { Agent } from "../agent/agent.ts";
import { LimitExceeded } from "../agent/errors.ts";
import { hashText } from "../infra/hash.ts";
import type { Document } from "../navigables/records.ts";
import { resetSharedState } from "./jsdom/internals.ts";
import type { Realm } from "./realm/realm.ts";
import { ScriptStack } from "./realm/script-stack.ts";
import type { Scope } from "./scope.ts";
import type { WindowScope } from "./window/window-scope.ts";

/** Bounds that end a page which never stops. Those "at once" count while the clock stands still. */
export const defaultPageLimits = {
  /** Real milliseconds for one script and its microtasks. */
  scriptTime: 5_000,
  tasksAtOnce: 20_000,
  /** Windows and workers. */
  scopesAtOnce: 400,
  liveScopes: 1_000,
};

export interface PageOptions {
  /** For `Math.random()` and `crypto`. */
  readonly seed?: number | undefined;
  readonly limits?: Partial<typeof defaultPageLimits> | undefined;
}

/** What the windows and workers of one user agent share. */
export abstract class Browser {
  readonly ua: Agent;
  readonly stack: ScriptStack;
  /** Those that have not been destroyed, oldest first. */
  readonly scopes = new Set<Scope>();
  /** When each document's transient activation ends. Having an entry is sticky activation. */
  readonly activations = new WeakMap<Document, number>();
  /** The APIs that pages have looked for in vain, each of which gets one warning. */
  readonly absentApis = new Set<string>();
  readonly #seed: number;
  readonly #limits: typeof defaultPageLimits;
  readonly #occurrences = new Map<string, number>();
  #instant = { time: 0, step: 0, tasks: 0, scopes: 0 };

  constructor(ua: Agent, { seed = 0, limits }: PageOptions) {
    this.ua = ua;
    this.#seed = seed;
    this.#limits = { ...defaultPageLimits, ...limits };
    this.stack = new ScriptStack({
      timeLimit: this.#limits.scriptTime,
      serializeStack: (heading, frames) => ua.serializeErrorStack(heading, frames),
      onTask: (realm) => this.#countTask(realm),
      onRunaway: (realm) => {
        resetSharedState();
        return runaway(
          realm,
          `ran one script, or its microtasks, for more than ${this.#limits.scriptTime / 1000} s`,
        );
      },
    });
    if (!ua.runtime.waitsInRealTime) ua.runtime.repeat = (turn) => this.stack.repeat(turn);
  }

  /** The document's window, made now if it has none. */
  abstract windowOf(document: Document): WindowScope;

  /** Takes in a new scope, and gives its seed, which does not depend on what other pages have done. */
  admit(scope: Scope): number {
    const { scopesAtOnce, liveScopes } = this.#limits;
    if (++this.#now().scopes > scopesAtOnce)
      throw runaway(
        scope,
        `is one of more than ${scopesAtOnce} documents and workers made with no time passing`,
      );
    if (this.scopes.size >= liveScopes)
      throw runaway(scope, `is one of more than ${liveScopes} live documents and workers`);
    if (!scope.isGone) this.scopes.add(scope);
    scope.on("destroy", () => {
      this.scopes.delete(scope);
      this.stack.retire(scope);
    });
    const name = `${scope.environment.label} ${scope.url.href}`;
    const occurrence = this.#occurrences.get(name) ?? 0;
    this.#occurrences.set(name, occurrence + 1);
    return hashText(this.#seed, `${name} ${occurrence}`);
  }

  #now(): { tasks: number; scopes: number } {
    const [time, step] = [this.ua.now, this.ua.log.step];
    if (time !== this.#instant.time || step !== this.#instant.step)
      this.#instant = { time, step, tasks: 0, scopes: 0 };
    return this.#instant;
  }

  #countTask(realm: Realm): void {
    const { tasksAtOnce } = this.#limits;
    if (++this.#now().tasks > tasksAtOnce)
      throw runaway(realm, `ran more than ${tasksAtOnce} tasks with no time passing`);
  }
}

function runaway(realm: Realm, what: string): LimitExceeded {
  return new LimitExceeded(`A page never stops: ${(realm as Scope).url.href} ${what}`);
}
