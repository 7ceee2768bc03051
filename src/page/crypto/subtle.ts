import { createHash, createPublicKey } from "node:crypto";
import { types } from "node:util";
import { utf8Decode, utf8Encode } from "../../infra/bytes.ts";
import { randomOf } from "../api/random.ts";
import { defineInterface, instanceOf, PlatformObject } from "../idl/interface.ts";
import { toPage } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import { DomError } from "../scope.ts";
import { type Algorithm, Parameters, type RandomBytes, unrecognized } from "./algorithm.ts";
import { curveAlgorithms } from "./curves.ts";
import { checkUsages, createKey, exportKey, importKey, jsonWebKey } from "./key-formats.ts";
import {
  CryptoKey,
  dataError,
  type Format,
  failingAs,
  type Key,
  type KeyData,
  USAGES,
  type Usage,
} from "./keys.ts";
import { rsaAlgorithms } from "./rsa.ts";
import { symmetricAlgorithms } from "./symmetric.ts";

const ALGORITHMS = new Map(
  [...symmetricAlgorithms, ...rsaAlgorithms, ...curveAlgorithms].map((each) => [
    each.name.toUpperCase(),
    each,
  ]),
);

type With<Operation extends keyof Algorithm> = Algorithm & Required<Pick<Algorithm, Operation>>;

function algorithmFor<Operation extends keyof Algorithm>(
  { name }: { name: string },
  operation: Operation,
): With<Operation> {
  const algorithm = ALGORITHMS.get(name.toUpperCase());
  if (algorithm === undefined) throw unrecognized();
  if (algorithm[operation] === undefined)
    throw new DomError("NotSupportedError", `Algorithm: Unsupported operation: ${operation}`);
  return algorithm as With<Operation>;
}

/** The algorithm, if the key may be used with it in that way. */
function permitted<Operation extends keyof Algorithm>(
  parameters: Parameters,
  operation: Operation,
  key: Key,
  usage: Usage,
): With<Operation> {
  const algorithm = algorithmFor(parameters, operation);
  if (!key.usages.includes(usage))
    throw new DomError("InvalidAccessError", "key.usages does not permit this operation");
  if (key.name !== algorithm.name)
    throw new DomError("InvalidAccessError", "key.algorithm does not match that of operation");
  return algorithm;
}

function keyDataOf(format: Format, value: unknown): KeyData {
  if (idl.isBufferSource(value) === (format === "jwk"))
    throw new TypeError(
      format === "jwk"
        ? "Key data must be an object for JWK import"
        : "Key data must be a BufferSource for non-JWK formats",
    );
  return format === "jwk" ? { format, jwk: jsonWebKey(value) } : { format, bytes: idl.BufferSource(value) };
}

/**
 * Each operation is done at once, with Node's synchronous functions, and settles its promise in a later task.
 * https://w3c.github.io/webcrypto/#subtlecrypto-interface
 */
export class SubtleCrypto extends PlatformObject {
  readonly #random: RandomBytes = (length) => randomOf(this.scope).fill(new Uint8Array(length));

  digest(parameters: Parameters, data: Uint8Array): Promise<unknown> {
    return this.#later(() => createHash(parameters.asHash()).update(data).digest());
  }

  encrypt(parameters: Parameters, key: Key, data: Uint8Array): Promise<unknown> {
    return this.#later(() =>
      permitted(parameters, "encrypt", key, "encrypt").encrypt(parameters, key, data, this.#random),
    );
  }

  decrypt(parameters: Parameters, key: Key, data: Uint8Array): Promise<unknown> {
    return this.#later(() => permitted(parameters, "decrypt", key, "decrypt").decrypt(parameters, key, data));
  }

  sign(parameters: Parameters, key: Key, data: Uint8Array): Promise<unknown> {
    return this.#later(() =>
      permitted(parameters, "sign", key, "sign").sign(parameters, key, data, this.#random),
    );
  }

