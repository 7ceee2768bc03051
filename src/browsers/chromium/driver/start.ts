import type { ChildProcess } from "node:child_process";
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { setTimeout } from "node:timers/promises";
import type { Browser, LaunchOptions } from "puppeteer-core";
import { BadInput, quote } from "../../../scenario/bad-input.ts";

const MOST_OUTPUT = 20_000;
const LONGEST_MESSAGE = 700;

const advice: [sign: RegExp, text: string][] = [
  [
    /sandbox|namespace/i,
    "uasim keeps the sandbox on for every user but root. On Ubuntu, AppArmor allows it to Google's Chrome package and not to other builds, so install that, or name another browser with --browser-path",
  ],
  [/shared libraries/, "Install the library that it lacks, or name another browser with --browser-path"],
];

/** What a program says as it starts, and how it ends. Puppeteer tells only that its pipe has closed. */
class Listener {
  #output = "";
  #ending: string | undefined;
  #closed: Promise<unknown> | undefined;

  readonly onSpawn = (message: unknown): void => {
    const child = (message as { process: ChildProcess }).process;
    if (this.#closed) return;
    this.#closed = new Promise((resolve) => child.once("close", resolve));
    child.on("error", ({ message }) => (this.#ending = `it cannot be run (${message})`));
    child.once("exit", (code, signal) => (this.#ending = `it ended with ${signal ?? `status ${code}`}`));
    child.once("spawn", () => {
      for (const stream of [child.stdout, child.stderr])
        stream?.on("data", (data) => this.#output.length < MOST_OUTPUT && (this.#output += data));
    });
  };

  async explain(error: Error): Promise<string> {
    await Promise.race([this.#closed, setTimeout(2000, null, { ref: false })]);
    const lines = this.#output.split("\n").filter((line) => line.trim() !== "");
    // Chromium follows a fatal message with a stack and its registers, and puts a process id and a date before it.
    const fatal = lines.filter((line) => /^\[.*:FATAL:/.test(line));
    const said = (fatal.length > 0 ? fatal : lines.slice(-5))
      .map((line) => line.replace(/^\[[\d:/.]+[A-Z]+:[^\]]*\]/, "").trim())
      .join(" ")
      .slice(0, LONGEST_MESSAGE);
    return `${this.#ending ?? error.message.split("\n")[0]}${said && `, and said "${said}"`}`;
  }
}

/**
 * Starts the first of the programs that will start, and takes those that would not off the list.
 * `optionsFor` is called for each try. Throws `BadInput`, with what each program said.
 */
export async function startFirst(programs: string[], optionsFor: () => LaunchOptions): Promise<Browser> {
  const { launch } = await import("puppeteer-core");
  const faults: string[] = [];
  for (const [index, executablePath] of programs.entries()) {
    const options = optionsFor();
    const args = [...(options.args ?? []), ...(process.getuid?.() === 0 ? ["--no-sandbox"] : [])];
    const listener = new Listener();
    subscribe("child_process", listener.onSpawn);
    try {
      const browser = await launch({ ...options, args, executablePath, pipe: true });
      programs.splice(0, index);
      return browser;
    } catch (error) {
      faults.push(`cannot start ${quote(executablePath)}: ${await listener.explain(error as Error)}`);
    } finally {
      unsubscribe("child_process", listener.onSpawn);
    }
  }
  const help = advice.find(([sign]) => faults.some((fault) => sign.test(fault)))?.[1];
  throw new BadInput(`${faults.join("; ")}. ${help ?? "--browser-path names another browser"}`);
}
