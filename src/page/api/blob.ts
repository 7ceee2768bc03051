import {
  type Bytes,
  concatBytes,
  sliceBytes,
  toUint8Array,
  utf8Decode,
  utf8Encode,
} from "../../infra/bytes.ts";
import { defineInterface, innerOf, PlatformObject, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import type { Scope } from "../scope.ts";
import { createByteStream, type Stream } from "./streams.ts";

/** https://w3c.github.io/FileAPI/#blob-section */
export class Blob extends PlatformObject {
  readonly content: Bytes;
  readonly type: string;

  constructor(scope: Scope, content: Bytes, type = "") {
    super(scope);
    this.content = content;
    this.type = /^[ -~]*$/.test(type) ? type.toLowerCase() : "";
  }

  get size(): number {
    return this.content.length;
  }

  slice(start = 0, end: number = this.size, type = ""): Blob {
    const clamp = (index: number) =>
      index < 0 ? Math.max(this.size + index, 0) : Math.min(index, this.size);
    return new Blob(this.scope, sliceBytes(this.content, clamp(start), clamp(end)), type);
  }

  stream(): Stream {
    const { stream, sink } = createByteStream(this.scope);
    sink.chunk(toUint8Array(this.content));
    sink.end();
    return stream;
  }

  text(): Promise<unknown> {
    return this.#read(() => utf8Decode(this.content));
  }

  bytes(): Promise<unknown> {
    return this.#read(() => this.scope.createBytes(toUint8Array(this.content)));
  }

  arrayBuffer(): Promise<unknown> {
    return this.#read(() => this.scope.createBytes(toUint8Array(this.content)).buffer);
  }

  /** What makes its structured clone. */
  serialize(): (scope: Scope) => Blob {
    const { content, type } = this;
    return (scope) => new Blob(scope, content, type);
  }

  #read(result: () => unknown): Promise<unknown> {
    const { promise, resolve } = this.scope.defer();
    this.scope.queueTask(() => resolve(result()), "file-reading");
    return promise;
  }
}

/** https://w3c.github.io/FileAPI/#file-section */
export class File extends Blob {
  readonly name: string;
  readonly lastModified: number;
  readonly webkitRelativePath = "";

  constructor(scope: Scope, content: Bytes, name: string, type?: string, lastModified?: number) {
    super(scope, content, type);
    this.name = name;
    this.lastModified = lastModified ?? Math.floor(scope.ua.runtime.clock.unixTime);
  }

  override serialize(): (scope: Scope) => Blob {
    const { content, name, type, lastModified } = this;
    return (scope) => new File(scope, content, name, type, lastModified);
  }
}

type Part = Blob | Uint8Array | string;

const parts = idl.sequence(
  (value): Part =>
    innerOf(value, Blob) ?? (idl.isBufferSource(value) ? idl.BufferSource(value) : idl.USVString(value)),
);
const blobOptions = idl.dictionary("BlobPropertyBag", {
  endings: idl.enumeration("EndingType", "transparent", "native"),
  type: idl.DOMString,
});

function join(items: Part[], endings?: string): Bytes {
  const bytesOf = (part: Part) => {
    if (typeof part === "string")
      return utf8Encode(endings === "native" ? part.replace(/\r\n?/g, "\n") : part);
    return part instanceof Blob ? part.content : part.slice();
  };
  return concatBytes(items.map(bytesOf));
}

defineInterface(Blob, {
  name: "Blob",
  construct: signature(
    [idl.optional(parts, []), blobOptions],
    (scope, items, options) => new Blob(scope, join(items, options.endings), options.type),
  ),
  attributes: ["size", "type"],
  operations: {
    slice: [
      idl.optional(idl.clampedLongLong),
      idl.optional(idl.clampedLongLong),
      idl.optional(idl.DOMString),
    ],
    stream: [],
  },
  promises: { text: [], bytes: [], arrayBuffer: [] },
});

defineInterface(File, {
  name: "File",
  construct: signature(
    [parts, idl.USVString, idl.dictionary("FilePropertyBag", { lastModified: idl.longLong }, blobOptions)],
    (scope, items, name, options) =>
      new File(scope, join(items, options.endings), name, options.type, options.lastModified),
  ),
  attributes: ["name", "lastModified", "webkitRelativePath"],
});
