import vm from "node:vm";
import { isBuiltIn, notePageRealm } from "./host.ts";
import type { Handling } from "./promise-watcher.ts";
import type { ScriptStack } from "./script-stack.ts";
import { createSourceCache } from "./source-cache.ts";
import { locate, StackTraces } from "./stack-traces.ts";

// oxlint-disable-next-line typescript/no-explicit-any
export type AnyFunction = (...args: any[]) => unknown;
export type Global = Record<PropertyKey, unknown>;
export type Intrinsics = typeof globalThis;
export type Completion = { ok: true; value: unknown } | { ok: false; error: unknown };

export interface Deferred {
  promise: Promise<unknown>;
  resolve(this: void, value?: unknown): void;
  reject(this: void, reason: unknown): void;
}

export interface Position {
  line: number;
  column: number;
}

export interface SourceLocation extends Partial<Position> {
  /** Empty for a script that has no name, such as a timer's string. */
  url: string;
}

interface Kit {
  intrinsics: Intrinsics;
  parseJson(text: string): unknown;
  method(name: string, steps: (self: unknown, args: unknown[]) => unknown): AnyFunction;
  construct(steps: (target: unknown, args: unknown[]) => unknown): AnyFunction;
  react(promise: unknown, onValue?: AnyFunction, onReason?: AnyFunction): void;
}

const scripts = createSourceCache<vm.Script>();

/** Compiled code belongs to no realm, so runs share it. The page's own code, at `where`, starts `lead` characters in. */
function compileScript(source: string, { url, line = 1, column = 1 }: SourceLocation, lead = 0): vm.Script {
  const options = { filename: url, lineOffset: line - 1, columnOffset: column - 1 - lead };
  return scripts(JSON.stringify(options) + source, () => new vm.Script(source, options));
}

/** What `compileValue` puts before an expression. */
export const VALUE_LEAD = "throw ";

/**
 * A script whose value is thrown, not returned: Node drains a context's microtasks after every
 * script that completes normally, even in the middle of another one. `where` is the place of the
 * page's own code, which starts `lead` characters into the expression.
 */
export function compileValue(expression: string, where: string | SourceLocation, lead = 0): vm.Script {
  const place = typeof where === "string" ? { url: where } : where;
  return compileScript(VALUE_LEAD + expression, place, lead + VALUE_LEAD.length);
}

const METHOD = "[name](...args) { return steps(this, args); }";
const CONSTRUCTOR = "function (...args) { return steps(new.target, args); }";

// V8 queues a reaction in its handler's realm, so each function that a page can reach is made in there.
const makeKit = compileValue(
  `(() => {
    "use strict";
    const intrinsics = { __proto__: null };
    for (const name of Object.getOwnPropertyNames(globalThis)) intrinsics[name] = globalThis[name];
    const { apply } = Reflect, { then } = Promise.prototype;
    return {
      intrinsics,
      parseJson: JSON.parse,
      method: (name, steps) => ({ __proto__: null, ${METHOD} })[name],
      construct: (steps) => ${CONSTRUCTOR},
      react: (promise, a, b) => apply(then, promise, [a && ((value) => void a(value)), b && ((reason) => void b(reason))]),
    };
  })()`,
  "uasim:realm",
);
const nothing = new vm.Script("");
const FINISHED = "uasim: the script finished";

/** A JavaScript realm with a microtask queue of its own. */
export abstract class Realm {
  readonly global = vm.createContext(vm.constants.DONT_CONTEXTIFY, {
    microtaskMode: "afterEvaluate",
  }) as Global;
  readonly stack: ScriptStack;
  /** The language's own globals, as they were before any script ran. */
  readonly intrinsics: Intrinsics;
  readonly traces: StackTraces;
  /** The URLs of its scripts from other origins that did not share them. */
  readonly mutedScripts = new Set<string>();
  /** The URLs that stacks give for the code that it has compiled. */
  readonly scriptUrls = new Set<string>();
  readonly #kit = this.instantiate(makeKit) as Kit;
  readonly #singletons = new Map<unknown, unknown>();

  constructor(stack: ScriptStack) {
    this.stack = stack;
    this.intrinsics = this.#kit.intrinsics;
    notePageRealm(this.intrinsics);
    this.traces = new StackTraces(this);
    stack.add(this);
    stack.promises.add(this);
  }

  /** https://html.spec.whatwg.org/multipage/webappapis.html#report-an-exception */
  abstract reportException(error: unknown, where?: SourceLocation): void;
  abstract promiseRejected(promise: Promise<unknown>, reason: unknown, handling: Handling): void;
  /** The browser's words for an exception that has these in the model. */
  abstract exceptionMessage(name: string, message: string): string;
  /** Queues a task on the realm's event loop. */
  abstract queueTask(steps: () => void): void;
  /** Milliseconds since the realm's time origin. */
  abstract now(): number;

  /** The value of a script from `compileValue`. */
  instantiate(script: vm.Script): unknown {
    try {
      return script.runInContext(this.global, { displayErrors: false });
    } catch (value) {
      return value;
    }
  }

