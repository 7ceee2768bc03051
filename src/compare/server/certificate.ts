import { createHash, generateKeyPairSync, sign } from "node:crypto";

export interface Certificate {
  readonly key: string;
  readonly cert: string;
  /** The SHA-256 of its public key, in base64: what a browser is told to trust. */
  readonly fingerprint: string;
}

const tags = { integer: 2, bits: 3, oid: 6, text: 12, time: 24, sequence: 48, set: 49, version: 160 };

function der(tag: keyof typeof tags, ...parts: (Uint8Array | number[] | string)[]): Buffer {
  const content = Buffer.concat(parts.map((part) => Buffer.from(part as Uint8Array)));
  const { length } = content;
  const size = length < 128 ? [length] : length < 256 ? [0x81, length] : [0x82, length >> 8, length & 255];
  return Buffer.concat([Buffer.from([tags[tag], ...size]), content]);
}

/** A self-signed certificate with a new key, which never leaves memory. Node can read X.509 but not write it. */
export function createCertificate(): Certificate {
  const { privateKey, publicKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const keyInfo = publicKey.export({ type: "spki", format: "der" });
  const ecdsaWithSha256 = der("sequence", der("oid", [0x2a, 0x86, 0x48, 0xce, 0x3d, 4, 3, 2]));
  const commonName = der(
    "sequence",
    der("set", der("sequence", der("oid", [0x55, 4, 3]), der("text", "uasim"))),
  );
  const validity = der("sequence", der("time", "20200101000000Z"), der("time", "99991231235959Z"));
  const head = [der("version", der("integer", [2])), der("integer", [1]), ecdsaWithSha256];
  const body = der("sequence", ...head, commonName, validity, commonName, keyInfo);
  const signed = der("sequence", body, ecdsaWithSha256, der("bits", [0], sign("sha256", body, privateKey)));
  return {
    key: privateKey.export({ type: "pkcs8", format: "pem" }).toString(),
    cert: `-----BEGIN CERTIFICATE-----\n${signed.toString("base64").replace(/.{64}(?=.)/g, "$&\n")}\n-----END CERTIFICATE-----\n`,
    fingerprint: createHash("sha256").update(keyInfo).digest("base64"),
  };
}
