import { Buffer } from "node:buffer";
import { createPrivateKey, createPublicKey, type KeyObject } from "node:crypto";
import { dataError, failingAs, type KeyData, unsupportedFormat } from "./keys.ts";

/** `type` is Node's name for the kind of key that the data must hold. */
export function parseAsymmetricKey(data: KeyData, type: string): KeyObject {
  if (data.format === "raw") throw unsupportedFormat("import");
  const object = failingAs(dataError, () => {
    if (data.format === "jwk")
      return (data.jwk.d === undefined ? createPublicKey : createPrivateKey)({
        key: data.jwk,
        format: "jwk",
      });
    const input = { key: Buffer.from(data.bytes), format: "der" } as const;
    return data.format === "spki"
      ? createPublicKey({ ...input, type: "spki" })
      : createPrivateKey({ ...input, type: "pkcs8" });
  });
  if (object.asymmetricKeyType !== type) throw dataError();
  return object;
}
