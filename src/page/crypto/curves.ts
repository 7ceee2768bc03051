/** ECDSA, ECDH, Ed25519 and X25519. */
import { Buffer } from "node:buffer";
import {
  createECDH,
  createHash,
  diffieHellman,
  ECDH,
  hkdfSync,
  type KeyObject,
  sign,
  verify,
} from "node:crypto";
import { DomError } from "../scope.ts";
import type { Algorithm, Parameters, RandomBytes } from "./algorithm.ts";
import { parseAsymmetricKey } from "./asymmetric.ts";
import { dataError, failingAs, type Key, type KeyData, type Material, operationError } from "./keys.ts";
import { base64url, fromBase64url, modularInverse, toBigInt, toBytes, truncateToBits } from "./numbers.ts";

interface Curve {
  readonly nodeName: string;
  /** The bytes in a coordinate. */
  readonly size: number;
  readonly order: bigint;
}

/** https://www.secg.org/sec2-v2.pdf */
const CURVES = new Map<string, Curve>([
  [
    "P-256",
    {
      nodeName: "prime256v1",
      size: 32,
      order: 2n ** 256n - 0xffffffff00000000000000004319055258e8617b0c46353d039cdaafn,
    },
  ],
  [
    "P-384",
    {
      nodeName: "secp384r1",
      size: 48,
      order: 2n ** 384n - 0x389cb27e0bc8d220a7e5f24db74f58851313e695333ad68dn,
    },
  ],
  [
    "P-521",
    {
      nodeName: "secp521r1",
      size: 66,
      order: 2n ** 521n - 0x5ae79787c40d069948033feb708f65a2fc44a36477663b851449048e16ec79bf7n,
    },
  ],
]);

const SIGNING = { public: ["verify"], private: ["sign"] } as const;
const AGREEING = { public: [], private: ["deriveKey", "deriveBits"] } as const;
const FORMATS = ["raw", "spki", "pkcs8", "jwk"] as const;

function curveNamed(name = ""): Curve {
  const curve = CURVES.get(name);
  if (curve === undefined) throw new DomError("NotSupportedError", "Unrecognized namedCurve");
  return curve;
}

/** A secret number, and the uncompressed point that it leads to. */
function drawPoint({ nodeName, size, order }: Curve, random: RandomBytes): { secret: bigint; point: Buffer } {
  const secret = (toBigInt(random(size + 8)) % (order - 1n)) + 1n;
  const exchange = createECDH(nodeName);
  exchange.setPrivateKey(toBytes(secret, size));
  return { secret, point: exchange.getPublicKey() };
}

function pointAsJwk(crv: string, point: Uint8Array, d?: string): KeyData {
  const { size } = curveNamed(crv);
  const [x, y] = [base64url(point.subarray(1, 1 + size)), base64url(point.subarray(1 + size))];
  return { format: "jwk", jwk: { kty: "EC", crv, x, y, d } };
}

function importOnCurve(parameters: Parameters, data: KeyData): Material {
  const namedCurve = parameters.text("namedCurve");
  const { nodeName } = curveNamed(namedCurve);
  const uncompressed = (bytes: Uint8Array) =>
    failingAs(dataError, () => Buffer.from(ECDH.convertKey(bytes, nodeName)));
  const object = parseAsymmetricKey(
    data.format === "raw" ? pointAsJwk(namedCurve, uncompressed(data.bytes)) : data,
    "ec",
  );
  if (object.asymmetricKeyDetails?.namedCurve !== nodeName)
    throw dataError("The imported EC key specifies a different curve than requested");
  return { object, traits: { namedCurve } };
}

const onNistCurve = {
  formats: FORMATS,
  importKey: importOnCurve,
  generateKey(parameters: Parameters, random: RandomBytes): Material {
    const name = parameters.text("namedCurve");
    const { secret, point } = drawPoint(curveNamed(name), random);
    return importOnCurve(
      parameters,
      pointAsJwk(name, point, base64url(toBytes(secret, curveNamed(name).size))),
    );
  },
};

