/** Replaces parts of JavaScript itself in one realm. Names, lengths and attributes stay as they were. */
import { asBuiltIn } from "../realm/host.ts";
import type { AnyFunction } from "../realm/realm.ts";
import type { Scope } from "../scope.ts";

/** Unlike a web API's, a built-in's values are the page's already, and its errors say nothing of the call. */
function withPageErrors<Result>(scope: Scope, steps: () => Result): Result {
  try {
    return steps();
  } catch (error) {
    throw scope.toPageError(error);
  }
}

export function replaceMethod(
  scope: Scope,
  target: object,
  name: string,
  steps: (self: unknown, args: unknown[], original: AnyFunction) => unknown,
): void {
  const original: AnyFunction = Reflect.get(target, name);
  const method = (self: unknown, args: unknown[]) => withPageErrors(scope, () => steps(self, args, original));
  Reflect.set(target, name, scope.createFunction(name, original.length, method));
}

/** Has a constructor take what `change` makes of its arguments. `call` stands in for a call without `new`. */
export function replaceConstructor(
  scope: Scope,
  holder: object,
  name: string,
  change: (args: unknown[]) => unknown[],
  call?: () => unknown,
): void {
  const original: AnyFunction = Reflect.get(holder, name);
  const changed = (args: unknown[]) => withPageErrors(scope, () => change(args));
  const proxy: AnyFunction = new Proxy(original, {
    apply: call ?? ((_, self, args) => Reflect.apply(original, self, changed(args))),
    construct: (_, args, target) =>
      Reflect.construct(original, changed(args), target === proxy ? original : target),
  });
  original.prototype.constructor = proxy;
  Reflect.set(holder, name, asBuiltIn(proxy));
}

/** Scripts tell a browser's own functions from polyfills by their text. */
export function showFunctionsAsNative(scope: Scope): void {
  replaceMethod(scope, scope.intrinsics.Function.prototype, "toString", (self, _, original) => {
    const text = Reflect.apply(original, self, []) as string;
    return scope.isBuiltIn(self as AnyFunction, text)
      ? `function ${(self as AnyFunction).name}() { [native code] }`
      : text;
  });
}
