import { formatBadInput } from "../report/excerpt.ts";
import { jsonPieces } from "../report/json.ts";
import { createStyle, type Style } from "../report/style.ts";
import { type BadInput, fileFault } from "../scenario/bad-input.ts";

export const exitStatus = { ok: 0, failed: 1, badInput: 2, incomplete: 3, interrupted: 130 } as const;
export type ExitStatus = (typeof exitStatus)[keyof typeof exitStatus];

interface Stream {
  write(text: string | Buffer): unknown;
  readonly isTTY?: boolean;
}

export interface Terminal {
  readonly stdout: Stream;
  readonly stderr: Stream;
  readonly env: Readonly<Record<string, string | undefined>>;
}

const CHUNK = 2 ** 16;

function wantsColor({ env }: Terminal, stream: Stream): boolean {
  if (env.NO_COLOR) return false;
  if (env.FORCE_COLOR !== undefined) return !["0", "false"].includes(env.FORCE_COLOR);
  return stream.isTTY === true && env.TERM !== "dumb";
}

/** Where a command prints. With `--json`, standard output gets one value and no text. */
export class Output {
  readonly style: Style;
  readonly isJson: boolean;
  readonly hasColor: boolean;
  readonly #terminal: Terminal;

  constructor(terminal: Terminal, isJson: boolean) {
    this.#terminal = terminal;
    this.isJson = isJson;
    this.hasColor = !isJson && wantsColor(terminal, terminal.stdout);
    this.style = createStyle(this.hasColor);
  }

  /** Prints lines that have been through `style`. */
  text(...lines: (string | readonly string[])[]): void {
    if (!this.isJson) this.#print(lines.flat(), "\n");
  }

  json(fields: object): void {
    if (this.isJson) this.#print(jsonPieces({ format: 1, ...fields }), "");
  }

  /** For a command that cannot start, or go on. */
  refuse(error: BadInput): void {
    this.error(error);
    this.json({ ok: false, errors: [{ message: error.message }] });
  }

  warnings(texts: Iterable<string>): void {
    const { stderr } = this.#terminal;
    const { yellow, plain } = createStyle(wantsColor(this.#terminal, stderr));
    for (const text of texts) stderr.write(`${yellow("warning")}: ${plain(text)}\n`);
  }

  error(error: Pick<BadInput, "reason" | "place">): void {
    const { stderr } = this.#terminal;
    stderr.write(`${formatBadInput(error, createStyle(wantsColor(this.#terminal, stderr)))}\n`);
  }

  /** Text that waits for a slow reader is kept as bytes, outside the heap. */
  #print(pieces: Iterable<string>, separator: string): void {
    let [chunk, before] = ["", ""];
    for (const piece of pieces) {
      chunk += before + piece;
      before = separator;
      if (chunk.length < CHUNK) continue;
      this.#terminal.stdout.write(Buffer.from(chunk));
      chunk = "";
    }
    this.#terminal.stdout.write(`${chunk}\n`);
  }
}

/** What a patch or an invariant logs is no part of a report, which may be JSON or Markdown. */
export function keepConsoleOffReports(): void {
  globalThis.console = new console.Console(process.stderr);
}

/** A reader that has gone away is no fault, and the exit status still tells the result. A full disk is one. */
export function watchStandardStreams(): void {
  process.stderr.on("error", () => {});
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE" || error.code === "ERR_STREAM_DESTROYED") return;
    process.stderr.write(`error: cannot write to standard output: ${fileFault(error)}\n`);
    process.exit(exitStatus.badInput);
  });
}
