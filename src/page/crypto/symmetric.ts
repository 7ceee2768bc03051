/** AES, HMAC, HKDF and PBKDF2. */
import { Buffer } from "node:buffer";
import {
  type Cipher,
  createCipheriv,
  createDecipheriv,
  createHmac,
  createSecretKey,
  hkdfSync,
  pbkdf2Sync,
} from "node:crypto";
import { type Algorithm, hashOf, type Parameters } from "./algorithm.ts";
import {
  dataError,
  failingAs,
  type Key,
  type KeyData,
  type KeyTraits,
  type Material,
  operationError,
  unsupportedFormat,
} from "./keys.ts";
import { fromBase64url, toBigInt, toBytes, truncateToBits } from "./numbers.ts";

const BLOCK = 16;
const WRAPPING = ["wrapKey", "unwrapKey"] as const;

function secretBytes(data: KeyData): Uint8Array {
  if (data.format === "raw") return data.bytes;
  if (data.format !== "jwk") throw unsupportedFormat("import");
  if (data.jwk.kty !== "oct") throw dataError('The JWK "kty" member was not "oct"');
  if (data.jwk.k === undefined) throw dataError('The required JWK member "k" was missing');
  return fromBase64url(data.jwk.k);
}

function secret(bytes: Uint8Array, traits: KeyTraits): Material {
  return { object: createSecretKey(bytes), traits };
}

function aesLength(length: number, failure: typeof dataError): number {
  if (![128, 192, 256].includes(length)) throw failure("AES key data must be 128, 192 or 256 bits");
  return length;
}

type Operations = Pick<Algorithm, "encrypt" | "decrypt">;

function aes(mode: string, operations: Operations): Algorithm {
  const keyLength = (parameters: Parameters) => aesLength(parameters.number("length"), operationError);
  return {
    name: `AES-${mode}`,
    usages: { secret: mode === "KW" ? WRAPPING : ["encrypt", "decrypt", ...WRAPPING] },
    formats: ["raw", "jwk"],
    jwkName: ({ length }) => `A${length}${mode}`,
    keyLength,
    generateKey: (parameters, random) =>
      secret(random(keyLength(parameters) / 8), { length: keyLength(parameters) }),
    importKey(_, data) {
      const bytes = secretBytes(data);
      return secret(bytes, { length: aesLength(8 * bytes.length, dataError) });
    },
    ...operations,
  };
}

function finish(cipher: Pick<Cipher, "update" | "final">, data: Uint8Array): Buffer {
  return failingAs(operationError, () => Buffer.concat([cipher.update(data), cipher.final()]));
}

function block(parameters: Parameters, member: string): Uint8Array {
  const bytes = parameters.bytes(member);
  if (bytes.length !== BLOCK)
    throw operationError(`The "${member}" has an unexpected length -- must be 16 bytes`);
  return bytes;
}

const cbc: Operations = {
  encrypt: (parameters, { traits, object }, data) =>
    finish(createCipheriv(`aes-${traits.length}-cbc`, object, block(parameters, "iv")), data),
  decrypt: (parameters, { traits, object }, data) =>
    finish(createDecipheriv(`aes-${traits.length}-cbc`, object, block(parameters, "iv")), data),
};

/** Only the counter's last bits count, and they wrap around, where Node's would carry. */
function applyCounter(parameters: Parameters, { traits, object }: Key, data: Uint8Array): Uint8Array {
  const [first, bits] = [toBigInt(block(parameters, "counter")), parameters.number("length")];
  if (bits < 1 || bits > 128) throw operationError('The "length" member must be >= 1 and <= 128');
  const values = 1n << BigInt(bits);
  if (BigInt(Math.ceil(data.length / BLOCK)) > values)
    throw dataError("The input is too large for the counter length.");
  const run = (counter: bigint, part: Uint8Array) =>
    finish(createCipheriv(`aes-${traits.length}-ctr`, object, toBytes(counter, BLOCK)), part);
  const wrap = BLOCK * Number(values - (first % values));
  return Buffer.concat([
    run(first, data.subarray(0, wrap)),
    run(first - (first % values), data.subarray(wrap)),
  ]);
}

function gcmSettings(parameters: Parameters, { traits }: Key) {
  const tagLength = parameters.number("tagLength", 128);
  if (![32, 64, 96, 104, 112, 120, 128].includes(tagLength))
    throw operationError("The tag length is invalid: Must be 32, 64, 96, 104, 112, 120, or 128 bits");
  return {
    cipher: `aes-${traits.length as 128}-gcm` as const,
    iv: parameters.bytes("iv"),
    additionalData: parameters.bytes("additionalData", new Uint8Array()),
    authTagLength: tagLength / 8,
  };
}

