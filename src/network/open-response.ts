import type { Agent } from "../agent/agent.ts";
import type { Timer } from "../agent/clock.ts";
import type { Frame, Message } from "../agent/network.ts";
import { utf8Decode, utf8Encode } from "../infra/bytes.ts";
import { bytesOf } from "../scenario/bodies.ts";
import type { PlannedPush, Push, PushedEvent } from "../scenario/format/pushes.ts";
import { matchesText } from "../scenario/match.ts";
import type { Exchange } from "./exchange.ts";

function serializeEvent({ data, type, id, retry }: PushedEvent): string {
  const fields = [
    ["event", type],
    ["id", id],
    ["retry", retry === undefined ? undefined : Math.round(retry)],
    ...(data?.split(/\r\n?|\n/) ?? []).map((line) => ["data", line]),
  ];
  return `${fields.map(([name, value]) => (value === undefined ? "" : `${name}: ${value}\n`)).join("")}\n`;
}

function messagesOf({ body, event }: Push): Message[] {
  const messages: Message[] = [];
  if (body !== undefined)
    messages.push({ type: typeof body === "string" ? "text" : "binary", data: bytesOf(body) });
  if (event !== undefined) messages.push({ type: "text", data: utf8Encode(serializeEvent(event)) });
  return messages;
}

/** A route's end of a response that stays open: a stream, or a WebSocket. */
export class OpenResponse {
  readonly kind: "stream" | "socket";
  readonly #ua: Agent;
  readonly #exchange: Exchange;
  readonly #replies: readonly PlannedPush[];
  readonly #timers = new Set<Timer>();
  #isClosing = false;

  constructor(ua: Agent, exchange: Exchange, kind: "stream" | "socket", plan: readonly PlannedPush[]) {
    this.kind = kind;
    this.#ua = ua;
    this.#exchange = exchange;
    const isReply = ({ on, echo }: PlannedPush) => on !== undefined || echo === true;
    this.#replies = plan.filter(isReply);
    for (const push of plan) if (!isReply(push)) this.#plan(push, messagesOf(push));
    exchange.onClose(() => {
      for (const timer of this.#timers) timer.fire = null;
    });
  }

  /** Whether the server has yet to send its Close message. */
  get takesPushes(): boolean {
    return !this.#isClosing;
  }

  push(push: Push, messages = messagesOf(push)): void {
    this.#exchange.inTurn(() => {
      if (this.#isClosing) return;
      for (const message of messages) this.#exchange.push(message);
      const { end, reason = "", fail } = push;
      if (fail) this.#exchange.end("connection-failed");
      else if (end !== undefined && this.kind === "stream") this.#exchange.end(null);
      else if (end !== undefined) this.#sendClose({ type: "close", code: end === true ? 1000 : end, reason });
    });
  }

  /** The page has sent a frame. */
  receive(frame: Frame): void {
    this.#exchange.noteFrame(frame);
    if (frame.type !== "close") return this.#reply(frame);
    // The replies to earlier messages go first.
    this.#exchange.inTurn(() => {
      if (!this.#isClosing) this.#sendClose(frame);
      this.#exchange.end(null);
    });
  }

  #reply(message: Message): void {
    for (const reply of this.#replies) {
      if (reply.on === undefined || matchesText(reply.on, utf8Decode(message.data)))
        this.#plan(reply, [...(reply.echo ? [message] : []), ...messagesOf(reply)]);
    }
  }

  #sendClose(frame: Frame): void {
    this.#isClosing = true;
    this.#exchange.push(frame);
  }

  #plan(push: PlannedPush, messages: Message[], delay = push.after ?? push.every ?? 0): void {
    const run = () => {
      this.push(push, messages);
      if (push.every !== undefined) this.#plan(push, messages, push.every);
    };
    if (delay === 0) return run();
    const timer = this.#ua.runtime.startTimer(delay, () => {
      this.#timers.delete(timer);
      run();
    });
    this.#timers.add(timer);
  }
}
