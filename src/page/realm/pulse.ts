/** Shared memory that counts signs of life, so that another thread can tell when this one is stuck. */
export const pulse: Int32Array = new Int32Array(new SharedArrayBuffer(4));

export function beat(): void {
  Atomics.add(pulse, 0, 1);
}
