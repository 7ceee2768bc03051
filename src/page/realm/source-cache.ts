import { LRUCache } from "lru-cache";

/** In characters. However short its text is, an entry takes about as much memory as `OVERHEAD` of them. */
const ROOM = 2 ** 24;
const OVERHEAD = 2 ** 12;

/**
 * Gives a function that remembers what was made of the latest texts, though not what `make` throws. All runs in a
 * process share the values, so these must hold nothing of a page's. `weight` is for values that are larger than a script's.
 */
export function createSourceCache<Value extends object>(
  weight = 1,
): (text: string, make: () => Value) => Value {
  const cache = new LRUCache<string, Value>({ maxSize: ROOM });
  return (text, make) => {
    const known = cache.get(text);
    if (known !== undefined) return known;
    const made = make();
    cache.set(text, made, { size: text.length * weight + OVERHEAD });
    return made;
  };
}
