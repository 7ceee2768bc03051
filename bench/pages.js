import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { runScenarioFile } from "../dist/entry/index.js";
import { liveBytes, printTable, whole } from "./measure.js";

const file = fileURLToPath(new URL("three-windows.yaml", import.meta.url));

/** A scenario with three jsdom windows, run again and again. */
export async function pages({ cases = 1000 }) {
  const size = Math.ceil(cases / 5);
  const rows = [];
  for (let done = size; done < cases + size; done += size) {
    const start = process.cpuUsage();
    for (let left = size; left > 0; left--) {
      const [result] = await runScenarioFile(file);
      if (!result.ok) throw new Error(result.error?.message ?? result.failures[0].message);
    }
    const { user, system } = process.cpuUsage(start);
    // Weak references and the compiler hold on to finished windows until the event loop has turned.
    await sleep(100);
    rows.push([
      whole(done),
      `${whole((user + system) / size / 1000)} ms`,
      `${(liveBytes() / 2 ** 20).toFixed(1)} MiB`,
    ]);
  }
  printTable(["Runs", "Time of one", "Live heap"], rows);
}
