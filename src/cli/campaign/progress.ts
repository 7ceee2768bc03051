interface Stream {
  write(text: string): unknown;
  readonly isTTY?: boolean;
  readonly columns?: number;
}

export function canRedraw(stream: Stream = process.stderr, env = process.env): boolean {
  return stream.isTTY === true && env.TERM !== "dumb" && !env.CI;
}

/** One line that keeps changing on a terminal, and elsewhere a plain line now and then. */
export class Progress {
  readonly #stream: Stream;
  readonly #isLive: boolean;
  readonly #timer: NodeJS.Timeout;
  #isShown = false;

  constructor(describe: () => string, stream: Stream = process.stderr, env = process.env) {
    this.#stream = stream;
    this.#isLive = canRedraw(stream, env);
    this.#timer = setInterval(() => this.#show(describe()), this.#isLive ? 200 : 10_000);
  }

  stop(): void {
    clearInterval(this.#timer);
    this.clear();
  }

  /** Makes room for other output. The line comes back by itself. */
  clear(): void {
    if (this.#isShown) this.#stream.write("\r\x1b[K");
    this.#isShown = false;
  }

  #show(line: string): void {
    this.#isShown = this.#isLive;
    // A line that wrapped could not be drawn over.
    this.#stream.write(
      this.#isLive ? `\r${line.slice(0, (this.#stream.columns || 80) - 1)}\x1b[K` : `${line}\n`,
    );
  }
}

/** Runs `work` with Ctrl-C and SIGTERM turned into a call of `interrupt`. A second signal ends the process. */
export async function interruptibly<Result>(
  work: () => Promise<Result>,
  interrupt: () => void,
): Promise<Result> {
  let firstAt: number | undefined;
  const onSignal = (): void => {
    // npx passes the terminal's signal on, so one key press can arrive twice.
    if (firstAt !== undefined && performance.now() - firstAt > 500) process.exit(130);
    firstAt ??= performance.now();
    interrupt();
  };
  process.on("SIGINT", onSignal).on("SIGTERM", onSignal);
  try {
    return await work();
  } finally {
    process.off("SIGINT", onSignal).off("SIGTERM", onSignal);
  }
}
