import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

/** Seconds of processor time, in all threads. Unlike the wall clock, it leaves out other programs' turns. */
export function cpuSeconds(work) {
  const start = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Bytes on the heap that are still in use. V8 keeps dead shapes and contexts through a few collections. */
export function liveBytes() {
  for (let left = 4; left > 0; left--) collectGarbage();
  return process.memoryUsage().heapUsed;
}

export const whole = (value) => Math.round(value).toLocaleString("en");

export function printTable(head, rows) {
  console.log(`\n| ${head.join(" | ")} |\n|${" --- |".repeat(head.length)}`);
  for (const row of rows) console.log(`| ${row.join(" | ")} |`);
}
