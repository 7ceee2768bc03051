import { showFunctionsAsNative } from "../idl/built-ins.ts";
import { type AnyFunction, compileValue } from "../realm/realm.ts";
import type { Scope } from "../scope.ts";
import { wasmRefusal } from "./csp.ts";
import { localizeDates } from "./dates.ts";
import { localizeIntl } from "./intl.ts";
import { randomOf } from "./random.ts";

// Whatever in JavaScript itself would show chance, the garbage collector or another thread.
const tame = compileValue(
  `(random, wasmRefusal) => {
    "use strict";
    const { construct } = Reflect;
    const put = (target, members) => {
      for (const key of Object.keys(members)) Object.defineProperty(target, key, { value: members[key] });
    };
    put(Math, { random: { random: () => random() }.random });

    // Node 20 lacks it, and every browser has it.
    const withResolvers = { withResolvers() {
      let resolve, reject;
      const promise = new this((...settlers) => void ([resolve, reject] = settlers));
      return { promise, resolve, reject };
    } }.withResolvers;
    Object.defineProperty(Promise, "withResolvers", { value: withResolvers, writable: true, configurable: true });

    const targets = new WeakMap();
    globalThis.WeakRef = WeakRef.prototype.constructor = new Proxy(WeakRef, {
      construct(Real, args, target) {
        const reference = construct(Real, args, target);
        targets.set(reference, args[0]);
        return reference;
      },
    });
    put(FinalizationRegistry.prototype, { register() {} });
    delete globalThis.SharedArrayBuffer;
    // It would read the real clock and zone, in the versions of Node that have it.
    delete globalThis.Temporal;
    delete Atomics.waitAsync;

    if (typeof WebAssembly !== "object") return;
    const { CompileError, Module, Instance } = WebAssembly;
    const check = (call) => {
      const message = wasmRefusal(call);
      if (message !== null) throw new CompileError(message);
    };
    const start = (bytes, imports) => {
      const module = new Module(bytes);
      return { module, instance: new Instance(module, imports) };
    };
    WebAssembly.Module = Module.prototype.constructor = new Proxy(Module, {
      construct: (Real, args, target) => (check("Module"), construct(Real, args, target)),
    });
    const streaming = {
      async compile(bytes) {
        check("compile");
        return new Module(bytes);
      },
      async instantiate(source, imports) {
        if (source instanceof Module) return new Instance(source, imports);
        check("instantiate");
        return start(source, imports);
      },
      async compileStreaming(response) {
        check("compileStreaming");
        return new Module(await (await response).arrayBuffer());
      },
      async instantiateStreaming(response, imports) {
        check("instantiateStreaming");
        return start(await (await response).arrayBuffer(), imports);
      },
    };
    Object.assign(WebAssembly, streaming);
  }`,
  "uasim:language",
);

export function makeLanguageDeterministic(scope: Scope): void {
  localizeDates(scope);
  localizeIntl(scope);
  showFunctionsAsNative(scope);
  (scope.instantiate(tame) as AnyFunction)(
    () => randomOf(scope).fraction(),
    (call: string) => wasmRefusal(scope, call),
  );
}
