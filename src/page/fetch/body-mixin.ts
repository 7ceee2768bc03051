import { concatBytes, toUint8Array, utf8Decode } from "../../infra/bytes.ts";
import { Blob } from "../api/blob.ts";
import { createTextStream, type Stream } from "../api/streams.ts";
import { causeOf, withCause } from "../describe.ts";
import { PlatformObject } from "../idl/interface.ts";
import { forPage } from "../idl/members.ts";
import type { Scope } from "../scope.ts";
import { networkErrors, type PageBody } from "./body.ts";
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

function failedToFetch(): TypeError {
  return new TypeError("Failed to fetch");
}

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
    return this.#consume((bytes) => {
      try {
        return new FormData(this.scope, decodeForm(this.scope, bytes, this.#mimeType));
      } catch (error) {
        if (!(error instanceof TypeError)) throw error;
        this.scope.explain(error);
        throw failedToFetch();
      }
    });
  }

  json(): Promise<unknown> {
    return this.#consume((bytes) => {
      if (this.content === null && !this.isFromServer)
        throw new this.scope.intrinsics.SyntaxError("Unexpected end of input");
      return this.scope.parseJson(utf8Decode(bytes));
    });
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

  requireUsable(message = this.bodyUsed ? "body stream already read" : "body stream is locked"): void {
    if (this.content?.isUnusable) throw new TypeError(message);
  }

  /** Whether it is a server's response that the page may read. */
  protected get isFromServer(): boolean {
    return false;
  }

  get #mimeType(): string {
    return this.scope.ua.extractMimeType(this.headers.guarded.list)?.serialized ?? "";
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
    // A reader of the same stream gets other words.
    const fail = (reason: unknown) =>
      reject(
        networkErrors.has(reason as object)
          ? withCause(this.scope.toPageError(failedToFetch()), causeOf(reason))
          : reason,
      );
    if (this.content === null) end();
    else this.content.read({ chunk: (bytes) => chunks.push(bytes), end, fail });
    return promise;
  }
}