/**
 * Node would draw the nonce from its own randomness. Here it depends on the key and the message, since one that could be
 * guessed from the seed would give the key away. https://www.rfc-editor.org/rfc/rfc6090#section-5.4.2
 */
function signOnCurve(parameters: Parameters, key: Key, data: Uint8Array, random: RandomBytes): Uint8Array {
  const curve = curveNamed(key.traits.namedCurve);
  const { size, order } = curve;
  const hash = toBigInt(createHash(parameters.hash()).update(data).digest().subarray(0, size));
  const privateNumber = toBigInt(fromBase64url(key.object.export({ format: "jwk" }).d));
  const entropy = Buffer.concat([toBytes(hash, size), random(16)]);
  const { secret: nonce, point } = drawPoint(
    curve,
    (length) => new Uint8Array(hkdfSync("SHA-512", toBytes(privateNumber, size), entropy, "", length)),
  );
  const r = toBigInt(point.subarray(1, 1 + size)) % order;
  const s = ((modularInverse(nonce, order) ?? 0n) * (hash + r * privateNumber)) % order;
  return Buffer.concat([toBytes(r, size), toBytes(s, size)]);
}

function agree(parameters: Parameters, key: Key, length: number | null): Uint8Array {
  const other = parameters.key("public");
  if (
    other.object.type !== "public" ||
    other.name !== key.name ||
    other.traits.namedCurve !== key.traits.namedCurve
  )
    throw new DomError(
      "InvalidAccessError",
      `The public parameter for ${key.name} key derivation is not a matching public key`,
    );
  const shared = failingAs(operationError, () =>
    diffieHellman({ privateKey: key.object, publicKey: other.object }),
  );
  if (length !== null && length > 8 * shared.length)
    throw operationError(
      `Length specified for ${key.name} key derivation is too large. Maximum allowed is ${8 * shared.length} bits`,
    );
  return truncateToBits(shared, length ?? 8 * shared.length);
}

/** `prefix` is the PKCS #8 encoding of a private key, up to its 32 bytes. */
function on25519(
  name: string,
  prefix: string,
): Pick<Algorithm, "name" | "formats" | "importKey" | "generateKey"> {
  const read = (data: KeyData): Material => ({
    object: parseAsymmetricKey(data, name.toLowerCase()),
    traits: {},
  });
  return {
    name,
    formats: FORMATS,
    importKey: (_, data) =>
      read(
        data.format === "raw"
          ? { format: "jwk", jwk: { kty: "OKP", crv: name, x: base64url(data.bytes) } }
          : data,
      ),
    generateKey: (_, random) =>
      read({ format: "pkcs8", bytes: Buffer.concat([Buffer.from(prefix, "hex"), random(32)]) }),
  };
}

export function rawPublicKey(object: KeyObject): Uint8Array {
  const { x, y } = object.export({ format: "jwk" });
  return y === undefined
    ? fromBase64url(x)
    : Buffer.concat([Buffer.of(4), fromBase64url(x), fromBase64url(y)]);
}

export const curveAlgorithms: Algorithm[] = [
  {
    ...onNistCurve,
    name: "ECDSA",
    usages: SIGNING,
    sign: signOnCurve,
    verify: (parameters, { object: key, traits }, data, signature) =>
      signature.length === 2 * curveNamed(traits.namedCurve).size &&
      verify(parameters.hash(), data, { key, dsaEncoding: "ieee-p1363" }, signature),
  },
  { ...onNistCurve, name: "ECDH", usages: AGREEING, deriveBits: agree },
  {
    ...on25519("Ed25519", "302e020100300506032b657004220420"),
    usages: SIGNING,
    jwkName: () => "Ed25519",
    sign: (_, { object }, data) => sign(null, data, object),
    verify: (_, { object }, data, signature) => verify(null, data, object, signature),
  },
  { ...on25519("X25519", "302e020100300506032b656e04220420"), usages: AGREEING, deriveBits: agree },
];
