import { pipeline, type Transform } from "node:stream";
import zlib from "node:zlib";
import { quote } from "../../scenario/bad-input.ts";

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

/** Servers put these in the header by mistake, with a body that is not coded, and browsers pass over them. */
const NO_CODING = /^(|identity|none|binary|text|[78]bit|(aws-)?chunked|utf-?8|(us-)?ascii|iso-8859-\d+)$/;

export const acceptEncoding = "gzip, deflate, br";

export class DecodingError extends Error {}

async function* undo(coding: string, source: Chunks): Chunks {
  const chunks = source[Symbol.asyncIterator]();
  const first = await chunks.next();
  if (first.done) return;
  const decoder = decoders.get(coding);
  if (!decoder)
    throw new DecodingError(`uasim cannot decode ${quote(coding)}, and asked only for ${acceptEncoding}`);
  let isSourceBroken = false;
  async function* whole(): Chunks {
    yield first.value;
    const rest = () => chunks.next().catch((error) => ((isSourceBroken = true), Promise.reject(error)));
    for (let next = await rest(); !next.done; next = await rest()) yield next.value;
  }
  try {
    yield* pipeline(whole, decoder(first.value[0] ?? 0), () => {});
  } catch (error) {
    throw isSourceBroken ? error : new DecodingError(`it is not valid ${coding}`);
  }
}

/** Undoes a `Content-Encoding`. An unknown coding is an error, since a browser may know it. https://fetch.spec.whatwg.org/#handle-content-codings */
export function decodeContent(body: Chunks, contentEncoding: readonly string[]): Chunks {
  const codings = contentEncoding.map((name) => name.toLowerCase()).filter((name) => !NO_CODING.test(name));
  if (codings.length > MOST_CODINGS) throw new DecodingError(`it has more than ${MOST_CODINGS} codings`);
  return codings.reduceRight((chunks, coding) => undo(coding, chunks), body);
}
