import { createRequire } from "node:module";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { type LiveRequest, type Order, type Report, realTime, type ThreadData } from "./protocol.ts";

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
    this.#port.postMessage({ id, request } satisfies Order);
    return id;
  }

  /** The request's next report. It waits until `deadline`, by `realTime`, for one. */
  next(id: number, deadline: number): Report | undefined {
    for (;;) {
      const rung = Atomics.load(this.#bell, 0);
      for (let mail = receiveMessageOnPort(this.#port); mail; mail = receiveMessageOnPort(this.#port))
        this.#unread.get(mail.message.id)?.push(mail.message);
      const report = this.#unread.get(id)?.shift();
      if (report || realTime() >= deadline) return report;
      Atomics.wait(this.#bell, 0, rung, deadline - realTime());
    }
  }

  /** Hangs up, if the request is still going, and forgets it. */
  close(id: number): void {
    if (this.#unread.delete(id)) this.#port.postMessage({ id, request: null } satisfies Order);
  }

  async stop(): Promise<void> {
    await this.#thread.terminate();
  }
}
