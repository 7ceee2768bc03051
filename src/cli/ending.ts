// A patch is a program, and can end the process, hold it open, or throw from a timer. None of that may pass for a verdict.
import { blamePatchFile } from "../editing/patch-sources.ts";
import { BadInput } from "../scenario/bad-input.ts";
import { type ExitStatus, exitStatus, type Output } from "./output.ts";

/** Time for the last of our own handles to close, in milliseconds. */
const GRACE = 100;

/** A patch's call of `process.exit` throws, and so is reported as any of its faults is. */
export function keepPatchesFromExiting(): void {
  const exit = process.exit.bind(process);
  process.exit = (...given) => {
    const error = new Error(`process.exit(${given.join()}) would end the command with no verdict`);
    if (blamePatchFile(error)) throw error;
    return exit(...given);
  };
}

function flush(stream: NodeJS.WriteStream): Promise<unknown> {
  return new Promise((resolve) => stream.write("", resolve));
}

async function endWith(status: ExitStatus): Promise<void> {
  process.exitCode = status;
  // A patch may have a listener of its own, and the last has the last word.
  process.on("exit", () => void (process.exitCode ||= status));
  await Promise.all([flush(process.stdout), flush(process.stderr)]);
  setTimeout(() => process.exit(status), GRACE).unref();
}

function faultOf(error: unknown): BadInput {
  const known = blamePatchFile(error);
  if (!known) console.error(error);
  return known ?? new BadInput(`the command stopped with no verdict, at ${String(error)}`);
}

/** Runs a command, and ends the process with its status. Any other end is an error. */
export async function runToVerdict(command: () => Promise<ExitStatus>, output: Output): Promise<void> {
  let verdict: ExitStatus | undefined;
  const abandon = (error: BadInput): void => {
    output.refuse(error);
    process.exitCode = verdict = exitStatus.badInput;
  };
  process.on("uncaughtException", (error) => {
    if (verdict === undefined) abandon(faultOf(error));
    else output.error(faultOf(error));
    process.exit(verdict || exitStatus.badInput);
  });
  process.on("exit", (status) => {
    if (verdict === undefined && status <= exitStatus.failed)
      abandon(new BadInput("the command stopped with no verdict"));
  });
  const status = await command();
  verdict = status;
  await endWith(status);
}
