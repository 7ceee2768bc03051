import { type EventOptions, fireEvent } from "../jsdom/events.ts";
import { domInterface, setUpDomObject } from "../jsdom/interfaces.ts";
import { defineLazily } from "../realm/lazy.ts";
import type { AnyFunction } from "../realm/realm.ts";
import type { Scope } from "../scope.ts";
import { failedTo, IllegalInvocation, TypeMismatch } from "./calls.ts";
import { definePairIterable } from "./iterable.ts";
import {
  convertArguments,
  defineAccessor,
  defineMembers,
  defineOperation,
  exposeMembers,
  forPage,
  type Members,
  requiredCount,
  Wrappable,
} from "./members.ts";
import { type Converter, isObject } from "./types.ts";

type Class<Inner = PlatformObject> = abstract new (...args: never[]) => Inner;

export interface Definition<Inner> extends Members<Inner> {
  name: string;
  /** The interface of jsdom's that it inherits from. Otherwise its parent is that of its class. */
  inherits?: "EventTarget" | "Event" | "UIEvent" | "DOMException";
  construct?: Signature<Inner>;
  statics?: Record<string, Signature<unknown>>;
  staticAttributes?: Record<string, (scope: Scope) => unknown>;
  constants?: Record<string, number>;
  /** Runs when a realm first makes its prototype. */
  extend?(this: void, scope: Scope, prototype: object): void;
  /** Members that another object implements. See `delegate`. */
  delegated?: Delegation<Inner>;
  /** The current pairs of an `iterable<K, V>`. */
  pairs?(this: void, inner: Inner): readonly (readonly [unknown, unknown])[];
}

type Delegation<Inner> = (scope: Scope, prototype: object, innerOf: (self: unknown) => Inner) => void;

interface Signature<Result> {
  converters: Converter<unknown>[];
  steps(this: void, scope: Scope, ...args: unknown[]): Result;
}

const definitions = new WeakMap<object, unknown>();
const inners = new WeakMap<object, PlatformObject>();

/** The implementation of an interface. A page sees only its wrapper, which is made when first needed. */
export abstract class PlatformObject extends Wrappable {
  readonly scope: Scope;
  #wrapper: object | null = null;

  constructor(scope: Scope) {
    super();
    this.scope = scope;
  }

  get wrapper(): object {
    return this.#wrapper ?? this.wrapWith(interfaceObject(this.scope, this.constructor as Class).prototype);
  }