const gcm: Operations = {
  encrypt(parameters, key, data) {
    const { cipher: name, iv, additionalData, authTagLength } = gcmSettings(parameters, key);
    const cipher = failingAs(operationError, () => createCipheriv(name, key.object, iv, { authTagLength }));
    return Buffer.concat([finish(cipher.setAAD(additionalData), data), cipher.getAuthTag()]);
  },
  decrypt(parameters, key, data) {
    const { cipher: name, iv, additionalData, authTagLength } = gcmSettings(parameters, key);
    if (data.length < authTagLength) throw operationError("The provided data is too small");
    const cipher = failingAs(operationError, () => createDecipheriv(name, key.object, iv, { authTagLength }));
    cipher.setAAD(additionalData).setAuthTag(data.subarray(-authTagLength));
    return finish(cipher, data.subarray(0, -authTagLength));
  },
};

const WRAP_IV = Buffer.alloc(8, 0xa6);

const keyWrap: Operations = {
  encrypt: (_, { traits, object }, data) =>
    finish(createCipheriv(`id-aes${traits.length}-wrap`, object, WRAP_IV), data),
  decrypt: (_, { traits, object }, data) =>
    finish(createDecipheriv(`id-aes${traits.length}-wrap`, object, WRAP_IV), data),
};

function hmacLength(parameters: Parameters): number {
  const length = parameters.number("length", /384|512/.test(parameters.hash()) ? 1024 : 512);
  if (length === 0) throw operationError("HMAC key length must not be zero");
  return length;
}

function hmacKey(parameters: Parameters, bytes: Uint8Array, length: number): Material {
  return secret(truncateToBits(bytes, length), { hash: { name: parameters.hash() }, length });
}

const authenticate = (key: Key, data: Uint8Array): Buffer =>
  createHmac(hashOf(key), key.object).update(data).digest();

const hmac: Algorithm = {
  name: "HMAC",
  usages: { secret: ["sign", "verify"] },
  formats: ["raw", "jwk"],
  jwkName: ({ hash }) => `HS${hash?.name.slice(4)}`,
  keyLength: hmacLength,
  generateKey: (parameters, random) =>
    hmacKey(parameters, random(Math.ceil(hmacLength(parameters) / 8)), hmacLength(parameters)),
  importKey(parameters, data) {
    const bytes = secretBytes(data);
    const length = parameters.number("length", 8 * bytes.length);
    if (bytes.length === 0) throw dataError("HMAC key data must not be empty");
    if (Math.ceil(length / 8) !== bytes.length)
      throw dataError(
        "The optional HMAC key length must be shorter than the key data, and by no more than 7 bits.",
      );
    return hmacKey(parameters, bytes, length);
  },
  sign: (_, key, data) => authenticate(key, data),
  verify: (_, key, data, signature) => authenticate(key, data).equals(signature),
};

function derivation(
  name: string,
  derive: (parameters: Parameters, secret: Buffer, bytes: number) => Uint8Array,
): Algorithm {
  return {
    name,
    usages: { secret: ["deriveKey", "deriveBits"] },
    formats: [],
    keyLength: () => null,
    importKey(_, data) {
      if (data.format !== "raw") throw unsupportedFormat("import");
      return secret(data.bytes, {});
    },
    deriveBits(parameters, { object }, length) {
      if (length === null)
        throw operationError(`No length was specified for the ${name} Derive Bits operation.`);
      if (length % 8 !== 0)
        throw operationError(`The length provided for ${name} is not a multiple of 8 bits.`);
      // Node derives no empty key.
      return derive(parameters, object.export(), length / 8 || 1).subarray(0, length / 8);
    },
  };
}

export const symmetricAlgorithms: Algorithm[] = [
  aes("CBC", cbc),
  aes("CTR", { encrypt: applyCounter, decrypt: applyCounter }),
  aes("GCM", gcm),
  aes("KW", keyWrap),
  hmac,
  derivation("HKDF", (parameters, key, bytes) => {
    const [hash, salt, info] = [parameters.hash(), parameters.bytes("salt"), parameters.bytes("info")];
    return failingAs(operationError, () => new Uint8Array(hkdfSync(hash, key, salt, info, bytes)));
  }),
  derivation("PBKDF2", (parameters, key, bytes) => {
    const [hash, salt, iterations] = [
      parameters.hash(),
      parameters.bytes("salt"),
      parameters.number("iterations"),
    ];
    return failingAs(operationError, () => pbkdf2Sync(key, salt, iterations, bytes, hash));
  }),
];
