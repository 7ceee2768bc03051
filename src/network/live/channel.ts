import { createRequire } from "node:module";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import type { Agent } from "../../agent/agent.ts";
import type { HandlerCalls } from "../handlers/calls.ts";
import { waitOn } from "../handlers/real-time.ts";
import {
  type Instruction,
  type LiveRequest,
  type Order,
  type Report,
  realTime,
  type ThreadData,
} from "./protocol.ts";

function startThread(workerData: ThreadData): Worker {
  const options = { workerData, transferList: [workerData.port], execArgv: [] };
  if (!import.meta.url.endsWith(".ts")) return new Worker(new URL("./thread.js", import.meta.url), options);
  // From the sources, as in tests, the thread needs a compiler.
  const require = createRequire(import.meta.url);
  const [jiti, thread] = ["jiti", "./thread.ts"].map((name) => JSON.stringify(require.resolve(name)));
  return new Worker(`require(${jiti}).createJiti(${thread}).import(${thread})`, { ...options, eval: true });
}

/**
 * Real requests for a synchronous caller. Another thread has the sockets, and this one blocks when it needs
 * news of them, so the model needs no promises and a synchronous `XMLHttpRequest` works.
 */
export class Channel {
  /** It is there during a run that can pause. */
  calls: HandlerCalls | undefined;
  readonly #bell = new Int32Array(new SharedArrayBuffer(4));
  readonly #port: MessagePort;
  readonly #thread: Worker;
  readonly #unread = new Map<number, Report[]>();
  #lastId = 0;

  constructor() {
    const { port1, port2 } = new MessageChannel();
    this.#port = port1;
    this.#thread = startThread({ port: port2, bell: this.#bell });
    this.#thread.unref();
  }

  /** Starts a request, and gives its number. */
  open(request: LiveRequest): number {
    const id = ++this.#lastId;
    this.#unread.set(id, []);
    this.order(id, { type: "open", request });
    return id;
  }

  order(id: number, instruction: Instruction): void {
    this.#port.postMessage({ id, ...instruction } satisfies Order);
  }

  /** The request's next report, if it has come. It stays unread. */
  peek(id: number): Report | undefined {
    this.#collect();
    return this.#unread.get(id)?.[0];
  }

  /** The request's next report. It waits until `deadline`, by `realTime`, for one. */
  next(id: number, deadline: number): Report | undefined {
    return this.waitFor(() => this.#unread.get(id)?.shift(), deadline);
  }

  /** Tries `find` whenever a report comes, until it gives something or `deadline` has passed. */
  waitFor<Found>(find: () => Found | undefined, deadline: number): Found | undefined {
    for (;;) {
      const rung = Atomics.load(this.#bell, 0);
      this.#collect();
      const found = find();
      if (found !== undefined || realTime() >= deadline) return found;
      Atomics.wait(this.#bell, 0, rung, deadline - realTime());
    }
  }

  /**
   * Pauses an agent until `waitFor` would not block, which leaves the thread to a server of the test's own. It says
   * whether it has, and then `next` is called once the agent resumes.
   */
  pauseFor(ua: Agent, find: () => unknown, deadline: number, next?: () => void): boolean {
    const isOver = () => this.waitFor(find, 0) !== undefined || realTime() >= deadline;
    if (!this.calls || ua.runtime.isBlocked || isOver()) return false;
    const wait = async () => {
      for (let rung = Atomics.load(this.#bell, 0); !isOver(); rung = Atomics.load(this.#bell, 0))
        await waitOn(this.#bell, rung, deadline - realTime());
    };
    this.calls.pauseUntil(ua, wait, next);
    return true;
  }

  #collect(): void {
    for (let mail = receiveMessageOnPort(this.#port); mail; mail = receiveMessageOnPort(this.#port))
      this.#unread.get(mail.message.id)?.push(mail.message);
  }

  /** Hangs up, if the request is still going, and forgets it. */
  close(id: number): void {
    if (this.#unread.delete(id)) this.order(id, { type: "hang-up" });
  }

  async stop(): Promise<void> {
    await this.#thread.terminate();
  }
}
