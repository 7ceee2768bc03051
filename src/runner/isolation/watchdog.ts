// A thread of every worker process, which ends it when its main thread cannot.
import { Socket } from "node:net";
import { workerData } from "node:worker_threads";
import { activities, CANCEL_PIPE, cells, type Notice, notify, type WatchdogData } from "./protocol.ts";

/** In milliseconds. Ticks are counted and not time, so that a laptop's sleep is not taken for a stuck worker. */
const TICK = 50;
/** How much longer than its limit a worker may take to prepare. */
const TIME_TO_PREPARE = 120_000;

const { shared, pagePulse, limits } = workerData as WatchdogData;

function end(): void {
  process.kill(process.pid, "SIGKILL");
}

/** A notice cannot be written once the command is gone. */
function tell(notice: Notice): void {
  try {
    notify(notice);
  } catch {
    end();
  }
}

function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Gives a function that says how far `clock` has moved since `pulse` last changed. */
function silenceOf(pulse: () => number, clock: () => number): () => number {
  let last = { pulse: pulse(), at: clock() };
  return () => {
    const now = { pulse: pulse(), at: clock() };
    if (now.pulse !== last.pulse) last = now;
    return now.at - last.at;
  };
}

let ticks = 0;
const beats = (): number => Atomics.load(shared, cells.beats);
const waited = silenceOf(beats, () => ticks * TICK);
const worked = silenceOf(() => beats() + Atomics.load(pagePulse, 0), processorSeconds);

function isStuck({ timeout, processorSeconds } = limits): boolean {
  const activity = Atomics.load(shared, cells.activity);
  if (activity === activities.idle) return false;
  const allowance = activity === activities.preparing ? TIME_TO_PREPARE : 0;
  return (
    (timeout !== undefined && waited() >= timeout + allowance) ||
    (processorSeconds !== undefined && worked() > processorSeconds + allowance / 1000)
  );
}

setInterval(() => {
  ticks++;
  const position = Atomics.load(shared, cells.position);
  if (position >= 0) tell({ progress: position });
  const isFull = limits.memoryGiB !== undefined && process.memoryUsage.rss() > limits.memoryGiB * 2 ** 30;
  if (!isFull && !isStuck()) return;
  tell({ cause: isFull ? "full" : "stuck" });
  end();
}, TICK);

// The pipe closes when the command is gone.
new Socket({ fd: CANCEL_PIPE, readable: true, writable: false })
  .on("data", (ids: Buffer) => Atomics.store(shared, cells.canceledCall, ids.readInt32LE(ids.length - 4)))
  .on("error", end)
  .on("close", end);
