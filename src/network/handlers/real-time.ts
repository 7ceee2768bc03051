import { MessageChannel } from "node:worker_threads";

// A test may have faked every timer function, and these must still work.

/** As `Atomics.wait`, but it leaves the thread free. */
export async function waitOn(cell: Int32Array, value: number, limit: number): Promise<void> {
  const { waitAsync } = Atomics as unknown as {
    waitAsync: (cell: Int32Array, index: number, value: number, timeout: number) => { value: unknown };
  };
  // That wait does not keep the process alive, and a port that is listened to does.
  const { port1 } = new MessageChannel();
  port1.on("message", () => {});
  await waitAsync(cell, 0, value, limit).value;
  port1.close();
}

let comingTurn: Promise<void> | undefined;

/** Resolves on a later turn of the event loop, when every chain of promises and streams has run out. */
export function nextTurn(): Promise<void> {
  return (comingTurn ??= new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.once("message", () => {
      comingTurn = undefined;
      port1.close();
      resolve();
    });
    port2.postMessage(null);
  }));
}

/** Resolves when `work` does, or when so many real milliseconds have passed. */
export async function withinRealTime(limit: number, work: Promise<void>): Promise<void> {
  // Most work needs no turn of the event loop, and then nothing would clear up after thousands of waits.
  if (await Promise.race([work.then(() => true), nextTurn()])) return;
  const cell = new Int32Array(new SharedArrayBuffer(4));
  await Promise.race([work, waitOn(cell, 0, limit)]);
  Atomics.notify(cell, 0);
}
