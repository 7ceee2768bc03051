import type { Timer } from "../../agent/clock.ts";
import { exposeMembers } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import type { AnyFunction } from "../realm/realm.ts";
import type { Scope } from "../scope.ts";

type Handler = AnyFunction | string;

/** https://html.spec.whatwg.org/multipage/timers-and-user-prompts.html#timers */
class Timers {
  readonly #scope: Scope;
  readonly #runString: (source: string) => void;
  readonly #active = new Map<number, Timer>();
  readonly #setWhileUnloading = new Set<number>();
  /** While the page is in the back/forward cache, what is left of each timer. */
  readonly #paused: { id: number; delay: number; fire: () => void }[] = [];
  #lastId = 0;
  #nestingLevel = 0;

  constructor(scope: Scope, runString: (source: string) => void) {
    this.#scope = scope;
    this.#runString = runString;
    scope.on("destroy", () => this.#dropAll());
    scope.on("advance-timers", ({ by }) => this.#advance(by));
    scope.on("pause-timers", () => this.#pause());
    scope.on("resume", () => this.#resume());
  }

  setTimeout(handler: Handler, timeout: number, ...args: unknown[]): number {
    return this.#start(++this.#lastId, () => this.#run(handler, args), timeout, false);
  }

  setInterval(handler: Handler, timeout: number, ...args: unknown[]): number {
    return this.#start(++this.#lastId, () => this.#run(handler, args), timeout, true);
  }

  clearTimeout(id: number): void {
    const timer = this.#active.get(id);
    if (timer !== undefined) timer.fire = null;
    this.#active.delete(id);
  }

  clearInterval(id: number): void {
    this.clearTimeout(id);
  }

  #advance(by: number): void {
    const { now, runtime } = this.#scope.ua;
    const soon = [...this.#active].filter(([, { due }]) => due > now && due <= now + by);
    for (const [id, timer] of soon.sort(([, a], [, b]) => a.due - b.due)) {
      if (timer.fire !== null) this.#active.set(id, runtime.startTimer(0, timer.fire));
      timer.fire = null;
    }
  }

  #pause(): void {
    const { now } = this.#scope.ua;
    for (const [id, timer] of this.#active) {
      if (timer.due <= now || timer.fire === null) continue;
      this.#paused.push({ id, delay: timer.due - now, fire: timer.fire });
      timer.fire = null;
    }
  }

  #resume(): void {
    for (const { id, delay, fire } of this.#paused.splice(0))
      if (this.#active.has(id)) this.#active.set(id, this.#scope.ua.runtime.startTimer(delay, fire));
  }

  #dropAll(): void {
    const ids = [...this.#active.keys()];
    if (ids.some((id) => this.#setWhileUnloading.has(id)))
      this.#scope.ua.warn("timer-never-ran", this.#scope.url.href);
    for (const id of ids) this.clearTimeout(id);
  }

  #run(handler: Handler, args: unknown[]): void {
    if (typeof handler === "string") this.#runString(handler);
    else this.#scope.call(handler, this.#scope.global, ...args);
  }

  #start(id: number, steps: () => void, timeout: number, repeat: boolean): number {
    if (this.#scope.isGone) return id;
    if (!repeat && this.#scope.environment.document?.isUnloading) this.#setWhileUnloading.add(id);
    const level = this.#nestingLevel;
    const timer = this.#scope.startTimer(Math.max(timeout, level > 5 ? 4 : 0), () => {
      if (!this.#active.has(id)) return;
      this.#nestingLevel = level + 1;
      steps();
      if (repeat && this.#active.has(id)) this.#start(id, steps, timeout, true);
      else this.#active.delete(id);
      this.#nestingLevel = 0;
    });
    this.#active.set(id, timer);
    return id;
  }
}

export function exposeTimers(scope: Scope, runString: (source: string) => void): void {
  const handler = (value: unknown) =>
    typeof value === "function" ? idl.callback(value) : idl.DOMString(value);
  const number = idl.optional(idl.long, 0);
  const rest = idl.variadic(idl.any);
  exposeMembers(scope, new Timers(scope, runString), {
    operations: {
      setTimeout: [handler, number, rest],
      setInterval: [handler, number, rest],
      clearTimeout: [number],
      clearInterval: [number],
    },
  });
}