  wrapWith(prototype: object): object {
    if (this.#wrapper !== null) return Object.setPrototypeOf(this.#wrapper, prototype);
    const wrapper: object = Object.create(prototype);
    const base = domBaseOf(this.constructor as Class);
    if (base !== undefined) setUpDomObject(this.scope, base, wrapper, this.baseArguments());
    inners.set(wrapper, this);
    this.#wrapper = wrapper;
    return wrapper;
  }

  /** The constructor arguments for the interface of jsdom's that it inherits from. */
  baseArguments(): unknown[] {
    return [];
  }

  fire(type: string, options?: EventOptions): boolean {
    return fireEvent(this.wrapper, type, options);
  }
}

export function defineInterface<Inner extends PlatformObject>(
  type: Class<Inner>,
  definition: Definition<NoInfer<Inner>>,
): void {
  definitions.set(type, definition);
}

/** A constructor or a static operation: its arguments' conversions, and its steps. */
export function signature<const Args extends unknown[], Result>(
  converters: { [Index in keyof Args]: Converter<Args[Index]> },
  steps: (scope: Scope, ...args: Args) => Result,
): Signature<Result> {
  return { converters, steps } as Signature<Result>;
}

export function delegate<Inner, Other>(
  to: (inner: Inner) => Other,
  members: Members<NoInfer<Other>>,
): Delegation<Inner> {
  return (scope, prototype, convert) => defineMembers(scope, prototype, members, (self) => to(convert(self)));
}

/** Our object behind a page's value, if it is an instance of the class. */
export function innerOf<Inner extends PlatformObject>(value: unknown, type: Class<Inner>): Inner | null {
  const inner = inners.get(value as object);
  return inner instanceof type ? inner : null;
}

/** The conversion to an interface type. */
export function instanceOf<Inner extends PlatformObject>(type: Class<Inner>): Converter<Inner> {
  return (value) => {
    const inner = innerOf(value, type);
    if (inner === null) throw new TypeMismatch(definitionOf(type).name);
    return inner;
  };
}

export function exposeInterfaces(scope: Scope, ...types: Class[]): void {
  for (const type of types) {
    const { name } = definitionOf(type);
    if (scope.ua.implementsApi(name)) defineLazily(scope.global, name, () => interfaceObject(scope, type));
  }
}

export function interfaceObject(scope: Scope, type: Class): AnyFunction {
  return scope.once(definitionOf(type), () => createInterfaceObject(scope, type));
}

function definitionOf(type: Class): Definition<PlatformObject> {
  return definitions.get(type) as Definition<PlatformObject>;
}

function parentOf(type: Class): Class | undefined {
  const parent = Object.getPrototypeOf(type);
  return definitions.has(parent) ? parent : undefined;
}

function domBaseOf(type: Class): string | undefined {
  const parent = parentOf(type);
  return parent === undefined ? definitionOf(type).inherits : domBaseOf(parent);
}

function createInterfaceObject(scope: Scope, type: Class): AnyFunction {
  const definition = definitionOf(type);
  const parentType = parentOf(type);
  const parent = parentType
    ? interfaceObject(scope, parentType)
    : definition.inherits && domInterface(scope, definition.inherits);
  const created = createInterface(scope, definition.name, parent, definition.construct);
  const { prototype } = created;
  for (const [name, value] of Object.entries(definition.constants ?? {})) {
    for (const target of [created, prototype])
      Object.defineProperty(target, name, { value, enumerable: true });
  }
  for (const [name, { converters, steps }] of Object.entries(definition.statics ?? {})) {
    defineOperation(scope, created, name, requiredCount(converters), (_, args) =>
      steps(scope, ...convertArguments(converters, args)),
    );
  }
  for (const [name, get] of Object.entries(definition.staticAttributes ?? {}))
    defineAccessor(scope, created, name, () => get(scope));
  const convert = (self: unknown) => {
    const inner = innerOf(self, type);
    if (inner === null) throw new IllegalInvocation();
    return inner;
  };
  defineMembers(scope, prototype, definition, convert);
  definition.extend?.(scope, prototype);
  definition.delegated?.(scope, prototype, convert);
  const { pairs } = definition;
  if (pairs) definePairIterable(scope, definition.name, prototype, (self) => pairs(convert(self)));
  return created;
}

/** An interface object and its prototype, with no members yet. */
export function createInterface(
  scope: Scope,
  name: string,
  parent?: AnyFunction,
  construct?: Signature<PlatformObject>,
): AnyFunction {
  const created: AnyFunction = scope.createConstructor(
    name,
    requiredCount(construct?.converters ?? []),
    (target, args) =>
      forPage(
        scope,
        () => {
          if (construct === undefined) throw new TypeError("Illegal constructor");
          if (target === undefined)
            throw new TypeError(
              "Please use the 'new' operator, this DOM object constructor cannot be called as a function.",
            );
          const inner = construct.steps(scope, ...convertArguments(construct.converters, args));
          const { prototype } = target as AnyFunction;
          return inner.wrapWith(isObject(prototype) ? prototype : created.prototype);
        },
        () => failedTo.construct(name),
      ),
  );
  if (parent) {
    Object.setPrototypeOf(created, parent);
    Object.setPrototypeOf(created.prototype, parent.prototype);
  }
  Object.defineProperty(created.prototype, Symbol.toStringTag, { value: name, configurable: true });
  return Object.defineProperty(created, "prototype", { writable: false });
}

/** Exposes an attribute of the global whose value is made on first use. */
export function exposeSingleton(scope: Scope, name: string, make: () => unknown): void {
  const holder = Object.defineProperty({} as Record<string, unknown>, name, {
    get: () => scope.once(make, make),
  });
  exposeMembers(scope, holder, { replaceable: [name] });
}
