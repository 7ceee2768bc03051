/** For commands whose target may have gone by the time they arrive. */
export const ignore = (): undefined => undefined;

/** Polls for a value, and gives undefined if it takes too long. */
export async function until<Value>(
  find: () => Value | undefined | false,
  limit = 15_000,
  interval = 3,
): Promise<Value | undefined> {
  for (const deadline = performance.now() + limit; performance.now() < deadline; ) {
    const value = find();
    if (value !== undefined && value !== false) return value;
    await new Promise((resolve) => setTimeout(resolve, interval));
  }
  return undefined;
}

/** Gives `fallback` if a promise takes too long, as one for a frame that has just begun to navigate may. */
export async function within<Value>(
  limit: number,
  promise: Promise<Value>,
  fallback: () => Value,
): Promise<Value> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<void>((resolve) => (timer = setTimeout(resolve, limit))).then(fallback);
  try {
    return await Promise.race([promise, late]);
  } finally {
    clearTimeout(timer);
  }
}
