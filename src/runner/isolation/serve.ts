import { on } from "node:events";
import { extname } from "node:path";
import { inspect } from "node:util";
import { serialize } from "node:v8";
import { Worker as Thread } from "node:worker_threads";
import { blamePatchFile } from "../../editing/patch-sources.ts";
import { saveCodeCaches } from "../../package/bundles.ts";
import { pulse } from "../../page/realm/pulse.ts";
import { BadInput } from "../../scenario/bad-input.ts";
import {
  activities,
  type Call,
  cells,
  notify,
  type Reply,
  type Start,
  type WatchdogData,
  type WorkerLimits,
} from "./protocol.ts";
import { scriptForSource } from "./source.ts";

/** What a task can do about the call that it serves. */
export interface TaskControl {
  /**
   * Shows the watchdog that the task is not stuck. It costs next to nothing. A position becomes the task's progress
   * at the watchdog's next tick, so a worker that dies at once may leave an earlier one.
   */
  beat(position?: number): void;
  /** A beat that says at once how far the task has got. The command learns the latest if the worker is lost. */
  report(progress: unknown): void;
  /** Whether the command wants the answer soon, even if it is not whole. */
  isCanceled(): boolean;
  /** Does work that is allowed far longer than the timeout, such as loading the DOM layer. */
  prepare(work: () => Promise<void> | undefined): Promise<void>;
}

/** Makes what a worker can be asked: functions, by name, from plain data to plain data. */
export type Service<Setup = never, Tasks = object> = (setup: Setup, control: TaskControl) => Promise<Tasks>;

const shared = new Int32Array(new SharedArrayBuffer(4 * cells.length));
let current: Call | undefined;

function enter(activity: keyof typeof activities): void {
  control.beat();
  Atomics.store(shared, cells.activity, activities[activity]);
}

const control: TaskControl = {
  beat(position = -1) {
    Atomics.store(shared, cells.position, position);
    Atomics.add(shared, cells.beats, 1);
  },
  report(progress) {
    control.beat();
    notify({ progress });
  },
  isCanceled: () => current?.isCanceled || current?.id === Atomics.load(shared, cells.canceledCall),
  async prepare(work) {
    enter("preparing");
    await work();
    enter("working");
  },
};

function startWatchdog(limits: WorkerLimits): void {
  const url = new URL(`./watchdog${extname(import.meta.url)}`, import.meta.url);
  const script = scriptForSource(url.href);
  const workerData: WatchdogData = { shared, pagePulse: pulse, limits };
  new Thread(script ?? url, { workerData, execArgv: [], eval: script !== undefined }).unref();
}

/** Anything but bad input ends the worker, since its state can no longer be trusted. */
async function answer(work: () => unknown): Promise<void> {
  let reply: Reply;
  // The channel would hide that nothing is left to settle what a patch awaits.
  process.channel?.unref();
  try {
    reply = { value: await work() };
  } catch (error) {
    if (!(error instanceof BadInput)) die(error);
    reply = { reason: error.reason, place: error.place };
  }
  process.send?.(serialize(reply), undefined, undefined, () => {});
  process.channel?.ref();
  enter("idle");
}

function die(error: unknown): never {
  const known = error instanceof BadInput ? error : blamePatchFile(error);
  notify({ thrown: known?.message ?? inspect(error) });
  process.exit(1);
}

/** Makes this process a worker: it answers calls until the command ends it or is gone. */
export async function serve(services: Readonly<Record<string, () => Promise<Service>>>): Promise<void> {
  // A signal may reach both processes, and what it means is for the command to say.
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => {});
  process.on("uncaughtException", die).on("disconnect", () => process.exit());
  const messages = on(process, "message");
  const { service, setup, limits }: Start = (await messages.next()).value[0];
  enter("preparing");
  startWatchdog(limits);
  let tasks: object = {};
  await answer(async () => {
    const create = await (services[service] as () => Promise<Service>)();
    tasks = await create(setup as never, control);
  });
  for await (const [call] of messages as AsyncIterable<[Call]>) {
    current = call;
    enter("working");
    notify({ progress: undefined });
    await answer(async () => {
      const value: unknown = await Reflect.get(tasks, call.task).call(tasks, call.argument);
      // Once it has the answer, the command may kill this process.
      saveCodeCaches();
      return value;
    });
  }
}
