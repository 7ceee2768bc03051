import { BadInput } from "../../scenario/bad-input.ts";
import { type Loss, WorkerProcess } from "./process.ts";
import type { Call, Start } from "./protocol.ts";

export interface WorkerOptions extends Start {
  /** The URL of a program that calls `serve` when its argument is `WORKER_FLAG`. */
  readonly program: string;
}

/** A worker died, or was ended because it passed a limit. */
export class WorkerLoss extends Error {
  override readonly name = "WorkerLoss";
  readonly loss: Loss;
  /** Whether it never got as far as a task. */
  readonly isAtStart: boolean;

  constructor(loss: Loss, isAtStart: boolean) {
    super(`A worker was lost: ${loss.cause}`);
    this.loss = loss;
    this.isAtStart = isAtStart;
  }
}

/**
 * Has a process do the tasks of a service, one at a time. That process can hang, fill up or die without ending the
 * command or making it deaf to signals. It starts with the first task, and again with the first after a loss.
 */
export class Worker<Tasks extends Record<keyof Tasks, (argument: never) => unknown>> {
  readonly #options: WorkerOptions;
  #process: WorkerProcess | undefined;
  #calls = 0;

  constructor(options: WorkerOptions) {
    this.#options = options;
  }

  /** Whether the next task goes to the process that did the last. */
  get isAlive(): boolean {
    return this.#process?.isAlive ?? false;
  }

  /** The signal asks the task to end soon, with what it has. Throws `WorkerLoss` and `BadInput`. */
  async run<Name extends keyof Tasks & string>(
    task: Name,
    argument: Parameters<Tasks[Name]>[0],
    signal?: AbortSignal,
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    const child = this.#process?.isAlive ? this.#process : await this.#start();
    const call: Call = { id: ++this.#calls, task, argument, isCanceled: signal?.aborted ?? false };
    const cancel = (): void => child.cancel(call);
    signal?.addEventListener("abort", cancel);
    try {
      return (await this.#ask(child, call)) as never;
    } finally {
      signal?.removeEventListener("abort", cancel);
    }
  }

  /** A task that is under way is lost. */
  async close(): Promise<void> {
    await this.#process?.kill();
  }

  async #start(): Promise<WorkerProcess> {
    const { program, ...start } = this.#options;
    const child = new WorkerProcess(program, start.limits);
    this.#process = child;
    try {
      await this.#ask(child, start);
      return child;
    } catch (error) {
      await child.kill();
      throw error;
    }
  }

  async #ask(child: WorkerProcess, message: Start | Call): Promise<unknown> {
    const answer = await child.ask(message);
    if ("value" in answer) return answer.value;
    if ("reason" in answer) throw new BadInput(answer.reason, answer.place);
    throw new WorkerLoss(answer, "service" in message);
  }
}
