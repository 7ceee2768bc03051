import { type ChildProcess, fork } from "node:child_process";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { getHeapStatistics } from "node:v8";
import { LimitExceeded } from "../../agent/errors.ts";
import type { LoadedScenario, Written } from "../../scenario/load.ts";
import type { Stop } from "../../scenario/session.ts";
import type { Played, Settings } from "./player.ts";
import { NOTICE_PIPE, type Notice, type Order, PAGE_PROCESS, pageProcessLimits } from "./protocol.ts";

const verdicts = {
  stuck: `A page never stops: one of its tasks took more than ${pageProcessLimits.stuckSeconds} s of processor time`,
  full: "A page never stops: it used up the memory that pages may have",
};

/** How V8 begins the report that it prints as it gives up for lack of memory. */
const LAST_WORDS = /^(<--- Last few GCs|FATAL ERROR: |# Fatal )/;

function start(): ChildProcess {
  const ownHeap = Math.floor(getHeapStatistics().heap_size_limit / 2 ** 20);
  return fork(new URL("../main.js", import.meta.url), [PAGE_PROCESS], {
    execArgv: [`--max-old-space-size=${Math.min(ownHeap, pageProcessLimits.heapMiB)}`],
    serialization: "advanced",
    stdio: ["ignore", process.stderr.fd, "pipe", "ipc", "pipe"],
  });
}

/** The command's end of the process that runs pages. It plays one scenario at a time. */
export class PageProcess {
  isAlive = true;
  readonly #child = start();
  /** Says why it ended, once all that it wrote has been read. */
  readonly #ended: Promise<string>;
  #settings: Settings | undefined;
  #written: Written | undefined;
  #stepsDone = 0;
  #verdict: keyof typeof verdicts | undefined;
  #onEnd: ((why: string) => void) | undefined;

  constructor(settings: Settings) {
    const child = this.#child;
    this.#settings = settings;
    createInterface(child.stdio[NOTICE_PIPE] as Readable).on("line", (line) => this.#note(JSON.parse(line)));
    createInterface(child.stderr as Readable).on("line", (line) => this.#passOn(line));
    this.#ended = new Promise((resolve) => {
      child.on("error", ({ message }) => resolve(`The process that runs pages failed: ${message}`));
      child.on("close", (status, signal) => resolve(this.#whyEnded(signal ?? `status ${status}`)));
    });
    void this.#ended.then((why) => {
      this.isAlive = false;
      this.#onEnd?.(why);
    });
  }

  /** Gives a `Stop` if the process ends first. */
  play({ scenario, source: { written, index } }: LoadedScenario): Promise<Played | Stop> {
    const order: Order = {
      settings: this.#settings,
      written: written === this.#written ? undefined : written,
      index,
    };
    [this.#settings, this.#written, this.#stepsDone] = [undefined, written, 0];
    return new Promise((resolve) => {
      this.#onEnd = (why) =>
        resolve({
          index: Math.min(this.#stepsDone, scenario.steps.length - 1),
          cause: new LimitExceeded(why),
        });
      // If it cannot be sent, the process has ended, and that tells more.
      this.#child.once("message", (played) => resolve(played as Played)).send(order, () => {});
    });
  }

  async close(): Promise<void> {
    this.#child.kill("SIGKILL");
    await this.#ended;
  }

  #note(notice: Notice): void {
    if (typeof notice === "number") this.#stepsDone = notice;
    else this.#verdict = notice;
  }

  /** What a patch logs is for the user, and V8's own stack is not. */
  #passOn(line: string): void {
    if (LAST_WORDS.test(line)) this.#verdict = "full";
    if (this.#verdict === undefined && !/^#?$/.test(line)) process.stderr.write(`${line}\n`);
  }

  #whyEnded(how: string): string {
    return this.#verdict ? verdicts[this.#verdict] : `The process that runs pages ended with ${how}`;
  }
}
