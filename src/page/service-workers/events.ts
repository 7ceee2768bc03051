// The events of a service worker's global scope. One that a script constructs has no record in the model.
import { refusal } from "../../fetch/response.ts";
import type * as model from "../../service-workers/program.ts";
import { MessagePort } from "../api/messaging.ts";
import type { Serialized } from "../api/structured-clone.ts";
import { describeValue } from "../describe.ts";
import { adoptResponse } from "../fetch/methods.ts";
import { Request } from "../fetch/request.ts";
import { Response } from "../fetch/response.ts";
import { type EventInit, eventInit, PlatformEvent } from "../idl/event.ts";
import { defineInterface, innerOf, instanceOf, PlatformObject, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import { stopImmediately } from "../jsdom/events.ts";
import type { Scope } from "../scope.ts";
import { Client, clientObject, type ScopeOfWorker } from "./clients.ts";
import { ServiceWorker, workerObject } from "./objects.ts";
import { frozenArray, promiseFromModel } from "./promises.ts";
import { toRules } from "./routes.ts";

export class ExtendableEvent extends PlatformEvent {
  readonly record: model.ExtendableEvent | null;

  constructor(scope: Scope, type: string, init: EventInit, record: model.ExtendableEvent | null = null) {
    super(scope, type, init);
    this.record = record;
  }

  /** https://w3c.github.io/ServiceWorker/#dom-extendableevent-waituntil */
  waitUntil(f: unknown): void {
    const { scope } = this;
    const settle = scope.callModel((ua) => ua.addLifetimePromise(this.record));
    const later = (rejection: string | null): void =>
      scope.queueMicrotask(() => scope.callModel(() => settle(rejection)));
    scope.react(
      promiseOf(scope, f),
      () => later(null),
      (reason) => later(describeValue(reason)),
    );
  }
}

/** Web IDL's conversion to a promise, which browsers do with no further turn for one that is a promise already. */
function promiseOf(scope: Scope, value: unknown): unknown {
  return value instanceof scope.intrinsics.Promise ? value : scope.resolved(value);
}

export class InstallEvent extends ExtendableEvent {
  addRoutes(given: unknown): unknown {
    const rules = toRules(this.scope, given);
    return promiseFromModel(this.scope, (ua, _, p) => ua.addRoutes(this.record, rules, p));
  }
}

interface FetchEventInit extends EventInit {
  request?: Request;
  clientId?: string;
  resultingClientId?: string;
  replacesClientId?: string;
  preloadResponse?: unknown;
  handled?: unknown;
}

export class FetchEvent extends ExtendableEvent {
  declare readonly record: model.FetchEventRecord | null;
  readonly request: Request;
  readonly clientId: string;
  readonly resultingClientId: string;
  readonly replacesClientId: string;
  #preloadResponse: unknown;
  #handled: unknown;

  constructor(
    scope: Scope,
    type: string,
    init: FetchEventInit,
    record: model.FetchEventRecord | null = null,
  ) {
    super(scope, type, init, record);
    this.request = idl.required(init.request, "request", "FetchEventInit");
    this.clientId = init.clientId ?? "";
    this.resultingClientId = init.resultingClientId ?? "";
    this.replacesClientId = init.replacesClientId ?? "";
    this.#preloadResponse = init.preloadResponse;
    this.#handled = init.handled;
  }

  get preloadResponse(): unknown {
    const { scope } = this;
    return (this.#preloadResponse ??= this.#follow(
      this.record?.preloadResponse,
      (response) =>
        response && adoptResponse(scope, scope.ua.createResponseObject(response, "immutable")).wrapper,
    ));
  }

  get handled(): unknown {
    return (this.#handled ??= this.#follow(this.record?.handled, () => undefined));
  }

  respondWith(r: unknown): void {
    const { scope } = this;
    const responder = scope.callModel((ua) => ua.respondWith(this.record));
    stopImmediately(this.wrapper);
    const answer = (response: Parameters<typeof responder.answer>[0]): void => {
      scope.callModel(() => responder.answer(response));
      scope.queueMicrotask(() => scope.callModel(() => responder.release()));
    };
    scope.react(
      promiseOf(scope, r),
      (value) =>
        answer(
          innerOf(value, Response)?.object.response ??
            refusal("worker-no-response", `it gave ${describeValue(value)}`),
        ),
      (reason) => answer(refusal("worker-rejected", describeValue(reason))),
    );
  }

  /** The promise is made only when a script asks for it, so one that nobody looks at is not reported as unhandled. */
  #follow<Value>(eventual: model.Eventual<Value> | undefined, convert: (value: Value) => unknown): unknown {
    const { scope } = this;
    const { promise, resolve, reject } = scope.defer();
    eventual?.upon(
      (value) => scope.queueTask(() => resolve(convert(value)), "networking"),
      (error) => scope.queueTask(() => reject(scope.toPageError(error)), "networking"),
    );
    return promise;
  }
}

interface MessageEventInit extends EventInit {
  data?: unknown;
  origin?: string;
  lastEventId?: string;
  source?: PlatformObject | null;
  ports?: MessagePort[];
}

