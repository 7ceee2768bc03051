import type { JsonWebKey, KeyObject } from "node:crypto";
import { defineInterface, PlatformObject } from "../idl/interface.ts";
import { toPage } from "../idl/members.ts";
import { DomError, type Scope } from "../scope.ts";

export const USAGES = [
  "encrypt",
  "decrypt",
  "sign",
  "verify",
  "deriveKey",
  "deriveBits",
  "wrapKey",
  "unwrapKey",
] as const;

export type Usage = (typeof USAGES)[number];
export type Format = "raw" | "spki" | "pkcs8" | "jwk";

/** A key's algorithm, less its name. */
export interface KeyTraits {
  readonly hash?: { readonly name: string };
  readonly length?: number;
  readonly modulusLength?: number;
  readonly publicExponent?: Uint8Array;
  readonly namedCurve?: string;
}

export interface Material {
  readonly object: KeyObject;
  readonly traits: KeyTraits;
}

export interface Key extends Material {
  readonly name: string;
  readonly extractable: boolean;
  readonly usages: readonly Usage[];
}

export type KeyData =
  { format: "jwk"; jwk: JsonWebKey } | { format: Exclude<Format, "jwk">; bytes: Uint8Array };

export function dataError(message = ""): DomError {
  return new DomError("DataError", message);
}

export function operationError(message = ""): DomError {
  return new DomError("OperationError", message);
}

export function unsupportedFormat(verb: "import" | "export"): DomError {
  return new DomError("NotSupportedError", `Unsupported ${verb} key format for algorithm`);
}

/** Runs one of Node's operations, whose every failure is the fault of its input. */
export function failingAs<Result>(failure: () => DomError, steps: () => Result): Result {
  try {
    return steps();
  } catch {
    throw failure();
  }
}

/** https://w3c.github.io/webcrypto/#cryptokey-interface */
export class CryptoKey extends PlatformObject {
  readonly key: Key;
  readonly type: string;
  readonly extractable: boolean;
  readonly algorithm: unknown;
  readonly usages: unknown;

  constructor(scope: Scope, key: Key) {
    super(scope);
    [this.key, this.type, this.extractable] = [key, key.object.type, key.extractable];
    this.algorithm = toPage(scope, { name: key.name, ...key.traits });
    this.usages = scope.createArray(key.usages);
  }

  serialize(): (scope: Scope) => CryptoKey {
    const { key } = this;
    return (scope) => new CryptoKey(scope, key);
  }
}

defineInterface(CryptoKey, { name: "CryptoKey", attributes: ["type", "extractable", "algorithm", "usages"] });
