import type { EventSourceRecord } from "../../fetch/streams/records.ts";
import { defineInterface, PlatformObject, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import type { Scope } from "../scope.ts";

const READY_STATES = { connecting: 0, open: 1, closed: 2 };

/** https://html.spec.whatwg.org/multipage/server-sent-events.html#the-eventsource-interface */
export class EventSource extends PlatformObject {
  readonly #source: EventSourceRecord;

  constructor(scope: Scope, url: string, withCredentials: boolean) {
    super(scope);
    this.#source = scope.callModel((ua, client) =>
      ua.createEventSource(client, url, withCredentials, {
        open: () => this.fire("open"),
        error: () => this.fire("error"),
        message: ({ type, data, lastEventId }, origin) =>
          this.fire(type, { as: "MessageEvent", data, lastEventId, origin, ports: noPorts(scope) }),
      }),
    );
  }

  get url(): string {
    return this.#source.url.href;
  }

  get withCredentials(): boolean {
    return this.#source.withCredentials;
  }

  get readyState(): number {
    return READY_STATES[this.#source.readyState];
  }

  close(): void {
    this.scope.callModel((ua) => ua.closeEventSource(this.#source, null));
  }
}

/** The `ports` of a message that comes from a server. */
export function noPorts(scope: Scope): object {
  return Object.freeze(scope.createArray([]));
}

defineInterface(EventSource, {
  name: "EventSource",
  inherits: "EventTarget",
  construct: signature(
    [idl.USVString, idl.dictionary("EventSourceInit", { withCredentials: idl.boolean })],
    (scope, url, init) => new EventSource(scope, url, init.withCredentials ?? false),
  ),
  constants: { CONNECTING: 0, OPEN: 1, CLOSED: 2 },
  attributes: ["url", "withCredentials", "readyState"],
  operations: { close: [] },
  handlers: ["open", "message", "error"],
});
