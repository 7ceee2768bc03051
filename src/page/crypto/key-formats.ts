import type { JsonWebKey } from "node:crypto";
import * as idl from "../idl/types.ts";
import { DomError } from "../scope.ts";
import type { Algorithm, Parameters } from "./algorithm.ts";
import { rawPublicKey } from "./curves.ts";
import {
  dataError,
  type Format,
  type Key,
  type KeyData,
  type Material,
  USAGES,
  type Usage,
  unsupportedFormat,
} from "./keys.ts";

const textMembers = "alg crv d dp dq e k kty n p q qi use x y"
  .split(" ")
  .map((name) => [name, idl.DOMString]);

export const jsonWebKey: idl.Converter<JsonWebKey> = idl.dictionary("JsonWebKey", {
  ...Object.fromEntries(textMembers),
  ext: idl.boolean,
  key_ops: idl.sequence(idl.DOMString),
});

export function checkUsages(wanted: readonly Usage[], allowed: readonly Usage[]): void {
  if (wanted.some((usage) => !allowed.includes(usage)))
    throw new DomError("SyntaxError", "Cannot create a key using the specified key usages.");
}

/** A key that has those of the usages which its type can have. */
export function createKey(
  algorithm: Algorithm,
  material: Material,
  extractable: boolean,
  wanted: readonly Usage[],
): Key {
  const { type } = material.object;
  const usages = USAGES.filter((usage) => wanted.includes(usage) && algorithm.usages[type]?.includes(usage));
  if (usages.length === 0 && type !== "public")
    throw new DomError("SyntaxError", "Usages cannot be empty when creating a key.");
  return { ...material, name: algorithm.name, extractable, usages };
}

function checkJwk(
  { alg, ext, key_ops: operations, use }: JsonWebKey,
  key: Key,
  expectedName: string | undefined,
): void {
  const inconsistent = (member: string) =>
    dataError(`The JWK "${member}" member was inconsistent with that specified by the Web Crypto call`);
  if (ext === false && key.extractable) throw inconsistent("ext");
  if (Array.isArray(operations) && key.usages.some((usage) => !operations.includes(usage)))
    throw inconsistent("key_ops");
  if (use !== undefined && key.usages.some((usage) => /sign|verify/.test(usage) !== (use === "sig")))
    throw inconsistent("use");
  const names = [undefined, expectedName, key.name === "Ed25519" ? "EdDSA" : undefined];
  if (expectedName !== undefined && !names.includes(alg as string)) throw inconsistent("alg");
}

export function importKey(
  algorithm: Algorithm,
  parameters: Parameters,
  data: KeyData,
  { extractable, usages }: Pick<Key, "extractable" | "usages">,
): Key {
  const material = algorithm.importKey(parameters, data);
  checkUsages(usages, algorithm.usages[material.object.type] ?? []);
  if (extractable && algorithm.formats.length === 0)
    throw new DomError("SyntaxError", "KDF keys must set extractable=false");
  const key = createKey(algorithm, material, extractable, usages);
  if (data.format === "jwk") checkJwk(data.jwk, key, algorithm.jwkName?.(key.traits));
  return key;
}

/** A JSON Web Key has its members in the order of their names, as a browser gives them. */
export function exportKey(algorithm: Algorithm, key: Key, format: Format): Uint8Array | JsonWebKey {
  const { object, extractable, usages, traits } = key;
  if (!extractable) throw new DomError("InvalidAccessError", "key is not extractable");
  if (!algorithm.formats.includes(format)) throw unsupportedFormat("export");
  if (format === "jwk") {
    const members = {
      ...object.export({ format }),
      alg: algorithm.jwkName?.(traits),
      ext: true,
      key_ops: [...usages],
    };
    const given = Object.entries(members).filter(([, value]) => value !== undefined);
    return Object.fromEntries(given.sort(([a], [b]) => (a < b ? -1 : 1)));
  }
  if (object.type === "secret") return object.export();
  if ((object.type === "private") !== (format === "pkcs8"))
    throw new DomError("InvalidAccessError", "The key is not of the expected type");
  return format === "raw" ? rawPublicKey(object) : object.export({ format: "der", type: format });
}
