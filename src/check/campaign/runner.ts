import { Worker } from "node:worker_threads";
import { BadInput } from "../../scenario/bad-input.ts";
import type { Scenario } from "../../scenario/types.ts";
import { formatDuration } from "../../scenario/units.ts";
import { PREPARING, type Reply, SEARCH_THREAD, type Setup, type Tasks, vitals } from "./protocol.ts";

/** A worker died, or was ended because it made no progress. */
export class WorkerLoss extends Error {
  override readonly name = "WorkerLoss";
  readonly kind: "crashed" | "stuck";
  /** Which of its batch's cases it had reached. */
  readonly position: number;

  constructor(kind: "crashed" | "stuck", message: string, position: number) {
    super(message);
    this.kind = kind;
    this.position = position;
  }
}

const TICK = 100;
const SETUP_TIMEOUT = 120_000;

/** Nearly all that a case allocates dies with it, so a roomy young generation saves much copying. */
const resourceLimits = { maxYoungGenerationSizeMb: 96, maxOldGenerationSizeMb: 1024 };

/** Node 20 cannot run TypeScript, so from source the worker goes through the loader that patches use. */
function startWorker(workerData: Setup & { vitals: Int32Array }): Worker {
  const entry = workerData.program;
  const options = { argv: [SEARCH_THREAD], workerData, resourceLimits, stdout: true };
  const url = JSON.stringify(entry);
  const worker = entry.endsWith(".ts")
    ? new Worker(`require("node:module").createRequire(${url})("jiti").createJiti(${url}).import(${url})`, {
        ...options,
        eval: true,
      })
    : new Worker(new URL(entry), options);
  // What a patch prints must not get into the report.
  worker.stdout.on("data", (text) => process.stderr.write(text));
  return worker;
}

/** One worker thread that does one task at a time. After a loss, the next task starts a new thread. */
export class Runner {
  /** The last scenario that a `narrate` task sent. */
  lastGrowth: Scenario | undefined;
  readonly #setup: Setup;
  readonly #timeout: number;
  readonly #vitals = new Int32Array(new SharedArrayBuffer(4 * vitals.length));
  #worker: Worker | null = null;

  constructor(setup: Setup, timeout: number) {
    this.#setup = setup;
    this.#timeout = timeout;
  }

  /** Throws `WorkerLoss` and `BadInput`. */
  async run<Name extends keyof Tasks>(
    name: Name,
    ...[argument]: Parameters<Tasks[Name]>
  ): Promise<ReturnType<Tasks[Name]>> {
    const worker = this.#worker ?? (await this.#start());
    this.lastGrowth = undefined;
    worker.postMessage([name, argument]);
    return (await this.#answer(worker, this.#timeout)) as ReturnType<Tasks[Name]>;
  }

  async close(): Promise<void> {
    const worker = this.#worker;
    this.#worker = null;
    await worker?.terminate();
  }

  async #start(): Promise<Worker> {
    const worker = startWorker({ ...this.#setup, vitals: this.#vitals });
    this.#worker = worker;
    // One that ends between tasks is replaced at the next.
    worker.on("error", () => {}).once("exit", () => this.#worker === worker && (this.#worker = null));
    try {
      await this.#answer(worker, SETUP_TIMEOUT);
      return worker;
    } catch (error) {
      throw error instanceof WorkerLoss ? new BadInput(`a worker could not start: ${error.message}`) : error;
    }
  }

  /** It counts ticks, not time, so that a laptop's sleep is not taken for a stuck worker. */
  #watch(timeout: number, onStuck: () => void): NodeJS.Timeout {
    let [pulse, silence] = [-1, 0];
    return setInterval(() => {
      const now = Atomics.load(this.#vitals, vitals.pulse);
      silence = now === pulse ? silence + TICK : 0;
      pulse = now;
      if (silence >= (now === PREPARING ? timeout + SETUP_TIMEOUT : timeout)) onStuck();
    }, TICK);
  }

  async #answer(worker: Worker, timeout: number): Promise<unknown> {
    let stopListening = (): void => {};
    const answer = new Promise((resolve, reject) => {
      const lose = (kind: WorkerLoss["kind"], message: string) =>
        reject(new WorkerLoss(kind, message, Atomics.load(this.#vitals, vitals.position)));
      const onError = (error: unknown) => lose("crashed", `the worker died of ${String(error)}`);
      const onExit = (code: number) => lose("crashed", `the worker exited with status ${code}`);
      const onReply = (reply: Reply) => {
        if (reply.type === "growth") this.lastGrowth = reply.scenario;
        else if (reply.type === "bad-input") reject(new BadInput(reply.reason, reply.place));
        else resolve(reply.type === "result" ? reply.value : undefined);
      };
      const watch = this.#watch(timeout, () =>
        lose("stuck", `the worker made no progress for ${formatDuration(timeout)}`),
      );
      worker.on("message", onReply).on("error", onError).on("exit", onExit);
      stopListening = () => {
        clearInterval(watch);
        worker.off("message", onReply).off("error", onError).off("exit", onExit);
      };
    });
    try {
      return await answer.finally(stopListening);
    } catch (error) {
      await this.close();
      throw error;
    }
  }
}
