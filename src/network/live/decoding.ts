import { pipeline, type Transform } from "node:stream";
import zlib from "node:zlib";

type Chunks = AsyncIterable<Uint8Array>;

const { BROTLI_OPERATION_FLUSH, Z_SYNC_FLUSH } = zlib.constants;
const MOST_CODINGS = 5;

/** Browsers take a compressed stream that stops short, as long as the HTTP message is whole. */
const lenient = { finishFlush: Z_SYNC_FLUSH };

const decoders = new Map<string, (firstByte: number) => Transform>([
  ["gzip", () => zlib.createGunzip(lenient)],
  ["x-gzip", () => zlib.createGunzip(lenient)],
  // Some servers leave out the zlib wrapper, whose first byte names compression method 8.
  [
    "deflate",
    (first) => ((first & 0x0f) === 8 ? zlib.createInflate(lenient) : zlib.createInflateRaw(lenient)),
  ],
  ["br", () => zlib.createBrotliDecompress({ finishFlush: BROTLI_OPERATION_FLUSH })],
]);

export const acceptEncoding = "gzip, deflate, br";

export class DecodingError extends Error {}

async function* undo(coding: string, source: Chunks): Chunks {
  const chunks = source[Symbol.asyncIterator]();
  const first = await chunks.next();
  if (first.done) return;
  let isSourceBroken = false;
  async function* whole(): Chunks {
    yield first.value;
    const rest = () => chunks.next().catch((error) => ((isSourceBroken = true), Promise.reject(error)));
    for (let next = await rest(); !next.done; next = await rest()) yield next.value;
  }
  try {
    yield* pipeline(whole, decoders.get(coding)?.(first.value[0] ?? 0) as Transform, () => {});
  } catch (error) {
    throw isSourceBroken ? error : new DecodingError(`it is not valid ${coding}`);
  }
}

/** Undoes a `Content-Encoding`, or none of it if any coding is unknown. https://fetch.spec.whatwg.org/#handle-content-codings */
export function decodeContent(body: Chunks, contentEncoding: readonly string[]): Chunks {
  const codings = contentEncoding.map((name) => name.toLowerCase()).filter((name) => name !== "identity");
  if (!codings.every((name) => decoders.has(name))) return body;
  if (codings.length > MOST_CODINGS) throw new DecodingError(`it has more than ${MOST_CODINGS} codings`);
  return codings.reduceRight((chunks, coding) => undo(coding, chunks), body);
}
