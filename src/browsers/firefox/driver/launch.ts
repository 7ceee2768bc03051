import { spawn } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { BadInput, quote } from "../../../scenario/bad-input.ts";
import { terminate } from "../../driving/processes.ts";
import type { Installation } from "../../driving/programs.ts";
import type { Switchable } from "../../driving/settings.ts";
import { until } from "../../driving/waiting.ts";
import { Connection } from "./connection.ts";
import { preferencesFor } from "./preferences.ts";

export const installation: Installation = {
  title: "Firefox",
  commands: ["firefox-esr", "firefox"],
  mac: ["Firefox.app/Contents/MacOS/firefox"],
  windows: ["Mozilla Firefox\\firefox.exe"],
};

export interface FirefoxProcess {
  readonly connection: Connection;
  readonly version: string;
  /** Its own, and those of all that it has started. Only Linux tells of those. */
  processIds(): number[];
  close(): Promise<void>;
}

const LONGEST_START = 60_000;
const LONGEST_MESSAGE = 700;

function withDescendants(pid: number): number[] {
  try {
    const children = readdirSync(`/proc/${pid}/task`).flatMap(
      (thread) => readFileSync(`/proc/${pid}/task/${thread}/children`, "latin1").match(/\d+/g) ?? [],
    );
    return [pid, ...children.flatMap((child) => withDescendants(Number(child)))];
  } catch {
    return [pid];
  }
}

/**
 * Puppeteer is not used, since it would run all sites in one process and turn off cookie partitioning.
 * Throws `BadInput` if the program does not start.
 */
export async function launchFirefox(
  program: string,
  port: number,
  switches: Switchable,
): Promise<FirefoxProcess> {
  const profile = mkdtempSync(join(tmpdir(), "uasim-firefox-"));
  writeFileSync(join(profile, "user.js"), preferencesFor(port, switches));
  const child = spawn(
    program,
    [
      "--headless",
      "--no-remote",
      "--profile",
      profile,
      "--remote-debugging-port=0",
      "--remote-allow-system-access",
    ],
    {
      stdio: ["ignore", "ignore", "pipe"],
      env: { ...process.env, TZ: switches.timeZone, MOZ_CRASHREPORTER_DISABLE: "1" },
    },
  );
  let said = "";
  let ending: string | undefined;
  child.stderr.on("data", (data) => (said = (said + data).slice(-20_000)));
  child.on("error", ({ message }) => (ending = `it cannot be run (${message})`));
  child.on("close", (code, signal) => (ending ??= `it ended with ${signal ?? `status ${code}`}`));
  const remove = (): void => {
    child.kill("SIGKILL");
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  };
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  process.once("exit", remove);
  for (const signal of signals) process.once(signal, terminate);
  const close = async (): Promise<void> => {
    child.kill("SIGKILL");
    await until(() => ending);
    process.off("exit", remove);
    for (const signal of signals) process.off(signal, terminate);
    remove();
  };
  try {
    const address = (): string | undefined => /BiDi listening on (ws:\S+)\s/.exec(said)?.[1];
    await until(() => address() ?? ending, LONGEST_START);
    if (address() === undefined) throw new Error(ending ?? "it did not get ready");
    const connection = await Connection.open(`${address()}/session`);
    const { capabilities } = await connection.send("session.new", {
      capabilities: {
        alwaysMatch: {
          acceptInsecureCerts: true,
          unhandledPromptBehavior: { default: "dismiss", beforeUnload: "accept" } as never,
        },
      },
    });
    const processIds = (): number[] => withDescendants(child.pid ?? 0);
    return { connection, version: capabilities.browserVersion, processIds, close };
  } catch (error) {
    await close();
    const words = said.trim().replace(/\s+/g, " ").slice(-LONGEST_MESSAGE);
    throw new BadInput(
      `cannot start ${quote(program)}: ${(error as Error).message}${words && `, and said "${words}"`}. --browser-path names another browser`,
    );
  }
}
