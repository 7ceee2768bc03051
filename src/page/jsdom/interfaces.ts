import { asBuiltIn } from "../realm/host.ts";
import { defineLazily } from "../realm/lazy.ts";
import type { AnyFunction, Realm } from "../realm/realm.ts";
import { rewordException } from "./exceptions.ts";
import { generated, type Internal, registerRealm, utils } from "./internals.ts";

type Extension = (prototype: object, interfaceObject: object) => void;

/** Ours stand in for these, or they would reach outside the model. */
const NOT_JSDOMS = new Set(
  `Blob BlobEvent Crypto File FileReader FormData Headers History Navigator Performance PopStateEvent TextDecoder TextEncoder URL
  URLSearchParams WebSocket XMLHttpRequest XMLHttpRequestEventTarget XMLHttpRequestUpload`.split(/\s+/),
);
const IN_WORKERS =
  `AbortController AbortSignal CloseEvent CustomEvent DOMException ErrorEvent Event EventTarget MessageEvent
  ProgressEvent PromiseRejectionEvent`.split(/\s+/);
const IN_WINDOWS = Object.keys(generated).filter((name) => !NOT_JSDOMS.has(name));

const parents = new Map(
  Object.entries(generated).map(([name, { install }]) => [
    name,
    /extends globalObject\.(\w+)/.exec(String(install))?.[1],
  ]),
);

/** jsdom looks its constructors up in a registry. Ours installs each one on first use, not all 200 for each window. */
const lazyRegistry = Object.create(null);
const REALM = Symbol("realm");
for (const name of Object.keys(generated)) {
  Object.defineProperty(lazyRegistry, name, {
    get() {
      return install(this[REALM], name);
    },
    set(value) {
      Object.defineProperty(this, name, { value, writable: true });
    },
  });
}

export function exposeDomInterfaces(realm: Realm, kind: "window" | "worker"): void {
  registerRealm(realm);
  // jsdom's own registry calls eval(), and V8's cache for that keeps the whole realm alive for a long while.
  const registry = Object.assign(Object.create(lazyRegistry), {
    [REALM]: realm,
    "%Object.prototype%": realm.intrinsics.Object.prototype,
    "%IteratorPrototype%": realm.iteratorPrototype,
  });
  realm.global[utils.ctorRegistrySymbol] = registry;
  for (const name of kind === "window" ? IN_WINDOWS : IN_WORKERS) {
    defineLazily(realm.global, name, () => domInterface(realm, name));
  }
}

/** The realm's own interface object, whatever the page has done to the global of that name. */
export function domInterface(realm: Realm, name: string): AnyFunction {
  return (realm.global as Internal)[utils.ctorRegistrySymbol][name];
}

/** Adds to one of jsdom's interfaces. Call it before the interface is first used. */
export function extendDomInterface(realm: Realm, name: string, extension: Extension): void {
  extensionsOf(realm).push([name, extension]);
}

/** Makes `wrapper` an instance of one of jsdom's interfaces, for an interface of ours that inherits from it. */
export function setUpDomObject(realm: Realm, name: string, wrapper: object, args: unknown[]): void {
  generated[name].setup(wrapper, realm.global, args);
}

export function isDomObject(value: unknown, name?: string): boolean {
  return name === undefined
    ? utils.isObject(value) && Object.hasOwn(value as object, utils.implSymbol)
    : generated[name].is(value);
}

function extensionsOf(realm: Realm): [string, Extension][] {
  return realm.once(extensionsOf, () => []);
}

function install(realm: Realm, name: string): AnyFunction {
  const { global, intrinsics } = realm;
  const parent = parents.get(name);
  const installOnGlobal = () => withGlobal(realm, name, undefined, () => tryInstall(realm, name));
  const installed =
    parent === undefined
      ? installOnGlobal()
      : withGlobal(realm, parent, domInterface(realm, parent), installOnGlobal);
  (global as Internal)[utils.ctorRegistrySymbol][name] = asBuiltIn(installed);
  const { prototype } = installed;
  if (prototype === undefined) return installed;
  if (parent === undefined) {
    Object.setPrototypeOf(installed, intrinsics.Function.prototype);
    Object.setPrototypeOf(prototype, intrinsics[name === "DOMException" ? "Error" : "Object"].prototype);
  }
  adoptMethods(realm, name, prototype);
  for (const [target, extension] of extensionsOf(realm)) if (target === name) extension(prototype, installed);
  return installed;
}

let styleAccessors: object | undefined;

function installStyleAccessors(): object {
  const standIn: Internal = {
    [utils.ctorRegistrySymbol]: {},
    CSSStyleDeclaration: class {},
    Array,
    TypeError,
    String,
  };
  generated.CSSStyleProperties.install(standIn, ["Window"]);
  return standIn.CSSStyleProperties.prototype;
}

/** Its thousand accessors take longer to define than a whole window, so all windows look them up in one place. */
function createStyleProperties(realm: Realm): AnyFunction {
  const shared = (styleAccessors ??= installStyleAccessors());
  const parent: Internal = domInterface(realm, "CSSStyleDeclaration");
  const created = class CSSStyleProperties extends parent {};
  const holder = (target: object, key: PropertyKey) => (Object.hasOwn(shared, key) ? shared : target);
  const lookUp = new Proxy(Object.create(parent.prototype), {
    has: (target, key) => key in holder(target, key),
    get: (target, key, style) => Reflect.get(holder(target, key), key, style),
    set: (target, key, value, style) => Reflect.set(holder(target, key), key, value, style),
  });
  Object.setPrototypeOf(created.prototype, lookUp);
  return created as Internal;
}

function tryInstall(realm: Realm, name: string): AnyFunction {
  if (name === "CSSStyleProperties") return createStyleProperties(realm);
  const registry = (realm.global as Internal)[utils.ctorRegistrySymbol];
  try {
    generated[name].install(realm.global, ["Window"]);
  } catch (error) {
    // Its last act is to define the global, which fails after a page's own `function Comment() {}`.
    if (!Object.hasOwn(registry, name)) throw error;
  }
  return Object.hasOwn(registry, name) ? registry[name] : (realm.global[name] as AnyFunction);
}

/** Gives a global a value while `steps` run, and then puts back what the page had there. */
function withGlobal<Result>({ global }: Realm, name: string, value: unknown, steps: () => Result): Result {
  const before = Object.getOwnPropertyDescriptor(global, name);
  Reflect.defineProperty(global, name, before === undefined ? { value, configurable: true } : { value });
  try {
    return steps();
  } finally {
    if (before === undefined) Reflect.deleteProperty(global, name);
    else Reflect.defineProperty(global, name, before);
  }
}

/** Makes jsdom's methods the realm's own functions, which give the realm's own arrays and exceptions. */
function adoptMethods(realm: Realm, owner: string, prototype: Internal): void {
  for (const name of Object.keys(prototype)) {
    const method = Object.getOwnPropertyDescriptor(prototype, name)?.value;
    if (!(method instanceof Function)) continue;
    prototype[name] = realm.createFunction(name, method.length, (self, args) => {
      try {
        const result = Reflect.apply(method, self ?? realm.global, args);
        if (result instanceof Array) return realm.createArray(result);
        const isPlain = utils.isObject(result) && Object.getPrototypeOf(result) === Object.prototype;
        return isPlain ? realm.createObject(result as object) : result;
      } catch (error) {
        throw rewordException(realm, error, owner, name, args[0]);
      }
    });
  }
}
