import { concatBytes, toUint8Array, utf8Decode } from "../../infra/bytes.ts";
import { extractMimeType } from "../../infra/mime.ts";
import { Blob } from "../api/blob.ts";
import { createTextStream, type Stream } from "../api/streams.ts";
import { PlatformObject } from "../idl/interface.ts";
import { forPage } from "../idl/members.ts";
import type { Scope } from "../scope.ts";
import type { PageBody } from "./body.ts";
import { FormData } from "./form-data.ts";
import { decodeForm } from "./form-encoding.ts";
import type { Headers } from "./headers.ts";

export const bodyMethods: Record<"arrayBuffer" | "blob" | "bytes" | "formData" | "json" | "text", []> = {
  arrayBuffer: [],
  blob: [],
  bytes: [],
  formData: [],
  json: [],
  text: [],
};

/** https://fetch.spec.whatwg.org/#body-mixin */
export abstract class BodyOwner extends PlatformObject {
  readonly content: PageBody | null;
  readonly headers: Headers;

  constructor(scope: Scope, headers: Headers, content: PageBody | null) {
    super(scope);
    this.headers = headers;
    this.content = content;
  }

  get body(): Stream | null {
    return this.content?.stream ?? null;
  }

  get bodyUsed(): boolean {
    return this.content?.isUsed ?? false;
  }

  arrayBuffer(): Promise<unknown> {
    return this.#consume((bytes) => this.scope.createBytes(bytes).buffer);
  }

  blob(): Promise<unknown> {
    return this.#consume((bytes) => new Blob(this.scope, bytes, this.#mimeType));
  }

  bytes(): Promise<unknown> {
    return this.#consume((bytes) => bytes);
  }

  formData(): Promise<unknown> {
    return this.#consume((bytes) => new FormData(this.scope, decodeForm(this.scope, bytes, this.#mimeType)));
  }

  json(): Promise<unknown> {
    return this.#consume((bytes) => this.scope.parseJson(utf8Decode(bytes)));
  }

  text(): Promise<unknown> {
    return this.#consume(utf8Decode);
  }

  textStream(): Stream {
    this.requireUsable();
    const { content } = this;
    const { stream, sink } = createTextStream(this.scope, (reason) => content?.stopReading(reason));
    if (content === null) sink.end();
    else content.read(sink);
    return stream;
  }

  requireUsable(): void {
    if (this.content?.isUnusable) throw new TypeError("The body has already been used, or is locked.");
  }

  get #mimeType(): string {
    return extractMimeType(this.headers.guarded.list)?.serialized ?? "";
  }

  #consume(convert: (bytes: Uint8Array) => unknown): Promise<unknown> {
    this.requireUsable();
    const { promise, resolve, reject } = this.scope.defer();
    const chunks: Uint8Array[] = [];
    const end = () => {
      try {
        resolve(forPage(this.scope, () => convert(toUint8Array(concatBytes(chunks)))));
      } catch (error) {
        reject(error);
      }
    };
    if (this.content === null) end();
    else this.content.read({ chunk: (bytes) => chunks.push(bytes), end, fail: reject });
    return promise;
  }
}
