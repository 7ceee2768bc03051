import vm from "node:vm";
import { TypeMismatch } from "../idl/calls.ts";
import { type AnyFunction, compileValue, type Position, type Realm } from "../realm/realm.ts";
import {
  generated,
  type Internal,
  implementation,
  load,
  override,
  realmOfGlobal,
  utils,
} from "./internals.ts";

export interface EventOptions {
  /** The name of the event's interface. */
  as?: string;
  /** Whether the event's target reads as the document, though it is fired at the window. */
  targetDocument?: boolean;
  bubbles?: boolean;
  cancelable?: boolean;
  [attribute: string]: unknown;
}

const accessors = load("jsdom/living/helpers/create-event-accessor.js");
const { createAnEvent } = load("jsdom/living/helpers/events.js");
const handlerTypes = {
  other: load("generated/idl/EventHandlerNonNull.js"),
  error: load("generated/idl/OnErrorEventHandlerNonNull.js"),
  beforeunload: load("generated/idl/OnBeforeUnloadEventHandlerNonNull.js"),
};
const eventSets = load("generated/event-sets.js");

export const WINDOW_EVENTS: string[] = [
  ...eventSets.globalEventHandlersEvents,
  ...eventSets.windowEventHandlersEvents,
];

/** Fires a trusted event at a page's object, or at jsdom's behind it. False if it was canceled. */
export function fireEvent(
  target: object,
  type: string,
  { as = "Event", targetDocument, ...init }: EventOptions = {},
): boolean {
  const inner = utils.tryImplForWrapper(target);
  const fire = () => {
    const event = createAnEvent(type, inner._globalObject, generated[as], init);
    return inner._dispatch(event, targetDocument) && (as !== "BeforeUnloadEvent" || event.returnValue === "");
  };
  return realmOfGlobal(inner._globalObject).enter(fire) ?? true;
}

/** Fires an event of one of our own interfaces, as trusted. */
export function dispatchTrusted(target: object, event: object): boolean {
  const inner = utils.tryImplForWrapper(target);
  utils.implForWrapper(event).isTrusted = true;
  return realmOfGlobal(inner._globalObject).enter(() => inner._dispatch(utils.implForWrapper(event))) ?? true;
}

/** Keeps an event from its remaining listeners. */
export function stopImmediately(event: object): void {
  utils.implForWrapper(event).stopImmediatePropagation();
}

/** Adds a listener of ours. */
export function listen(target: object, type: string, steps: () => void): void {
  utils.tryImplForWrapper(target).addEventListener(type, Object.assign(steps, { objectReference: steps }));
}

export function hasListeners(target: object, type?: string): boolean {
  const { _eventListeners, _eventHandlers, _registeredHandlers } = utils.tryImplForWrapper(target);
  // jsdom keeps the listener of a handler that has been set back to null.
  const idle = (name: string) => (_registeredHandlers?.has(name) && !_eventHandlers[name] ? 1 : 0);
  const types = type === undefined ? Object.keys(_eventListeners) : [type];
  return types.some((name) => (_eventListeners[name]?.length ?? 0) > idle(name));
}

export function eraseListeners(target: object): void {
  Object.assign(utils.tryImplForWrapper(target), {
    _eventListeners: Object.create(null),
    _eventHandlers: Object.create(null),
    _registeredHandlers: new Set(),
  });
}

export function moveListeners(from: object, to: object): void {
  const { _eventListeners, _eventHandlers, _registeredHandlers } = utils.tryImplForWrapper(from);
  Object.assign(utils.tryImplForWrapper(to), { _eventListeners, _eventHandlers, _registeredHandlers });
}

export function getEventHandler(target: object, type: string): unknown {
  return utils.tryWrapperForImpl(
    accessors.getCurrentEventHandlerValue(utils.tryImplForWrapper(target), type),
  );
}

export function setEventHandler(target: object, type: string, value: unknown): void {
  const inner = utils.tryImplForWrapper(target);
  inner._setEventHandlerFor(type, utils.isObject(value) ? convertHandler(inner, type, value) : null);
}

function convertHandler(target: Internal, type: string, value: unknown): unknown {
  const global = target._globalObject;
  const isGlobal = utils.wrapperForImpl(target) === global;
  if (!isGlobal || (type !== "error" && type !== "beforeunload"))
    return handlerTypes.other.convert(global, value);
  const handler = handlerTypes[type].convert(global, value);
  if (global._document !== undefined) return handler;
  // jsdom spreads an error event into arguments only for windows.
  const spreading = (event: Internal) =>
    handler.call(global, event.message, event.filename, event.lineno, event.colno, event.error) !== true;
  return Object.assign(spreading, { [utils.wrapperSymbol]: value });
}

