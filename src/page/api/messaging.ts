import type { Document } from "../../navigables/records.ts";
import { defineInterface, innerOf, PlatformObject, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import { fireEvent, getEventHandler, setEventHandler } from "../jsdom/events.ts";
import { DomError, type Scope } from "../scope.ts";
import { type Serialized, serialize, transferOption } from "./structured-clone.ts";

/** Fires `message` with a value that is cloned into the target's scope. */
export function deliverMessage(scope: Scope, target: object, message: Serialized, more: object = {}): void {
  const { value, transferred } = message(scope);
  const ports = Object.freeze(scope.createArray(transferred.filter((item) => innerOf(item, MessagePort))));
  fireEvent(target, "message", { as: "MessageEvent", data: value, ports, ...more });
}

function reportMessageInBfcache({ ua }: Scope, document: Document, sender: string): void {
  ua.runtime.soon(document.environment.label, "message", () => ua.handleMessageInBfcache(document, sender));
}

/** One end of a channel. It keeps its messages while its port moves between scopes. */
export class ChannelEnd {
  other: ChannelEnd | null = null;
  readonly #messages: Serialized[] = [];
  #receiver: { scope: Scope; target: object } | null = null;

  static pair(): [ChannelEnd, ChannelEnd] {
    const [first, second] = [new ChannelEnd(), new ChannelEnd()];
    [first.other, second.other] = [second, first];
    return [first, second];
  }

  post(message: Serialized, sender?: Scope): void {
    if (this.other === null) return;
    const document = this.other.#receiver?.scope.environment.document;
    if (sender?.environment.kind === "shared-worker" && document?.state === "cached")
      reportMessageInBfcache(sender, document, "from a shared worker");
    this.other.#messages.push(message);
    this.other.#schedule();
  }

  /** Enables the port message queue, with events fired at `target`. */
  start(scope: Scope, target: object): void {
    if (this.#receiver !== null) return;
    this.#receiver = { scope, target };
    for (const _ of this.#messages) this.#schedule();
  }

  pause(): void {
    this.#receiver = null;
  }

  close(): void {
    if (this.other !== null) this.other.other = null;
    this.other = null;
    this.#messages.length = 0;
  }

  #schedule(): void {
    const receiver = this.#receiver;
    receiver?.scope.queueTask(() => {
      const message = receiver === this.#receiver ? this.#messages.shift() : undefined;
      if (message !== undefined) deliverMessage(receiver.scope, receiver.target, message);
    }, "posted-message");
  }
}

/** https://html.spec.whatwg.org/multipage/web-messaging.html#message-ports */
export class MessagePort extends PlatformObject {
  #end: ChannelEnd | null;

  constructor(scope: Scope, end: ChannelEnd) {
    super(scope);
    this.#end = end;
  }

  get isDetached(): boolean {
    return this.#end === null;
  }

  get onmessage(): unknown {
    return getEventHandler(this.wrapper, "message");
  }

  set onmessage(handler: unknown) {
    setEventHandler(this.wrapper, "message", handler);
    this.start();
  }

  postMessage(message: unknown, transfer: object[]): void {
    if (transfer.includes(this.wrapper))
      throw new DomError(
        "DataCloneError",
        `Port at index ${transfer.indexOf(this.wrapper)} contains the source port.`,
      );
    const serialized = serialize(message, transfer);
    this.#end?.post(serialized, this.scope);
  }

  start(): void {
    this.#end?.start(this.scope, this.wrapper);
  }

  close(): void {
    this.#end?.close();
    this.#end = null;
  }

  transfer(): (scope: Scope) => MessagePort {
    const end = this.#end as ChannelEnd;
    end.pause();
    this.#end = null;
    return (scope) => new MessagePort(scope, end);
  }
}

export class MessageChannel extends PlatformObject {
  readonly #ends = ChannelEnd.pair();
  readonly port1: MessagePort = new MessagePort(this.scope, this.#ends[0]);
  readonly port2: MessagePort = new MessagePort(this.scope, this.#ends[1]);
}

/** https://html.spec.whatwg.org/multipage/web-messaging.html#broadcasting-to-other-browsing-contexts */
export class BroadcastChannel extends PlatformObject {
  readonly name: string;

  constructor(scope: Scope, name: string) {
    super(scope);
    this.name = name;
    openChannels(scope).add(this);
  }

  postMessage(message: unknown): void {
    const { scope } = this;
    if (scope.environment.activity !== "running") return;
    if (!openChannels(scope).has(this)) throw new DomError("InvalidStateError", "Channel is closed");
    const serialized = serialize(message);
    scope.afterActivation(() => {
      for (const other of scope.peers()) {
        for (const channel of openChannels(other))
          if (channel !== this && channel.name === this.name) channel.#receive(serialized);
      }
    });
  }

  close(): void {
    openChannels(this.scope).delete(this);
  }

  #receive(message: Serialized): void {
    const { scope } = this;
    const { document } = scope.environment;
    const sender = `on the BroadcastChannel ${JSON.stringify(this.name)}`;
    if (document?.state === "cached") return reportMessageInBfcache(scope, document, sender);
    const origin = scope.environment.origin.serialized;
    let isPending = true;
    scope.queueTask(() => {
      isPending = false;
      if (openChannels(scope).has(this)) deliverMessage(scope, this.wrapper, message, { origin });
    });
    // The page may be frozen before that task runs.
    if (document?.isUnloading)
      scope.ua.runtime.whenIdle(scope.environment.label, "message", () => {
        if (isPending && openChannels(scope).has(this)) scope.ua.handleMessageInBfcache(document, sender);
      });
  }
}

function openChannels(scope: Scope): Set<BroadcastChannel> {
  return scope.once(openChannels, () => new Set());
}

defineInterface(MessagePort, {
  name: "MessagePort",
  inherits: "EventTarget",
  operations: { postMessage: [idl.any, transferOption], start: [], close: [] },
  writable: { onmessage: idl.any },
  handlers: ["messageerror"],
});

defineInterface(MessageChannel, {
  name: "MessageChannel",
  construct: signature([], (scope) => new MessageChannel(scope)),
  attributes: ["port1", "port2"],
});

defineInterface(BroadcastChannel, {
  name: "BroadcastChannel",
  inherits: "EventTarget",
  construct: signature([idl.DOMString], (scope, name) => new BroadcastChannel(scope, name)),
  attributes: ["name"],
  operations: { postMessage: [idl.any], close: [] },
  handlers: ["message", "messageerror"],
});
