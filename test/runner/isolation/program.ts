// A worker whose tasks misbehave in each of the ways that a patch or a page can.
import { beat } from "../../../src/page/realm/pulse.ts";
import { serve } from "../../../src/runner/isolation/serve.ts";
import { BadInput } from "../../../src/scenario/bad-input.ts";

const sleep = (time) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, time);

function spin(seconds, each = () => {}) {
  const start = process.cpuUsage();
  const spent = ({ user, system }) => (user + system) / 1e6;
  while (spent(process.cpuUsage(start)) < seconds) each();
}

async function service(setup, control) {
  if (setup === "bad") throw new BadInput("a bad setup");
  if (setup === "fatal") process.exit(4);
  return {
    echo: (value) => ({ value, setup, pid: process.pid }),
    refuse() {
      throw new BadInput("a bad task", { file: "a.yaml", line: 2 });
    },
    throw() {
      throw new Error("boom");
    },
    exit(progress) {
      control.report(progress);
      process.reallyExit(3);
    },
    sleep(time) {
      control.beat(7);
      sleep(time);
    },
    prepare: (time) => control.prepare(() => void sleep(time)),
    spin: (seconds) => spin(seconds),
    runPageTasks: (seconds) => spin(seconds, beat),
    fillHeap() {
      for (const kept = []; ; ) kept.push(Array(1e5).fill(0.5));
    },
    fillBuffers() {
      for (const kept = []; kept.length < 100; sleep(10)) kept.push(Buffer.alloc(2 ** 24, 1));
    },
    untilCanceled() {
      while (!control.isCanceled()) sleep(5);
      return "canceled";
    },
    isCanceled: () => control.isCanceled(),
  };
}

void serve({ test: async () => service });
