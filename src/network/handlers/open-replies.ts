import type { Agent } from "../../agent/agent.ts";
import type { RouteResponse } from "../../scenario/types.ts";
import type { Exchange } from "../exchange.ts";
import { type HandlerFault, thrownFault } from "./faults.ts";
import { nextTurn } from "./real-time.ts";
import type { Reply } from "./reply.ts";

/** Frameworks put work off for a turn of the event loop or two. */
const QUIET_TURNS = 3;
/** A handler that writes without end has had its say after so many. */
const MOST_TURNS = 100;

interface Open {
  /** Names the handler and the request, as the subject of a sentence. */
  readonly what: string;
  readonly reply: Reply;
  /** It is there while a long poll has no answer. */
  serve: ((response: RouteResponse) => void) | undefined;
}

/** Resolves once none of these replies has had news for a while. It waits for no timer and no I/O. */
export async function quietOf(replies: readonly Reply[]): Promise<void> {
  const news = () => replies.reduce((sum, reply) => sum + reply.eventCount, 0);
  for (let [turn, quiet] = [0, 0]; quiet < QUIET_TURNS && turn < MOST_TURNS; turn++) {
    const before = news();
    await nextTurn();
    quiet = news() === before ? quiet + 1 : 0;
  }
}

/** The event streams, WebSockets and long polls of a run's handlers. What comes on them is passed on at each pause. */
export class OpenReplies {
  /** Whether there has ever been one. */
  wasUsed = false;
  readonly #open = new Map<Exchange, Open>();
  /** Whether a handler has yet to hear of something that the browser did. */
  #hasTold = false;

  get isEmpty(): boolean {
    return this.#open.size === 0;
  }

  add(ua: Agent, exchange: Exchange, open: Open): void {
    const { reply } = open;
    const letHandlerRun = () => {
      this.#hasTold = true;
      if (!ua.runtime.isBlocked) ua.runtime.isPaused = true;
    };
    this.wasUsed = true;
    this.#open.set(exchange, open);
    exchange.peer = {
      opened: letHandlerRun,
      receive(frame) {
        exchange.noteFrame(frame);
        reply.sendFrame(frame);
        letHandlerRun();
      },
    };
    exchange.onClose(() => {
      if (this.#open.delete(exchange)) letHandlerRun();
      reply.controller.abort();
    });
  }

  async gather(): Promise<void> {
    if (this.#hasTold || !this.isEmpty) await quietOf([...this.#open.values()].map(({ reply }) => reply));
    this.#hasTold = false;
  }

  /** Passes on what has come, and gives what the handlers have thrown. */
  flush(): HandlerFault[] {
    return [...this.#open].flatMap(([exchange, open]) => {
      const { what, reply, serve } = open;
      if (serve ? !reply.isReady : !exchange.head) return [];
      if (!reply.isStreaming) this.#open.delete(exchange);
      open.serve = undefined;
      if (serve) serve(reply.takeResponse());
      else this.#relay(exchange, reply);
      return reply.thrown ? thrownFault(what, reply.thrown.error) : [];
    });
  }

  hangUp(): void {
    for (const { reply } of this.#open.values()) reply.controller.abort();
    this.#open.clear();
  }

  #relay(exchange: Exchange, reply: Reply): void {
    exchange.send(reply.takeBody());
    for (const frame of reply.takeFrames()) exchange.push(frame);
    if (!reply.isStreaming)
      exchange.end(reply.end?.type === "end" ? null : (reply.end?.reason ?? "body-broken"));
  }
}