/** https://html.spec.whatwg.org/multipage/webappapis.html#getting-the-current-value-of-the-event-handler */
function compileHandler(
  realm: Realm,
  target: Internal,
  type: string,
  { body, start }: { body: string; start?: Position },
): AnyFunction {
  const isElement = target.nodeType === 1;
  const scopes = isElement ? [target._ownerDocument, target.form, target].filter(Boolean) : [];
  const parameters =
    !isElement && type === "error" ? ["event", "source", "lineno", "colno", "error"] : ["event"];
  const { URL } = utils.implForWrapper(realm.global._document);
  // On its own first, so that a body cannot close the function around it.
  vm.compileFunction(body, parameters, { filename: URL, parsingContext: realm.global });
  const scoped = scopes.map((_, index) => `with (this[${index}]) `).join("");
  const lead = `function () { ${scoped}return function on${type}(${parameters.join()}) {`;
  const script = compileValue(`${lead}${body}\n} }`, { url: URL.replace(/#.*/s, ""), ...start }, lead.length);
  return (realm.instantiate(script) as AnyFunction).call(scopes.map(utils.wrapperForImpl)) as AnyFunction;
}

accessors.getCurrentEventHandlerValue = (target: Internal, type: string) => {
  const value = target._getEventHandlerFor(type);
  if (value?.body === undefined) return value ?? null;
  const owner = target._getEventHandlerTarget?.(type) ?? target;
  const realm = realmOfGlobal(owner._globalObject);
  try {
    setEventHandler(owner, type, compileHandler(realm, owner, type, value));
  } catch (error) {
    setEventHandler(owner, type, null);
    realm.reportException(error);
  }
  return target._getEventHandlerFor(type);
};

const eventTarget = implementation("events/EventTarget");
const { addEventListener } = eventTarget;
accessors.setupForSimpleEventAccessors(eventTarget, []);

// Each listener runs as a script of its own: microtasks follow it, and what it throws is reported.
eventTarget.addEventListener = function (type: string, callback: Internal, options: unknown) {
  if (callback === null) return;
  const realm = realmOfGlobal(this._globalObject);
  const listener = function (this: unknown, event: unknown) {
    realm.call(callback, this, event);
  };
  addEventListener.call(
    this,
    type,
    Object.assign(listener, { objectReference: callback.objectReference }),
    options,
  );
};

for (const name of ["nodes/HTMLBodyElement", "nodes/HTMLFrameSetElement"]) {
  const original = implementation(name)._getEventHandlerTarget;
  implementation(name)._getEventHandlerTarget = function (type: string) {
    return utils.tryImplForWrapper(original.call(this, type));
  };
}

// It is a string here, and jsdom leaves it the boolean of every other event.
override(implementation("events/BeforeUnloadEvent"), {
  get returnValue() {
    return this._returnValue ?? "";
  },
  set returnValue(text) {
    this._returnValue = text;
  },
});

// The constructor assigns the real time, after it has stored the global.
override(implementation("events/Event"), {
  get timeStamp() {
    return this._timeStamp;
  },
  set timeStamp(_realTime) {
    this._timeStamp = realmOfGlobal(this._globalObject).now();
  },
});

/** jsdom's side of an `AbortSignal`. */
export class Signal {
  readonly #inner: Internal;

  /** Wraps a page's signal. */
  constructor(value: unknown) {
    if (!generated.AbortSignal.is(value)) throw new TypeMismatch("AbortSignal");
    this.#inner = utils.implForWrapper(value);
  }

  static create(realm: Realm): Signal {
    return new Signal(generated.AbortSignal.create(realm.global));
  }

  /** A new signal that follows the given ones. */
  static dependent(realm: Realm, sources: Signal[]): Signal {
    const { any } = implementation("aborting/AbortSignal").constructor;
    const inners = sources.map((source) => source.#inner);
    return new Signal(utils.wrapperForImpl(any(realm.global, inners)));
  }

  get wrapper(): object {
    return utils.wrapperForImpl(this.#inner);
  }

  get aborted(): boolean {
    return this.#inner.aborted;
  }

  get reason(): unknown {
    return this.#inner.reason;
  }

  addAbortSteps(steps: () => void): void {
    this.#inner._addAlgorithm(steps);
  }

  abort(reason: unknown): void {
    this.#inner._signalAbort(reason);
  }
}
