import { createHash } from "node:crypto";
import { type Bytes, toUint8Array } from "../infra/bytes.ts";

export interface Digest {
  readonly algorithm: string;
  /** Base64, without padding. */
  readonly value: string;
}

/** Reads `sha256-…`, as integrity metadata and CSP's hash sources write it. */
export function parseDigest(text: string): Digest | null {
  const [, algorithm, value] = /^(sha256|sha384|sha512)-([\w+/-]+)=*(\?.*)?$/i.exec(text) ?? [];
  if (algorithm === undefined || value === undefined) return null;
  return { algorithm: algorithm.toLowerCase(), value: value.replaceAll("-", "+").replaceAll("_", "/") };
}

export function parseIntegrityMetadata(metadata: string): Digest[] {
  return metadata.split(/\s+/).flatMap((word) => parseDigest(word) ?? []);
}

/** Whether a response that was fetched under one piece of metadata will do under another. */
export function integrityAllowsReuse(given: string, wanted: string): boolean {
  if (wanted === given) return true;
  const digests = parseIntegrityMetadata(wanted);
  return digests.length === 0 || JSON.stringify(digests) === JSON.stringify(parseIntegrityMetadata(given));
}

export function hasDigest(bytes: Bytes, { algorithm, value }: Digest): boolean {
  return createHash(algorithm).update(toUint8Array(bytes)).digest("base64").replaceAll("=", "") === value;
}
