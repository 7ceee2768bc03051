import { Buffer } from "node:buffer";

/** Bytes are big-endian and unsigned. */
export function toBigInt(bytes: Uint8Array): bigint {
  return BigInt(`0x0${Buffer.from(bytes).toString("hex")}`);
}

export function toBytes(number: bigint, length = Math.ceil(number.toString(16).length / 2)): Buffer {
  return Buffer.from(number.toString(16).padStart(2 * length, "0"), "hex");
}

export function base64url(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString("base64url");
}

export function fromBase64url(text: string | undefined): Buffer {
  return Buffer.from(text ?? "", "base64url");
}

/** Null if the two have a common factor. */
export function modularInverse(number: bigint, modulus: bigint): bigint | null {
  let [a, b, x, y] = [number % modulus, modulus, 1n, 0n];
  while (b !== 0n) [a, b, x, y] = [b, a % b, y, x - (a / b) * y];
  return a === 1n ? ((x % modulus) + modulus) % modulus : null;
}

/** Clears the bits of the last byte that are beyond a length. */
export function truncateToBits(bytes: Uint8Array, bits: number): Buffer {
  const kept = Buffer.from(bytes.subarray(0, Math.ceil(bits / 8)));
  if (bits % 8 !== 0) kept.writeUInt8((kept.at(-1) ?? 0) & (0xff00 >> (bits % 8)), kept.length - 1);
  return kept;
}
