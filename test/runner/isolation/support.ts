import { onTestFinished } from "vitest";
import { Worker } from "../../../src/runner/isolation/worker.ts";

const program = new URL("./program.ts", import.meta.url).href;

/** A real process, which is ended with the test. */
export function worker(limits = {}, setup = "mine") {
  const made = new Worker({ program, service: "test", setup, limits: { heapMiB: 512, ...limits } });
  onTestFinished(() => made.close());
  return made;
}
