/** So many ASCII letters. Only the length is kept, so a large body costs nothing. */
export interface Letters {
  readonly kind: "letters";
  readonly length: number;
}

export type Bytes = Uint8Array | Letters;

const encoder = new TextEncoder();
const decoder = new TextDecoder();

export const noBytes: Bytes = letters(0);

export function letters(length: number): Bytes {
  return { kind: "letters", length };
}

/** Whether the bytes themselves are kept. `instanceof` would not do: test runners replace the global `Uint8Array`. */
export function isStored(bytes: Bytes): bytes is Uint8Array {
  return ArrayBuffer.isView(bytes);
}

export function utf8Encode(text: string): Uint8Array {
  return encoder.encode(text);
}

export function utf8Decode(bytes: Bytes): string {
  return isStored(bytes) ? decoder.decode(bytes) : "a".repeat(bytes.length);
}

export function toUint8Array(bytes: Bytes): Uint8Array {
  return isStored(bytes) ? bytes : new Uint8Array(bytes.length).fill(0x61);
}

export function sliceBytes(bytes: Bytes, start: number, end = bytes.length): Bytes {
  if (isStored(bytes)) return bytes.subarray(start, end);
  return letters(Math.max(0, Math.min(end, bytes.length) - start));
}

export function concatBytes(chunks: readonly Bytes[]): Bytes {
  if (chunks.length <= 1) return chunks[0] ?? noBytes;
  const length = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  if (!chunks.some(isStored)) return letters(length);
  const whole = new Uint8Array(length);
  let offset = 0;
  for (const chunk of chunks) {
    whole.set(toUint8Array(chunk), offset);
    offset += chunk.length;
  }
  return whole;
}

export function areBytesEqual(a: Bytes, b: Bytes): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  const other = toUint8Array(b);
  return toUint8Array(a).every((byte, index) => byte === other[index]);
}
