import { on } from "node:events";
import { Worker } from "node:worker_threads";
import { beat, pulse } from "../../page/realm/pulse.ts";
import { type LoadedScenario, loadWritten } from "../../scenario/load.ts";
import { Player } from "./player.ts";
import { notify, type Order, type WatchdogData } from "./protocol.ts";

function reportProgress(done: number): void {
  beat();
  notify(done);
}

/** The pages' process: it plays what the command orders, until the command ends it or is gone. */
export async function servePages(): Promise<void> {
  const workerData: WatchdogData = { pulse, parent: process.ppid };
  new Worker(new URL("./watchdog.js", import.meta.url), { workerData, execArgv: [] }).unref();
  // Ctrl-C reaches both processes, and what it means is for the command to say.
  process.on("SIGINT", () => {}).on("disconnect", () => process.exit());
  let player: Player | undefined;
  let scenarios: LoadedScenario[] = [];
  for await (const [order] of on(process, "message")) {
    const { settings = {}, written, index } = order as Order;
    reportProgress(0);
    player ??= await Player.create(settings);
    if (written) scenarios = loadWritten(written);
    const played = await player.play(scenarios[index] as LoadedScenario, reportProgress);
    process.send?.(played, undefined, undefined, () => {});
  }
}
