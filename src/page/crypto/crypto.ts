import { types } from "node:util";
import { randomOf } from "../api/random.ts";
import { defineInterface, PlatformObject } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import { DomError } from "../scope.ts";
import { SubtleCrypto } from "./subtle.ts";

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
    randomOf(this.scope).fill(bytes);
    return array;
  }

  randomUUID(): string {
    return randomOf(this.scope).uuid();
  }
}

defineInterface(Crypto, {
  name: "Crypto",
  attributes: ["subtle"],
  operations: { getRandomValues: [idl.any], randomUUID: [] },
});
