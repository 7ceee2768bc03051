import { toUint8Array } from "../../infra/bytes.ts";
import { parseMimeType } from "../../infra/mime.ts";
import { defineInterface, instanceOf, PlatformObject, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import { DomError } from "../scope.ts";
import { Blob } from "./blob.ts";
import { decodeText } from "./encoding.ts";

const [EMPTY, LOADING, DONE] = [0, 1, 2];

/** https://w3c.github.io/FileAPI/#APIASynch */
export class FileReader extends PlatformObject {
  readyState: number = EMPTY;
  result: unknown = null;
  readonly error = null;
  #current: object | null = null;

  readAsArrayBuffer(blob: Blob): void {
    this.#read(blob, (bytes) => this.scope.createBytes(bytes).buffer);
  }

  readAsBinaryString(blob: Blob): void {
    this.#read(blob, (bytes) => Buffer.from(bytes).toString("latin1"));
  }

  readAsText(blob: Blob, encoding?: string): void {
    this.#read(blob, (bytes) => decodeText(bytes, encoding, parseMimeType(blob.type)?.charset));
  }

  readAsDataURL(blob: Blob): void {
    this.#read(
      blob,
      (bytes) =>
        `data:${blob.type || "application/octet-stream"};base64,${Buffer.from(bytes).toString("base64")}`,
    );
  }

  abort(): void {
    this.result = null;
    if (this.readyState === LOADING) this.#finish("abort", 0);
  }

  #read(blob: Blob, result: (bytes: Uint8Array) => unknown): void {
    if (this.readyState === LOADING)
      throw new DomError("InvalidStateError", "The object is already busy reading Blobs.");
    const read = {};
    [this.readyState, this.result, this.#current] = [LOADING, null, read];
    const queue = (steps: () => void) =>
      this.scope.queueTask(() => this.#current === read && steps(), "file-reading");
    queue(() => this.#progress("loadstart", 0, blob.size));
    if (blob.size > 0) queue(() => this.#progress("progress", blob.size, blob.size));
    queue(() => {
      this.result = result(toUint8Array(blob.content));
      this.#finish("load", blob.size);
    });
  }

  #finish(type: string, size: number): void {
    [this.readyState, this.#current] = [DONE, null];
    this.#progress(type, size, size);
    if (this.readyState !== LOADING) this.#progress("loadend", size, size);
  }

  #progress(type: string, loaded: number, total: number): void {
    this.fire(type, { as: "ProgressEvent", loaded, total, lengthComputable: total > 0 });
  }
}

const blob = instanceOf(Blob);

defineInterface(FileReader, {
  name: "FileReader",
  inherits: "EventTarget",
  construct: signature([], (scope) => new FileReader(scope)),
  constants: { EMPTY, LOADING, DONE },
  attributes: ["readyState", "result", "error"],
  operations: {
    readAsArrayBuffer: [blob],
    readAsBinaryString: [blob],
    readAsText: [blob, idl.optional(idl.DOMString)],
    readAsDataURL: [blob],
    abort: [],
  },
  handlers: ["loadstart", "progress", "load", "abort", "error", "loadend"],
});