  verify(parameters: Parameters, key: Key, signature: Uint8Array, data: Uint8Array): Promise<unknown> {
    return this.#later(() =>
      permitted(parameters, "verify", key, "verify").verify(parameters, key, data, signature),
    );
  }

  generateKey(parameters: Parameters, extractable: boolean, usages: Usage[]): Promise<unknown> {
    return this.#later(() => {
      const algorithm = algorithmFor(parameters, "generateKey");
      checkUsages(usages, Object.values(algorithm.usages).flat());
      const material = algorithm.generateKey(parameters, this.#random);
      const key = new CryptoKey(this.scope, createKey(algorithm, material, extractable, usages));
      if (key.type === "secret") return key;
      const publicKey = createKey(
        algorithm,
        { ...material, object: createPublicKey(material.object) },
        true,
        usages,
      );
      return { privateKey: key, publicKey: new CryptoKey(this.scope, publicKey) };
    });
  }

  deriveBits(parameters: Parameters, key: Key, length: number | null): Promise<unknown> {
    return this.#later(() =>
      permitted(parameters, "deriveBits", key, "deriveBits").deriveBits(parameters, key, length),
    );
  }

  deriveKey(
    parameters: Parameters,
    key: Key,
    derived: Parameters,
    extractable: boolean,
    usages: Usage[],
  ): Promise<unknown> {
    return this.#later(() => {
      const length = algorithmFor(derived, "keyLength").keyLength(derived);
      const bytes = permitted(parameters, "deriveBits", key, "deriveKey").deriveBits(parameters, key, length);
      return this.#import("raw", bytes, derived, { extractable, usages });
    });
  }

  importKey(
    format: Format,
    data: unknown,
    parameters: Parameters,
    extractable: boolean,
    usages: Usage[],
  ): Promise<unknown> {
    return this.#later(() => this.#import(format, data, parameters, { extractable, usages }));
  }

  exportKey(format: Format, key: Key): Promise<unknown> {
    return this.#later(() => exportKey(algorithmFor(key, "formats"), key, format));
  }

  wrapKey(format: Format, key: Key, wrappingKey: Key, parameters: Parameters): Promise<unknown> {
    return this.#later(() => {
      const algorithm = permitted(parameters, "encrypt", wrappingKey, "wrapKey");
      const exported = exportKey(algorithmFor(key, "formats"), key, format);
      const bytes = types.isUint8Array(exported) ? exported : utf8Encode(JSON.stringify(exported));
      return algorithm.encrypt(parameters, wrappingKey, bytes, this.#random);
    });
  }

  unwrapKey(
    format: Format,
    wrapped: Uint8Array,
    key: Key,
    parameters: Parameters,
    unwrapped: Parameters,
    extractable: boolean,
    usages: Usage[],
  ): Promise<unknown> {
    return this.#later(() => {
      const bytes = permitted(parameters, "decrypt", key, "unwrapKey").decrypt(parameters, key, wrapped);
      const data =
        format === "jwk" ? failingAs(dataError, () => jsonWebKey(JSON.parse(utf8Decode(bytes)))) : bytes;
      return this.#import(format, data, unwrapped, { extractable, usages });
    });
  }

  #import(
    format: Format,
    data: unknown,
    parameters: Parameters,
    wanted: Pick<Key, "extractable" | "usages">,
  ): CryptoKey {
    return new CryptoKey(
      this.scope,
      importKey(algorithmFor(parameters, "importKey"), parameters, keyDataOf(format, data), wanted),
    );
  }

  /** A call that is ill-formed is rejected at once, and its message names it. The faults of keys and data come later. */
  #later(operate: () => unknown): Promise<unknown> {
    const { scope } = this;
    const { promise, resolve, reject } = scope.defer();
    try {
      const result = operate();
      const value = types.isUint8Array(result) ? scope.createBytes(result).buffer : toPage(scope, result);
      scope.queueTask(() => resolve(value));
    } catch (error) {
      if (!(error instanceof DomError) || !/^(Data|Operation|Syntax)Error$/.test(error.name)) throw error;
      const exception = scope.toPageError(error);
      scope.queueTask(() => reject(exception));
    }
    return promise;
  }
}

const algorithm = (value: unknown): Parameters => new Parameters(value);
const key = (value: unknown): Key => instanceOf(CryptoKey)(value).key;
const format = idl.enumeration("KeyFormat", "raw", "spki", "pkcs8", "jwk");
const usages = idl.sequence(idl.enumeration("KeyUsage", ...USAGES));
const bytes = idl.BufferSource;

defineInterface(SubtleCrypto, {
  name: "SubtleCrypto",
  promises: {
    decrypt: [algorithm, key, bytes],
    deriveBits: [algorithm, key, idl.optional(idl.nullable(idl.unsignedLong), null)],
    deriveKey: [algorithm, key, algorithm, idl.boolean, usages],
    digest: [algorithm, bytes],
    encrypt: [algorithm, key, bytes],
    exportKey: [format, key],
    generateKey: [algorithm, idl.boolean, usages],
    importKey: [format, idl.object, algorithm, idl.boolean, usages],
    sign: [algorithm, key, bytes],
    unwrapKey: [format, bytes, key, algorithm, algorithm, idl.boolean, usages],
    verify: [algorithm, key, bytes, bytes],
    wrapKey: [format, key, key, algorithm],
  },
});
