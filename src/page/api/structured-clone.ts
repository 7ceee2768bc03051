/** https://html.spec.whatwg.org/multipage/structured-data.html#safe-passing-of-structured-data */
import { types } from "node:util";
import { innerOf, PlatformObject } from "../idl/interface.ts";
import { defineValue } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import { isDomObject } from "../jsdom/interfaces.ts";
import { isGlobal } from "../jsdom/internals.ts";
import { DomError, type Scope } from "../scope.ts";

/** Makes a value in a scope. It holds nothing of the realm that the value came from. */
type Maker = (scope: Scope, made: Map<Maker, unknown>) => unknown;
type Recipe = {
  create(scope: Scope, make: (part: Maker) => unknown): unknown;
  fill?(object: never, make: (part: Maker) => unknown): void;
};

/** What an interface adds to be serializable or transferable. */
interface Cloneable {
  serialize?(): (scope: Scope) => PlatformObject;
  readonly isDetached?: boolean;
  transfer?(): (scope: Scope) => PlatformObject;
}

export type Serialized = (scope: Scope) => { value: unknown; transferred: unknown[] };

const ERRORS = ["EvalError", "RangeError", "ReferenceError", "SyntaxError", "TypeError", "URIError"] as const;
const typedArrays: object = Object.getPrototypeOf(Uint8Array.prototype);

function refuse(what: string): never {
  throw new DomError("DataCloneError", `${what} could not be cloned.`);
}

function isDetached(buffer: ArrayBuffer): boolean {
  try {
    return new Uint8Array(buffer).length < 0;
  } catch {
    return true;
  }
}

function makerOf(recipe: () => Recipe): Maker {
  const maker: Maker = (scope, made) => {
    if (made.has(maker)) return made.get(maker);
    const make = (part: Maker) => part(scope, made);
    const object = recipe().create(scope, make);
    made.set(maker, object);
    recipe().fill?.(object as never, make);
    return object;
  };
  return maker;
}

class Serializer {
  readonly memory = new Map<unknown, Maker>();

  serialize(value: unknown): Maker {
    if (typeof value === "symbol" || typeof value === "function")
      refuse(typeof value === "symbol" ? String(value) : Function.prototype.toString.call(value));
    if (!idl.isObject(value)) return () => value;
    const known = this.memory.get(value);
    if (known !== undefined) return known;
    const maker = makerOf(() => recipe);
    this.memory.set(value, maker);
    const recipe: Recipe = leafRecipe(value) ?? this.#containerRecipe(value);
    return maker;
  }

  #containerRecipe(value: object): Recipe {
    if (ArrayBuffer.isView(value)) return this.#viewRecipe(value);
    if (types.isMap(value)) {
      const entries = [...Map.prototype.entries.call(value)].map(
        ([key, item]) => [this.serialize(key), this.serialize(item)] as const,
      );
      return {
        create: (scope) => new scope.intrinsics.Map(),
        fill: (map: Map<unknown, unknown>, make) =>
          entries.forEach(([key, item]) => map.set(make(key), make(item))),
      };
    }
    if (types.isSet(value)) {
      const items = [...Set.prototype.values.call(value)].map((item) => this.serialize(item));
      return {
        create: (scope) => new scope.intrinsics.Set(),
        fill: (set: Set<unknown>, make) => items.forEach((item) => set.add(make(item))),
      };
    }
    if (types.isNativeError(value)) return this.#errorRecipe(value);
    const length = Array.isArray(value) ? value.length : null;
    const properties = Object.keys(value).flatMap((key) =>
      Object.hasOwn(value, key) ? [[key, this.serialize(Reflect.get(value, key))] as const] : [],
    );
    return {
      create: (scope) => (length === null ? scope.createObject({}) : new scope.intrinsics.Array(length)),
      fill: (object: object, make) =>
        properties.forEach(([key, item]) => defineValue(object, key, make(item))),
    };
  }

  #viewRecipe(view: ArrayBufferView): Recipe {
    const buffer = this.serialize(view.buffer);
    const name = (Reflect.get(typedArrays, Symbol.toStringTag, view) ?? "DataView") as "Uint8Array";
    const { byteOffset } = view;
    const length = types.isTypedArray(view) ? view.length : view.byteLength;
    return {
      create: (scope, make) => new scope.intrinsics[name](make(buffer) as ArrayBuffer, byteOffset, length),
    };
  }

  #errorRecipe(error: Error): Recipe {
    const name = ERRORS.find((each) => each === error.name) ?? "Error";
    const own = ["message", "stack", "cause"].filter((key) => Object.hasOwn(error, key));
    const properties = own.map(
      (key) =>
        [key, this.serialize(key === "cause" ? error.cause : String(Reflect.get(error, key)))] as const,
    );
    return {
      create: (scope) => new scope.intrinsics[name](),
      fill: (object: object, make) =>
        properties.forEach(([key, item]) => defineValue(object, key, make(item), false)),
    };
  }
}

