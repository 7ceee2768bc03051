import { readdirSync, readFileSync } from "node:fs";
import { constants as system } from "node:os";

/** Threads that only draw. A loading tab's spinner keeps them going for ever. */
const DRAWING = /^(Compositor|Viz|Gpu|Perfetto|Renderer|WR|SwComposite|Softwar)/;

/** Whether a thread is running, waiting for a core, or waiting for the disk. */
function isAtWork(stat: string): boolean {
  const [, name = "", state] = /\((.*)\) (\w)/s.exec(stat) ?? [];
  return (state === "R" || state === "D") && !DRAWING.test(name);
}

function hasThreadAtWork(pid: number): boolean {
  try {
    const folder = `/proc/${pid}/task`;
    return readdirSync(folder).some((thread) => isAtWork(readFileSync(`${folder}/${thread}/stat`, "latin1")));
  } catch {
    return false;
  }
}

/**
 * Asks the kernel whether the browser has work to do. On a busy machine, one that waits for a core is as silent
 * as one that has finished. Only Linux tells, and elsewhere the answer is no.
 */
export function isWorking(processIds: readonly number[]): boolean {
  return process.platform === "linux" && processIds.some(hasThreadAtWork);
}

/** Unlike the signal's default, this lets the browser be killed and its profile removed. */
export function terminate(signal: NodeJS.Signals): never {
  return process.exit(128 + system.signals[signal]);
}
