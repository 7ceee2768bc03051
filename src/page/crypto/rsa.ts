/** Node would draw primes, salts and seeds from its own randomness, so those steps are done here. https://www.rfc-editor.org/rfc/rfc8017 */
import { Buffer } from "node:buffer";
import {
  checkPrimeSync,
  constants,
  createHash,
  createPrivateKey,
  type KeyObject,
  privateDecrypt,
  privateEncrypt,
  publicEncrypt,
  sign,
  verify,
} from "node:crypto";
import { type Algorithm, hashOf, type Parameters, type RandomBytes } from "./algorithm.ts";
import { parseAsymmetricKey } from "./asymmetric.ts";
import { failingAs, type Key, type Material, operationError } from "./keys.ts";
import { base64url, modularInverse, toBigInt, toBytes } from "./numbers.ts";

const SMALL_ODD_NUMBERS = Array.from({ length: 1000 }, (_, index) => BigInt(2 * index + 3));

/** Its top two bits are set, so that a product of two has all the bits of both. */
function findPrime(bits: number, exponent: bigint, random: RandomBytes): bigint {
  let candidate = BigInt.asUintN(bits, toBigInt(random(Math.ceil(bits / 8)))) | (3n << BigInt(bits - 2)) | 1n;
  const isFit = () =>
    candidate % exponent !== 1n &&
    SMALL_ODD_NUMBERS.every((odd) => candidate % odd !== 0n) &&
    checkPrimeSync(candidate);
  while (!isFit()) candidate += 2n;
  return candidate;
}

function describe(parameters: Parameters, object: KeyObject): Material {
  const { modulusLength, publicExponent = 0n } = object.asymmetricKeyDetails ?? {};
  return {
    object,
    traits: { hash: { name: parameters.hash() }, modulusLength, publicExponent: toBytes(publicExponent) },
  };
}

function generateKey(parameters: Parameters, random: RandomBytes): Material {
  const [bits, e] = [parameters.number("modulusLength"), toBigInt(parameters.bytes("publicExponent"))];
  if (bits < 256 || bits > 16_384 || bits % 8 !== 0)
    throw operationError("The modulus length must be a multiple of 8 bits and >= 256 and <= 16384");
  if (e !== 3n && e !== 65_537n) throw operationError('The "publicExponent" must be either 3 or 65537');
  const [p, q] = [findPrime(bits / 2, e, random), findPrime(bits / 2, e, random)];
  const d = modularInverse(e, (p - 1n) * (q - 1n)) ?? 0n;
  const numbers = {
    n: p * q,
    e,
    d,
    p,
    q,
    dp: d % (p - 1n),
    dq: d % (q - 1n),
    qi: modularInverse(q, p) ?? 0n,
  };
  const members = Object.entries(numbers).map(([name, number]) => [name, base64url(toBytes(number))]);
  return describe(
    parameters,
    createPrivateKey({ key: { kty: "RSA", ...Object.fromEntries(members) }, format: "jwk" }),
  );
}

function digest(key: Key, ...parts: Uint8Array[]): Buffer {
  return createHash(hashOf(key)).update(Buffer.concat(parts)).digest();
}

/** The data, under the mask that MGF1 makes from a seed. */
function masked(key: Key, data: Uint8Array, seed: Uint8Array): Uint8Array {
  const blocks = Math.ceil(data.length / digest(key).length);
  const mask = Buffer.concat(
    Array.from({ length: blocks }, (_, index) => digest(key, seed, toBytes(BigInt(index), 4))),
  );
  return data.map((byte, index) => byte ^ (mask[index] ?? 0));
}

/** Zeros, a one and then the data, in so many bytes. */
function padded(data: Uint8Array, length: number): Buffer {
  if (data.length >= length) throw operationError();
  return Buffer.concat([Buffer.alloc(length - data.length - 1), Buffer.of(1), data]);
}

const unpadded = ({ object }: Key) => ({ key: object, padding: constants.RSA_NO_PADDING });

function signWithSalt(parameters: Parameters, key: Key, data: Uint8Array, random: RandomBytes): Uint8Array {
  const [bits, saltLength] = [key.traits.modulusLength ?? 0, parameters.number("saltLength")];
  const salt = random(Math.min(saltLength, bits));
  const hash = digest(key, Buffer.alloc(8), digest(key, data), salt);
  const block = masked(key, padded(salt, Math.ceil((bits - 1) / 8) - hash.length - 1), hash);
  const encoded = BigInt.asUintN(bits - 1, toBigInt(Buffer.concat([block, hash, Buffer.of(0xbc)])));
  return privateEncrypt(unpadded(key), toBytes(encoded, Math.ceil(bits / 8)));
}

const labelOf = (parameters: Parameters): Uint8Array => parameters.bytes("label", new Uint8Array());

function encrypt(parameters: Parameters, key: Key, data: Uint8Array, random: RandomBytes): Uint8Array {
  const label = digest(key, labelOf(parameters));
  const seed = random(label.length);
  const room = Math.ceil((key.traits.modulusLength ?? 0) / 8) - 2 * label.length - 1;
  const block = masked(key, Buffer.concat([label, padded(data, room)]), seed);
  return publicEncrypt(unpadded(key), Buffer.concat([Buffer.of(0), masked(key, seed, block), block]));
}

function rsa(name: string, jwkName: (hashBits: string) => string, operations: Partial<Algorithm>): Algorithm {
  return {
    name,
    usages: { public: ["verify"], private: ["sign"] },
    formats: ["spki", "pkcs8", "jwk"],
    jwkName: ({ hash }) => jwkName(hash?.name.slice(4) ?? ""),
    generateKey,
    importKey: (parameters, data) => describe(parameters, parseAsymmetricKey(data, "rsa")),
    ...operations,
  };
}

export const rsaAlgorithms: Algorithm[] = [
  rsa("RSASSA-PKCS1-v1_5", (bits) => `RS${bits}`, {
    sign: (_, key, data) => failingAs(operationError, () => sign(hashOf(key), data, key.object)),
    verify: (_, key, data, signature) => verify(hashOf(key), data, key.object, signature),
  }),
  rsa("RSA-PSS", (bits) => `PS${bits}`, {
    sign: signWithSalt,
    verify(parameters, key, data, signature) {
      const options = {
        padding: constants.RSA_PKCS1_PSS_PADDING,
        saltLength: Math.min(parameters.number("saltLength"), 2 ** 30),
      };
      return failingAs(operationError, () =>
        verify(hashOf(key), data, { key: key.object, ...options }, signature),
      );
    },
  }),
  rsa("RSA-OAEP", (bits) => (bits === "1" ? "RSA-OAEP" : `RSA-OAEP-${bits}`), {
    usages: { public: ["encrypt", "wrapKey"], private: ["decrypt", "unwrapKey"] },
    encrypt,
    decrypt(parameters, key, data) {
      const options = { key: key.object, oaepHash: hashOf(key), oaepLabel: labelOf(parameters) };
      return failingAs(operationError, () => privateDecrypt(options, data));
    },
  }),
];