  /** The realm's one value for a key, made on first use. */
  once<Value>(key: unknown, make: () => Value): Value {
    if (!this.#singletons.has(key)) this.#singletons.set(key, make());
    return this.#singletons.get(key) as Value;
  }

  enter<Result>(steps: () => Result): Result | undefined {
    return this.stack.enter(this, steps);
  }

  /** Calls a page's function, and reports what it throws. */
  call(callback: AnyFunction, self: unknown, ...args: unknown[]): unknown {
    return this.stack.run(this, () => {
      try {
        return Reflect.apply(callback, self, args);
      } catch (error) {
        return this.reportException(error);
      }
    });
  }

  /** Runs a classic script. Its value is known only if no other script is running. */
  evaluate(source: string, where: SourceLocation, onError?: (error: unknown) => void): Completion {
    const nested = !this.stack.isEmpty;
    if (where.url !== "") this.scriptUrls.add(where.url);
    const completion = this.stack.run(this, (): Completion => {
      try {
        const script = this.compile(source, where);
        const runnable = nested ? this.compile(`${source}\n;throw "${FINISHED}"`, where) : script;
        return { ok: true, value: runnable.runInContext(this.global, { displayErrors: false }) };
      } catch (error) {
        if (error === FINISHED) return { ok: true, value: undefined };
        onError?.(error);
        return { ok: false, error };
      }
    });
    return completion ?? { ok: true, value: undefined };
  }

  /** Throws this realm's SyntaxError. */
  compile(source: string, { url, line = 1, column = 1 }: SourceLocation): vm.Script {
    try {
      return compileScript(source, { url, line, column });
    } catch (cause) {
      const { message, stack = "" } = cause as Error;
      // Node starts the stack of a syntax error with "file:line", the line's text, and a mark under the fault.
      const [, number = line, indent = ""] = /:(\d+)\n(?:.*\n([ \t]*)\^)?/.exec(stack) ?? [];
      const start = Number(number) === line ? column : 1;
      throw this.syntaxError(message, { url, line: Number(number), column: start + indent.length });
    }
  }

  syntaxError(message: string, where: SourceLocation): Error {
    const error = new this.intrinsics.SyntaxError(message);
    locate(error, where);
    return error;
  }

  /** Whether a function with this source text stands for one of a browser's own. */
  isBuiltIn(value: AnyFunction, text: string): boolean {
    return text === METHOD || text === CONSTRUCTOR || isBuiltIn(value);
  }

  drainMicrotasks(): void {
    nothing.runInContext(this.global);
  }

  createFunction(
    name: string,
    length: number,
    steps: (self: unknown, args: unknown[]) => unknown,
  ): AnyFunction {
    const created = this.#kit.method(name, steps);
    return length === 0 ? created : Object.defineProperty(created, "length", { value: length });
  }

  createConstructor(
    name: string,
    length: number,
    steps: (target: unknown, args: unknown[]) => unknown,
  ): AnyFunction {
    return Object.defineProperties(this.#kit.construct(steps), {
      name: { value: name },
      length: { value: length },
    });
  }

  createArray(items: Iterable<unknown>): unknown[] {
    return Object.setPrototypeOf([...items], this.intrinsics.Array.prototype);
  }

  createObject(properties: object): Global {
    return Object.setPrototypeOf({ ...properties }, this.intrinsics.Object.prototype);
  }

  get iteratorPrototype(): object {
    return Object.getPrototypeOf(Object.getPrototypeOf(this.intrinsics.Array.prototype.keys.call([])));
  }

  parseJson(text: string): unknown {
    try {
      return this.#kit.parseJson(text);
    } catch (error) {
      // Browsers go on to give the line and column, and so does Node from version 22.
      const message = this.exceptionMessage("SyntaxError", (error as Error).message);
      const position = / at position (\d+)$/.exec(message)?.[1];
      if (position === undefined) throw Object.assign(error as Error, { message });
      const lines = text.slice(0, Number(position)).split(/\r\n?|\n/);
      throw new this.intrinsics.SyntaxError(
        `${message} (line ${lines.length} column ${(lines.at(-1)?.length ?? 0) + 1})`,
      );
    }
  }

  /** A copy of the bytes in a buffer of their own. */
  createBytes(bytes: Uint8Array): Uint8Array {
    return new this.intrinsics.Uint8Array(bytes);
  }

  defer(): Deferred {
    const deferred = {} as Deferred;
    deferred.promise = new this.intrinsics.Promise((resolve, reject) =>
      Object.assign(deferred, { resolve, reject }),
    );
    return deferred;
  }

  resolved(value?: unknown): Promise<unknown> {
    const { promise, resolve } = this.defer();
    resolve(value);
    return promise;
  }

  rejected(reason: unknown): Promise<unknown> {
    const { promise, reject } = this.defer();
    reject(reason);
    return promise;
  }

  /** Reacts to a promise on this realm's microtask queue. Never call `then` with a function of ours. */
  react(promise: unknown, onValue?: AnyFunction, onReason?: AnyFunction): void {
    this.#kit.react(promise, onValue, onReason);
  }

  queueMicrotask(steps: () => void): void {
    this.react(new this.intrinsics.Promise((resolve) => resolve(null)), steps);
  }
}
