import { Buffer } from "node:buffer";
import zlib from "node:zlib";
import { defineInterface, PlatformObject, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import type { Scope } from "../scope.ts";
import { convertingStream } from "./streams.ts";

const FORMATS = {
  gzip: { compress: gzip, decompress: zlib.gunzipSync },
  deflate: { compress: zlib.deflateSync, decompress: zlib.inflateSync },
  "deflate-raw": { compress: zlib.deflateRawSync, decompress: zlib.inflateRawSync },
};

type Format = (typeof FORMATS)[keyof typeof FORMATS];

/** The header names the operating system, which must not be the machine's. */
function gzip(bytes: Uint8Array): Uint8Array {
  const [systemField, unix] = [9, 3];
  return zlib.gzipSync(bytes).fill(unix, systemField, systemField + 1);
}

function decompress({ decompress }: Format, bytes: Uint8Array): Uint8Array {
  let result: { buffer: Uint8Array; engine: zlib.Zlib };
  try {
    result = decompress(bytes, { info: true }) as never;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new TypeError(
      code === "Z_BUF_ERROR"
        ? "Compressed input was truncated."
        : `The compressed data was not valid: ${message}.`,
    );
  }
  if (result.engine.bytesWritten < bytes.length)
    throw new TypeError("Junk found after end of compressed data.");
  return result.buffer;
}

function format(value: unknown): Format {
  const name = idl.DOMString(value);
  if (!Object.hasOwn(FORMATS, name)) throw new TypeError(`Unsupported compression format: '${name}'`);
  return FORMATS[name as keyof typeof FORMATS];
}

/** Node's zlib streams run outside the simulated clock, so the output comes whole, at the end of the input. */
abstract class WholeTransform extends PlatformObject {
  readonly readable: object;
  readonly writable: object;

  constructor(scope: Scope, convert: (bytes: Uint8Array) => Uint8Array) {
    super(scope);
    const chunks: Uint8Array[] = [];
    const transform = convertingStream(scope, (chunk) => {
      if (chunk === null) return convert(Buffer.concat(chunks));
      chunks.push(new Uint8Array(idl.BufferSource(chunk.value)));
      return "";
    });
    [this.readable, this.writable] = [transform.readable, transform.writable];
  }
}

/** https://compression.spec.whatwg.org/#compression-stream */
export class CompressionStream extends WholeTransform {}

/** https://compression.spec.whatwg.org/#decompression-stream */
export class DecompressionStream extends WholeTransform {}

defineInterface(CompressionStream, {
  name: "CompressionStream",
  construct: signature([format], (scope, { compress }) => new CompressionStream(scope, compress)),
  attributes: ["readable", "writable"],
});

defineInterface(DecompressionStream, {
  name: "DecompressionStream",
  construct: signature(
    [format],
    (scope, given) => new DecompressionStream(scope, (bytes) => decompress(given, bytes)),
  ),
  attributes: ["readable", "writable"],
});
