import { on } from "node:events";
import { serialize } from "node:v8";
import { Worker } from "node:worker_threads";
import { blamePatchFile } from "../../editing/patch-sources.ts";
import { beat, pulse } from "../../page/realm/pulse.ts";
import { BadInput } from "../../scenario/bad-input.ts";
import { type LoadedScenario, loadWritten } from "../../scenario/load.ts";
import { Player } from "./player.ts";
import { notify, type Order, type WatchdogData, type Work } from "./protocol.ts";

function reportProgress(done: number): void {
  beat();
  notify(done);
}

/** A process of the command's: it plays what the command orders, until the command ends it or is gone. */
export async function servePages(work: Work): Promise<void> {
  const workerData: WatchdogData = { pulse, parent: process.ppid, work };
  new Worker(new URL("./watchdog.js", import.meta.url), { workerData, execArgv: [] }).unref();
  // A signal may reach both processes, and what it means is for the command to say.
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => {});
  process.on("uncaughtException", (error) => {
    console.error(error instanceof BadInput ? error.message : (blamePatchFile(error)?.message ?? error));
    process.exit(1);
  });
  process.on("disconnect", () => process.exit());
  let player: Player | undefined;
  let scenarios: LoadedScenario[] = [];
  for await (const [order] of on(process, "message")) {
    const { settings = {}, written, index, trial } = order as Order;
    reportProgress(0);
    player ??= await Player.create(settings);
    if (written) scenarios = loadWritten(written);
    const played = await player.play(scenarios[index] as LoadedScenario, { trial, onStep: reportProgress });
    process.send?.(serialize(played), undefined, undefined, () => {});
  }
}
