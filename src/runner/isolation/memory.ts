import { deserialize, getHeapStatistics, serialize } from "node:v8";

/** What V8 allows this process, in bytes. Past it, V8 aborts. */
export const heapLimit: number = getHeapStatistics().heap_size_limit;

export const MORE_MEMORY = `allow more with NODE_OPTIONS=--max-old-space-size=${2 ** Math.round(Math.log2(heapLimit / 2 ** 20) + 1)}`;

/** Plain data that is kept outside the heap until it is needed. */
export class Packed<Value> {
  readonly bytes: Uint8Array;

  constructor(value: Value) {
    this.bytes = serialize(value);
  }

  toJSON(): Value {
    return deserialize(this.bytes);
  }
}
