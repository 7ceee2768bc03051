import { type ChildProcess, spawn } from "node:child_process";
import { createInterface } from "node:readline";
import type { Readable, Writable } from "node:stream";
import { fileURLToPath } from "node:url";
import { deserialize } from "node:v8";
import { heapLimit } from "./memory.ts";
import {
  CANCEL_PIPE,
  type Call,
  NOTICE_PIPE,
  type Notice,
  type Reply,
  readNotice,
  type Start,
  WORKER_FLAG,
  type WorkerLimits,
} from "./protocol.ts";
import { scriptForSource } from "./source.ts";

/** How V8 begins the report that it prints as it gives up for lack of memory. */
const LAST_WORDS = /^(<--- Last few GCs|FATAL ERROR: |# Fatal )/;

/** A reply takes several times its serialized size once it is read. */
const LARGEST_REPLY = heapLimit / 4;

/** Why a worker gave no answer. */
export interface Loss {
  /** `full` is the worker's memory, and `oversized` an answer that would not fit in the command's. */
  readonly cause: "stuck" | "full" | "oversized" | "ended";
  /** The signal, the status or the error that the process ended with. */
  readonly how: string;
  /** What was thrown in it and not caught, if that ended it. */
  readonly thrown?: string;
  /** What the task last reported. */
  readonly progress?: unknown;
}

function launch(program: string, { heapMiB, semiSpaceMiB }: WorkerLimits): ChildProcess {
  const script = scriptForSource(program);
  const args = [
    `--max-old-space-size=${Math.min(Math.floor(heapLimit / 2 ** 20), heapMiB)}`,
    ...(semiSpaceMiB ? [`--max-semi-space-size=${semiSpaceMiB}`] : []),
    ...(script ? ["--eval", script] : []),
  ];
  // What a patch prints must not get into the report, so it goes to standard error.
  return spawn(process.execPath, [...args, fileURLToPath(program), WORKER_FLAG], {
    serialization: "advanced",
    stdio: ["ignore", process.stderr.fd, "pipe", "ipc", "pipe", "pipe"],
  });
}

/** One worker process, from its start to its end, as the command sees it. */
export class WorkerProcess {
  isAlive = true;
  readonly #child: ChildProcess;
  readonly #cancels: Writable;
  /** Settles once all that it wrote has been read. */
  readonly #ended: Promise<void>;
  #loss: Loss = { cause: "ended", how: "" };
  #onEnd: (() => void) | undefined;

  constructor(program: string, limits: WorkerLimits) {
    const child = launch(program, limits);
    const pipes: readonly unknown[] = child.stdio;
    this.#child = child;
    this.#cancels = (pipes[CANCEL_PIPE] as Writable).on("error", () => {});
    createInterface(pipes[NOTICE_PIPE] as Readable).on("line", (line) => this.#note(readNotice(line)));
    createInterface(child.stderr as Readable).on("line", (line) => this.#passOn(line));
    this.#ended = new Promise<string>((resolve) => {
      child.on("error", ({ message }) => resolve(`an error: ${message}`));
      child.on("close", (status, signal) => resolve(signal ?? `status ${status}`));
    }).then((how) => {
      this.isAlive = false;
      this.#note({ how });
      this.#onEnd?.();
    });
  }

  ask(message: Start | Call): Promise<Reply | Loss> {
    return new Promise((resolve) => {
      this.#onEnd = () => resolve(this.#loss);
      const read = (bytes: Uint8Array): Reply | Loss =>
        bytes.length > LARGEST_REPLY ? { cause: "oversized", how: "" } : deserialize(bytes);
      // If it cannot be sent, the process has ended, and that tells more.
      this.#child.once("message", (bytes) => resolve(read(bytes as Uint8Array))).send(message, () => {});
    });
  }

  cancel({ id }: Call): void {
    const bytes = Buffer.alloc(4);
    bytes.writeInt32LE(id);
    this.#cancels.write(bytes);
  }

  async kill(): Promise<void> {
    this.#child.kill("SIGKILL");
    await this.#ended;
  }

  #note(news: Notice | Pick<Loss, "how">): void {
    Object.assign(this.#loss, news);
  }

  /** What a patch logs is for the user, and V8's own stack is not. */
  #passOn(line: string): void {
    if (LAST_WORDS.test(line)) this.#note({ cause: "full" });
    if (this.#loss.cause === "ended" && !/^#?$/.test(line)) process.stderr.write(`${line}\n`);
  }
}
