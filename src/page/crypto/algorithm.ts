import { instanceOf } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import { DomError } from "../scope.ts";
import {
  CryptoKey,
  type Format,
  type Key,
  type KeyData,
  type KeyTraits,
  type Material,
  type Usage,
} from "./keys.ts";

/** The scope's seeded bytes. Node's own randomness is never used. */
export type RandomBytes = (length: number) => Uint8Array;

/** One of WebCrypto's algorithms, with those operations that it has. */
export interface Algorithm {
  readonly name: string;
  /** By the type of key. */
  readonly usages: Partial<Record<"secret" | "public" | "private", readonly Usage[]>>;
  /** The `alg` that a JSON Web Key for it has. */
  jwkName?(traits: KeyTraits): string;
  /** For a pair, it gives the private key. */
  generateKey?(parameters: Parameters, random: RandomBytes): Material;
  importKey(parameters: Parameters, data: KeyData): Material;
  /** Those that its keys can be exported in. */
  readonly formats: readonly Format[];
  /** How many bits to derive for one of its keys. Null takes all that there are. */
  keyLength?(parameters: Parameters): number | null;
  encrypt?(parameters: Parameters, key: Key, data: Uint8Array, random: RandomBytes): Uint8Array;
  decrypt?(parameters: Parameters, key: Key, data: Uint8Array): Uint8Array;
  sign?(parameters: Parameters, key: Key, data: Uint8Array, random: RandomBytes): Uint8Array;
  verify?(parameters: Parameters, key: Key, data: Uint8Array, signature: Uint8Array): boolean;
  deriveBits?(parameters: Parameters, key: Key, length: number | null): Uint8Array;
}

export function unrecognized(): DomError {
  return new DomError("NotSupportedError", "Algorithm: Unrecognized name");
}

/** What a page passes for an algorithm: its name, or an object with that and more. */
export class Parameters {
  readonly name: string;
  readonly #members: Record<PropertyKey, unknown>;

  constructor(value: unknown) {
    this.#members = idl.isObject(value) ? value : { name: idl.DOMString(value) };
    if (this.#members.name === undefined) throw new TypeError("Algorithm: name: Missing or not a string");
    this.name = idl.DOMString(this.#members.name).toUpperCase();
  }

  /** The name of the hash function that this is. */
  asHash(): string {
    if (!/^SHA-(1|256|384|512)$/.test(this.name)) throw unrecognized();
    return this.name;
  }

  hash(): string {
    return new Parameters(this.#required("hash")).asHash();
  }

  text(member: string): string {
    return idl.DOMString(this.#required(member));
  }

  key(member: string): Key {
    return instanceOf(CryptoKey)(this.#required(member)).key;
  }

  /** With no fallback, the member is required. */
  bytes(member: string, fallback?: Uint8Array): Uint8Array {
    const value = fallback === undefined ? this.#required(member) : (this.#members[member] ?? fallback);
    if (!idl.isBufferSource(value)) throw new TypeError(`${member}: Not a BufferSource`);
    return idl.BufferSource(value);
  }

  number(member: string, fallback?: number): number {
    const value = fallback === undefined ? this.#required(member) : (this.#members[member] ?? fallback);
    const number = Math.trunc(idl.unrestrictedDouble(value));
    if (!(number >= 0 && number < 2 ** 32)) throw new TypeError(`${member}: Outside of numeric range`);
    return number;
  }

  #required(member: string): unknown {
    const value = this.#members[member];
    if (value === undefined) throw new TypeError(`${member}: Missing required property`);
    return value;
  }
}

/** Node's name for a key's hash function. */
export function hashOf({ traits }: Material): string {
  return traits.hash?.name ?? "";
}
