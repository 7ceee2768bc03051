import { type AnyFunction, compileValue } from "../realm/realm.ts";
import type { Scope } from "../scope.ts";
import { randomOf } from "./random.ts";

// Whatever in JavaScript itself would show the real clock, the garbage collector or another thread.
const tame = compileValue(
  `(now, random) => {
    "use strict";
    const { construct, apply } = Reflect;
    const put = (target, members) => {
      for (const key of Object.keys(members)) Object.defineProperty(target, key, { value: members[key] });
    };
    const RealDate = Date;
    globalThis.Date = RealDate.prototype.constructor = new Proxy(RealDate, {
      apply: () => String(new RealDate(now())),
      construct: (_, args, target) => construct(RealDate, args.length > 0 ? args : [now()], target),
    });
    put(RealDate, { now: { now: () => now() }.now });
    put(Math, { random: { random: () => random() }.random });

    const formats = Intl.DateTimeFormat.prototype;
    const { formatToParts } = formats, { get } = Object.getOwnPropertyDescriptor(formats, "format");
    put(formats, { formatToParts(date = now()) { return apply(formatToParts, this, [date]); } });
    Object.defineProperty(formats, "format", {
      get() {
        const format = apply(get, this, []);
        return (date = now()) => format(date);
      },
    });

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
    delete Atomics.waitAsync;

    if (typeof WebAssembly !== "object") return;
    const { Module, Instance } = WebAssembly;
    const streaming = {
      async compile(bytes) { return new Module(bytes); },
      async instantiate(source, imports) {
        if (source instanceof Module) return new Instance(source, imports);
        const module = new Module(source);
        return { module, instance: new Instance(module, imports) };
      },
      async compileStreaming(response) { return streaming.compile(await (await response).arrayBuffer()); },
      async instantiateStreaming(response, imports) {
        return streaming.instantiate(await (await response).arrayBuffer(), imports);
      },
    };
    Object.assign(WebAssembly, streaming);
  }`,
  "uasim:language",
);

export function makeLanguageDeterministic(scope: Scope): void {
  const now = () => Math.floor(scope.unixOrigin + scope.readClock());
  (scope.instantiate(tame) as AnyFunction)(now, () => randomOf(scope).fraction());
}
