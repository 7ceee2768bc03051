import type { WireRequest } from "../agent/network.ts";
import { type Bytes, isStored, noBytes } from "../infra/bytes.ts";
import { limits } from "../scenario/limits.ts";

function undo(bytes: Uint8Array, coding: string): Uint8Array {
  const zlib = process.getBuiltinModule("node:zlib");
  const options = { maxOutputLength: limits.bodyBytes };
  if (coding === "br") return zlib.brotliDecompressSync(bytes, options);
  return /^((x-)?gzip|deflate)$/.test(coding) ? zlib.unzipSync(bytes, options) : bytes;
}

/** A beacon cannot have a `Content-Encoding`, so libraries that compress one leave the server to see that it is gzip. */
function codingsOf({ headers }: Pick<WireRequest, "headers">, bytes: Uint8Array): readonly string[] {
  const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b && bytes[2] === 8;
  return headers.members("content-encoding") ?? (isGzip ? ["gzip"] : []);
}

/** A request's body with its compression undone. One that does not decompress is left as it was sent. */
export function decodedBody(request: Pick<WireRequest, "headers" | "body">): Bytes {
  const body = request.body ?? noBytes;
  if (!isStored(body)) return body;
  try {
    return codingsOf(request, body).reduceRight((bytes, coding) => undo(bytes, coding.toLowerCase()), body);
  } catch {
    return body;
  }
}
