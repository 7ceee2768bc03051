import { MessageChannel } from "node:worker_threads";

// A test may have faked every timer function, and these two must still work.

/** Resolves when `work` does, or when so many real milliseconds have passed. */
export async function withinRealTime(limit: number, work: Promise<void>): Promise<void> {
  const cell = new Int32Array(new SharedArrayBuffer(4));
  const { waitAsync } = Atomics as unknown as {
    waitAsync: (cell: Int32Array, index: number, value: number, timeout: number) => { value: unknown };
  };
  // That wait does not keep the process alive, and a port that is listened to does.
  const { port1 } = new MessageChannel();
  port1.on("message", () => {});
  try {
    await Promise.race([work, waitAsync(cell, 0, 0, limit).value]);
  } finally {
    Atomics.notify(cell, 0);
    port1.close();
  }
}

/** Resolves on a later turn of the event loop, when every chain of promises and streams has run out. */
export function nextTurn(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.once("message", () => {
      port1.close();
      resolve();
    });
    port2.postMessage(null);
  });
}