export class ExtendableMessageEvent extends ExtendableEvent {
  readonly data: unknown;
  readonly origin: string;
  readonly lastEventId: string;
  readonly source: PlatformObject | null;
  readonly ports: object;

  constructor(
    scope: Scope,
    type: string,
    init: MessageEventInit,
    record: model.ExtendableEvent | null = null,
  ) {
    super(scope, type, init, record);
    this.data = init.data ?? null;
    // https://w3c.github.io/ServiceWorker/#dom-extendablemessageevent-origin
    this.origin = init.origin ?? ""; // 1-3: an origin is serialized before it comes here
    this.lastEventId = init.lastEventId ?? "";
    this.source = init.source ?? null;
    this.ports = frozenArray(scope, init.ports ?? []);
  }
}

export class SyncEvent extends ExtendableEvent {
  readonly tag: string;
  readonly lastChance: boolean;

  constructor(
    scope: Scope,
    type: string,
    init: EventInit & { tag?: string; lastChance?: boolean },
    record: model.ExtendableEvent | null = null,
  ) {
    super(scope, type, init, record);
    this.tag = idl.required(init.tag, "tag", "SyncEventInit");
    this.lastChance = init.lastChance ?? false;
  }
}

/** The object for an event that the model dispatches. */
export function eventObject(scope: ScopeOfWorker, record: model.ExtendableEvent): ExtendableEvent {
  switch (record.type) {
    case "install":
      return new InstallEvent(scope, record.type, {}, record);
    case "activate":
      return new ExtendableEvent(scope, record.type, {}, record);
    case "sync":
      return new SyncEvent(scope, record.type, record, record);
    case "fetch": {
      const { clientId, resultingClientId, replacesClientId } = record;
      const request = new Request(
        scope,
        scope.ua.createRequestObject(record.request, "immutable", record.signal),
      );
      const init = { cancelable: true, request, clientId, resultingClientId, replacesClientId };
      return new FetchEvent(scope, record.type, init, record);
    }
    case "message": {
      const { value: data, transferred } = (record.message as Serialized)(scope);
      const ports = transferred.flatMap((item) => innerOf(item, MessagePort) ?? []);
      const source =
        "client" in record.source ? clientObject(scope, record.source) : workerObject(scope, record.source);
      return new ExtendableMessageEvent(
        scope,
        record.type,
        { data, origin: record.origin.serialized, source, ports },
        record,
      );
    }
  }
}

function messageSource(value: unknown): PlatformObject {
  const source = innerOf(value, Client) ?? innerOf(value, ServiceWorker) ?? innerOf(value, MessagePort);
  if (source === null)
    throw new TypeError("The provided value is not of type '(Client or MessagePort or ServiceWorker)'.");
  return source;
}

const fetchEventInit = idl.dictionary(
  "FetchEventInit",
  {
    request: instanceOf(Request),
    clientId: idl.DOMString,
    resultingClientId: idl.DOMString,
    replacesClientId: idl.DOMString,
    preloadResponse: idl.any,
    handled: idl.any,
  },
  eventInit,
);

const messageEventInit = idl.dictionary(
  "ExtendableMessageEventInit",
  {
    data: idl.any,
    origin: idl.USVString,
    lastEventId: idl.DOMString,
    source: idl.nullable(messageSource),
    ports: idl.sequence(instanceOf(MessagePort)),
  },
  eventInit,
);

const syncEventInit = idl.dictionary(
  "SyncEventInit",
  { tag: idl.DOMString, lastChance: idl.boolean },
  eventInit,
);

defineInterface(ExtendableEvent, {
  name: "ExtendableEvent",
  inherits: "Event",
  construct: signature(
    [idl.DOMString, eventInit],
    (scope, type, init) => new ExtendableEvent(scope, type, init),
  ),
  operations: { waitUntil: [idl.any] },
});

defineInterface(InstallEvent, {
  name: "InstallEvent",
  construct: signature(
    [idl.DOMString, eventInit],
    (scope, type, init) => new InstallEvent(scope, type, init),
  ),
  promises: { addRoutes: [idl.any] },
});

defineInterface(FetchEvent, {
  name: "FetchEvent",
  construct: signature(
    [idl.DOMString, (value) => fetchEventInit(value)],
    (scope, type, init) => new FetchEvent(scope, type, init),
  ),
  attributes: ["request", "preloadResponse", "clientId", "resultingClientId", "replacesClientId", "handled"],
  operations: { respondWith: [idl.any] },
});

defineInterface(ExtendableMessageEvent, {
  name: "ExtendableMessageEvent",
  construct: signature(
    [idl.DOMString, messageEventInit],
    (scope, type, init) => new ExtendableMessageEvent(scope, type, init),
  ),
  attributes: ["data", "origin", "lastEventId", "source", "ports"],
});

defineInterface(SyncEvent, {
  name: "SyncEvent",
  construct: signature(
    [idl.DOMString, (value) => syncEventInit(value)],
    (scope, type, init) => new SyncEvent(scope, type, init),
  ),
  attributes: ["tag", "lastChance"],
});
