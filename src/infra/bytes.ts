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

export function utf8Encode(text: string): Uint8Array {
  return encoder.encode(text);
}

export function utf8Decode(bytes: Bytes): string {
  return bytes instanceof Uint8Array ? decoder.decode(bytes) : "a".repeat(bytes.length);
}

export function toUint8Array(bytes: Bytes): Uint8Array {
  return bytes instanceof Uint8Array ? bytes : new Uint8Array(bytes.length).fill(0x61);
}

export function sliceBytes(bytes: Bytes, start: number, end = bytes.length): Bytes {
  if (bytes instanceof Uint8Array) return bytes.subarray(start, end);
  return letters(Math.max(0, Math.min(end, bytes.length) - start));
}

export function concatBytes(chunks: readonly Bytes[]): Bytes {
  if (chunks.length <= 1) return chunks[0] ?? noBytes;
  const length = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
  if (!chunks.some((chunk) => chunk instanceof Uint8Array)) return letters(length);
  const whole = new Uint8Array(length);
  let offset = 0;
  for (const chunk of chunks) {
    whole.set(toUint8Array(chunk), offset);
    offset += chunk.length;
  }
  return whole;
}
