/** How long a patch file may wait as it loads. */
export const LOADING_SECONDS = 10;

const TICK = 100;

/**
 * The value of `loading`, or undefined if nothing is left that could settle it, or it takes too long.
 * Ticks are counted and not time, so that compiling and a laptop's sleep count for little.
 */
export async function unlessStalled<Value>(loading: Promise<Value>): Promise<Value | undefined> {
  let giveUp = (): void => {};
  const stalled = new Promise<undefined>((resolve) => (giveUp = () => resolve(undefined)));
  let waited = 0;
  const clock = setInterval(() => (waited += TICK) >= LOADING_SECONDS * 1000 && giveUp(), TICK).unref();
  process.on("beforeExit", giveUp);
  try {
    return await Promise.race([loading, stalled]);
  } finally {
    clearInterval(clock);
    process.off("beforeExit", giveUp);
  }
}
