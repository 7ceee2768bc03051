import { type ChildProcess, fork } from "node:child_process";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { deserialize } from "node:v8";
import type { LoadedScenario, Written } from "../../scenario/load.ts";
import { heapLimit } from "../memory.ts";
import type { Played, Settings, Trial } from "./player.ts";
import { NOTICE_PIPE, type Notice, type Order, PAGE_PROCESS, processLimits, type Work } from "./protocol.ts";

/** How V8 begins the report that it prints as it gives up for lack of memory. */
const LAST_WORDS = /^(<--- Last few GCs|FATAL ERROR: |# Fatal )/;

/** A result takes several times its serialized size once it is read. */
const LARGEST_RESULT = heapLimit / 4;

/** Why a scenario has no result. */
export interface Loss {
  readonly stepsDone: number;
  readonly cause: "stuck" | "full" | "ended";
  /** The signal, the status or the error that the process ended with. */
  readonly how: string;
}

function start(work: Work): ChildProcess {
  const heapMiB = Math.min(Math.floor(heapLimit / 2 ** 20), processLimits[work].heapMiB);
  return fork(new URL("../main.js", import.meta.url), [PAGE_PROCESS, work], {
    execArgv: [`--max-old-space-size=${heapMiB}`],
    serialization: "advanced",
    stdio: ["ignore", process.stderr.fd, "pipe", "ipc", "pipe"],
  });
}

/** The command's end of a process that runs scenarios, one at a time. */
export class PageProcess {
  isAlive = true;
  readonly #child: ChildProcess;
  /** Says how it ended, once all that it wrote has been read. */
  readonly #ended: Promise<string>;
  #settings: Settings | undefined;
  #written: Written | undefined;
  #stepsDone = 0;
  #cause: Loss["cause"] = "ended";
  #onEnd: ((how: string) => void) | undefined;

  constructor(settings: Settings, work: Work) {
    const child = start(work);
    this.#child = child;
    this.#settings = settings;
    createInterface(child.stdio[NOTICE_PIPE] as Readable).on("line", (line) => this.#note(JSON.parse(line)));
    createInterface(child.stderr as Readable).on("line", (line) => this.#passOn(line));
    this.#ended = new Promise((resolve) => {
      child.on("error", ({ message }) => resolve(`an error: ${message}`));
      child.on("close", (status, signal) => resolve(signal ?? `status ${status}`));
    });
    void this.#ended.then((how) => {
      this.isAlive = false;
      this.#onEnd?.(how);
    });
  }

  play({ source: { written, index } }: LoadedScenario, trial?: Trial): Promise<Played | Loss> {
    const order: Order = {
      settings: this.#settings,
      written: written === this.#written ? undefined : written,
      index,
      trial,
    };
    [this.#settings, this.#written, this.#stepsDone] = [undefined, written, 0];
    return new Promise((resolve) => {
      this.#onEnd = (how) => resolve({ stepsDone: this.#stepsDone, cause: this.#cause, how });
      const read = (bytes: Uint8Array): Played | Loss =>
        bytes.length > LARGEST_RESULT
          ? { stepsDone: Number.POSITIVE_INFINITY, cause: "full", how: "" }
          : deserialize(bytes);
      // If it cannot be sent, the process has ended, and that tells more.
      this.#child.once("message", (bytes) => resolve(read(bytes as Uint8Array))).send(order, () => {});
    });
  }

  async close(): Promise<void> {
    this.#child.kill("SIGKILL");
    await this.#ended;
  }

  #note(notice: Notice): void {
    if (typeof notice === "number") this.#stepsDone = notice;
    else this.#cause = notice;
  }

  /** What a patch logs is for the user, and V8's own stack is not. */
  #passOn(line: string): void {
    if (LAST_WORDS.test(line)) this.#cause = "full";
    if (this.#cause === "ended" && !/^#?$/.test(line)) process.stderr.write(`${line}\n`);
  }
}
