import { hashText } from "../../infra/hash.ts";
import type { Scope } from "../scope.ts";

/** Seeded numbers. Each scope has its own stream, so one page's draws do not shift another's. */
class Random {
  readonly #seed: number;
  #drawn = 0;

  constructor(seed: number) {
    this.#seed = seed;
  }

  uint32(): number {
    return hashText(this.#seed, String(this.#drawn++));
  }

  fraction(): number {
    return (this.uint32() * 2 ** 21 + (this.uint32() >>> 11)) / 2 ** 53;
  }

  fill(bytes: Uint8Array): Uint8Array {
    for (const index of bytes.keys()) bytes[index] = this.uint32();
    return bytes;
  }

  hex(digits: number): string {
    return Array.from({ length: digits }, () => (this.uint32() & 15).toString(16)).join("");
  }

  uuid(): string {
    return `${this.hex(8)}-${this.hex(4)}-4${this.hex(3)}-${"89ab".charAt(this.uint32() & 3)}${this.hex(3)}-${this.hex(12)}`;
  }
}

export function randomOf(scope: Scope): Random {
  return scope.once(Random, () => new Random(scope.seed));
}
