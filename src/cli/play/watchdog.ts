// A thread of the process that runs scenarios, which ends it when its main thread cannot.
import { workerData } from "node:worker_threads";
import { type Notice, notify, processLimits, type WatchdogData } from "./protocol.ts";

const TICK = 50;
const { pulse, parent, work } = workerData as WatchdogData;
const { memoryGiB, stuckSeconds } = processLimits[work];

function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

function end(verdict?: Notice): void {
  try {
    if (verdict !== undefined) notify(verdict);
  } finally {
    process.kill(process.pid, "SIGKILL");
  }
}

let last = { beat: Atomics.load(pulse, 0), at: processorSeconds() };

setInterval(() => {
  const beat = Atomics.load(pulse, 0);
  if (beat !== last.beat) last = { beat, at: processorSeconds() };
  if (process.ppid !== parent) end();
  else if (process.memoryUsage.rss() > memoryGiB * 2 ** 30) end("full");
  else if (processorSeconds() - last.at > stuckSeconds) end("stuck");
}, TICK);
