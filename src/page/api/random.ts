import { createHash } from "node:crypto";
import { types } from "node:util";
import { hashText } from "../../infra/hash.ts";
import { defineInterface, PlatformObject } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import { DomError, type Scope } from "../scope.ts";
import { watchMembers } from "./absent-apis.ts";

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

/** Of https://w3c.github.io/webcrypto/#subtlecrypto-interface, only `digest`. */
export class SubtleCrypto extends PlatformObject {
  digest(algorithm: unknown, data: Uint8Array): Promise<unknown> {
    const name = idl.DOMString(idl.isObject(algorithm) ? algorithm.name : algorithm);
    if (!/^SHA-(1|256|384|512)$/i.test(name))
      throw new DomError("NotSupportedError", "Algorithm: Unrecognized name");
    const digest = createHash(name.replace("-", "")).update(data).digest();
    const { promise, resolve } = this.scope.defer();
    this.scope.queueTask(() => resolve(this.scope.createBytes(digest).buffer));
    return promise;
  }
}

/** https://w3c.github.io/webcrypto/#crypto-interface */
export class Crypto extends PlatformObject {
  readonly subtle: SubtleCrypto | undefined = this.scope.environment.isSecureContext
    ? new SubtleCrypto(this.scope)
    : undefined;

  getRandomValues(array: unknown): unknown {
    if (!ArrayBuffer.isView(array)) throw new TypeError("parameter 1 is not of type 'ArrayBufferView'.");
    const bytes = idl.BufferSource(array);
    if (!types.isTypedArray(array) || types.isFloat32Array(array) || types.isFloat64Array(array)) {
      const type = Object.prototype.toString
        .call(array)
        .slice(8, -1)
        .replace(/Array$/, "");
      throw new DomError(
        "TypeMismatchError",
        `The provided ArrayBufferView is of type '${type}', which is not an integer array type.`,
      );
    }
    if (bytes.length > 65_536)
      throw new DomError(
        "QuotaExceededError",
        `The ArrayBufferView's byte length (${bytes.length}) exceeds the number of bytes of entropy available via this API (65536).`,
      );
    const random = randomOf(this.scope);
    for (const index of bytes.keys()) bytes[index] = random.uint32();
    return array;
  }

  randomUUID(): string {
    return randomOf(this.scope).uuid();
  }
}

defineInterface(SubtleCrypto, {
  name: "SubtleCrypto",
  extend: (scope, prototype) => watchMembers(scope, "SubtleCrypto", prototype),
  promises: { digest: [idl.any, idl.BufferSource] },
});
defineInterface(Crypto, {
  name: "Crypto",
  attributes: ["subtle"],
  operations: { getRandomValues: [idl.any], randomUUID: [] },
});
