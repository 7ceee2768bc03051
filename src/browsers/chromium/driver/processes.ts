import { readdirSync, readFileSync } from "node:fs";
import type { CDPSession } from "puppeteer-core";

/** Threads that only draw. A loading tab's spinner keeps them going for ever. */
const DRAWING = /^(Compositor|Viz|Gpu|Perfetto)/;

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
export async function isWorking(root: CDPSession): Promise<boolean> {
  if (process.platform !== "linux") return false;
  const { processInfo } = await root.send("SystemInfo.getProcessInfo");
  return processInfo.some(({ id, type }) => type !== "GPU" && hasThreadAtWork(id));
}