/** For objects that hold no others. Null for the rest, and an exception for those that cannot be cloned. */
function leafRecipe(value: object): Recipe | null {
  if (types.isProxy(value)) refuse("#<Object>");
  if (types.isArrayBuffer(value))
    return bufferRecipe(isDetached(value) ? refuse("An ArrayBuffer is detached and") : value.slice(0));
  if (types.isDate(value)) {
    const time = Date.prototype.getTime.call(value);
    return { create: (scope) => new scope.intrinsics.Date(time) };
  }
  if (types.isRegExp(value)) {
    const { source, flags } = new RegExp(value);
    return { create: (scope) => new scope.intrinsics.RegExp(source, flags) };
  }
  if (types.isBoxedPrimitive(value) && !types.isSymbolObject(value)) {
    const primitive = (structuredClone(value) as object).valueOf();
    return { create: (scope) => scope.intrinsics.Object(primitive) };
  }
  const inner: (PlatformObject & Cloneable) | null = innerOf(value, PlatformObject);
  if (inner?.serialize) return platformRecipe(inner.serialize());
  if (isDomObject(value, "DOMException")) {
    const { name, message } = value as Error;
    return { create: (scope) => scope.domException(name, message) };
  }
  const exotic = [
    types.isPromise,
    types.isWeakMap,
    types.isWeakSet,
    types.isGeneratorObject,
    types.isSymbolObject,
    isGlobal,
  ];
  const name = () => Object.prototype.toString.call(value).slice(8, -1);
  if (exotic.some((is) => is(value))) refuse(`#<${name()}>`);
  if (inner?.transfer)
    throw new DomError("DataCloneError", `A ${name()} could not be cloned because it was not transferred.`);
  return inner !== null || isDomObject(value) ? refuse(`${name()} object`) : null;
}

function bufferRecipe(buffer: ArrayBuffer): Recipe {
  const bytes = new Uint8Array(buffer);
  return { create: (scope) => scope.createBytes(bytes).buffer };
}

function platformRecipe(create: (scope: Scope) => PlatformObject): Recipe {
  return { create: (scope) => create(scope).wrapper };
}

function transferrerOf(value: object, index: number): () => Recipe {
  if (types.isArrayBuffer(value) && !isDetached(value))
    return () => bufferRecipe(structuredClone(value, { transfer: [value] }));
  const inner: (PlatformObject & Cloneable) | null = innerOf(value, PlatformObject);
  const transfer = inner?.isDetached ? undefined : inner?.transfer?.bind(inner);
  if (transfer !== undefined) return () => platformRecipe(transfer());
  if (types.isArrayBuffer(value))
    throw new DomError("DataCloneError", `ArrayBuffer at index ${index} is already detached.`);
  throw new DomError(
    "DataCloneError",
    inner?.isDetached
      ? `Port at index ${index} is already neutered.`
      : `Value at index ${index} does not have a transferable type.`,
  );
}

export function serialize(value: unknown, transfer: object[] = []): Serialized {
  if (new Set(transfer).size < transfer.length) {
    const index = transfer.findIndex((item, at) => transfer.indexOf(item) < at);
    const [kind, again] = types.isArrayBuffer(transfer[index])
      ? ["ArrayBuffer", "ArrayBuffer"]
      : ["Message port", "port"];
    throw new DomError("DataCloneError", `${kind} at index ${index} is a duplicate of an earlier ${again}.`);
  }
  const serializer = new Serializer();
  const transferrers = transfer.map(transferrerOf);
  const moved = transfer.map((_, index) => makerOf(() => recipes[index] as Recipe));
  for (const [index, item] of transfer.entries()) serializer.memory.set(item, moved[index] as Maker);
  const maker = serializer.serialize(value);
  const recipes = transferrers.map((detach) => detach());
  return (scope) => {
    const made = new Map<Maker, unknown>();
    return { transferred: moved.map((each) => each(scope, made)), value: maker(scope, made) };
  };
}

export const transferList: idl.Converter<object[]> = idl.sequence(idl.object);

export const serializeOptions: idl.Converter<{ transfer?: object[] }> = idl.dictionary(
  "StructuredSerializeOptions",
  { transfer: transferList },
);

/** The last argument of `postMessage`: a transfer list, or options that hold one. */
export const transferOption: idl.Converter<object[]> = idl.optional(
  (value) => idl.trySequence(value, idl.object) ?? serializeOptions(value).transfer ?? [],
  [],
);
