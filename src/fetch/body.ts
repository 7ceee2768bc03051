import type { ReasonCode } from "../agent/reasons.ts";
import { type Bytes, concatBytes } from "../infra/bytes.ts";

export interface StreamFailure {
  readonly reason: ReasonCode;
  /** When `reason` is "aborted", the value that the fetch was aborted with. */
  readonly abortReason?: unknown;
}

export interface StreamObserver {
  chunk?(bytes: Bytes): void;
  end?(): void;
  fail?(failure: StreamFailure): void;
}

/** Bytes as they arrive. It keeps them, so any number of observers see all of them, whenever they start. */
export class ByteStream {
  state: "readable" | "closed" | "errored" = "readable";
  /** Set by the producer: the consumer wants no more. */
  onCancel: ((abortReason: unknown) => void) | null = null;
  /** Set by the producer: another observer is about to start. */
  onObserve: (() => void) | null = null;
  readonly #chunks: Bytes[] = [];
  #observers: StreamObserver[] = [];
  #failure: StreamFailure | null = null;

  /** What has arrived so far. */
  get bytes(): Bytes {
    return concatBytes(this.#chunks);
  }

  /** The observer is called at once with what has already happened. */
  observe(observer: StreamObserver): void {
    this.onObserve?.();
    if (observer.chunk) for (const chunk of this.#chunks) observer.chunk(chunk);
    if (this.#failure !== null) observer.fail?.(this.#failure);
    else if (this.state === "closed") observer.end?.();
    else this.#observers.push(observer);
  }

  enqueue(chunk: Bytes): void {
    if (this.state !== "readable" || chunk.length === 0) return;
    this.#chunks.push(chunk);
    for (const observer of this.#observers) observer.chunk?.(chunk);
  }

  close(): void {
    for (const observer of this.#finish("closed")) observer.end?.();
  }

  fail(failure: StreamFailure): void {
    if (this.state === "readable") this.#failure = failure;
    for (const observer of this.#finish("errored")) observer.fail?.(failure);
  }

  cancel(abortReason?: unknown): void {
    if (this.state === "readable") this.onCancel?.(abortReason);
  }

  #finish(state: "closed" | "errored"): StreamObserver[] {
    const observers = this.#observers;
    if (this.state === "readable") this.state = state;
    this.#observers = [];
    return observers;
  }
}

/** A `ReadableStream` in a script's realm. */
export interface ScriptStream {
  readonly isDisturbed: boolean;
  readonly isLocked: boolean;
  tee(): readonly [ScriptStream, ScriptStream];
  /** Uses it up. It gives no stream back if the body's own `stream` has all its bytes. */
  createProxy(): ScriptStream | undefined;
  readAll(successSteps: (bytes: Bytes) => void, errorSteps: (error: unknown) => void): void;
  pipeTo(target: ByteStream): void;
  /** Gives a script's stream of strings. */
  pipeThroughUtf8Decoder(): unknown;
  cancel(reason: unknown): void;
  error(reason: unknown): void;
}

export interface BlobBodyInit {
  readonly kind: "Blob";
  readonly bytes: Bytes;
  readonly type: string;
}

export interface BytesBodyInit {
  readonly kind: "byte sequence" | "BufferSource";
  readonly bytes: Bytes;
}

export interface FormBodyInit {
  readonly kind: "FormData";
  encodeMultipart(): { bytes: Bytes; boundary: string };
}

export interface ParamsBodyInit {
  readonly kind: "URLSearchParams";
  readonly serialized: string;
}

export interface TextBodyInit {
  readonly kind: "string";
  /** A scenario gives its text as bytes, which are UTF-8. */
  readonly text: string | Bytes;
}

export interface StreamBodyInit {
  readonly kind: "ReadableStream";
  readonly stream: ScriptStream;
}

/** What a body is extracted from. https://fetch.spec.whatwg.org/#bodyinit-unions */
export type BodyInit =
  BlobBodyInit | BytesBodyInit | FormBodyInit | ParamsBodyInit | TextBodyInit | StreamBodyInit;

/** https://fetch.spec.whatwg.org/#concept-body */
export interface Body {
  readonly stream: ByteStream;
  /** Null for a body that came from a stream, and so cannot be sent twice. */
  readonly source: Bytes | null;
  readonly length: number | null;
  /** The stream that scripts see, while a `Request` or a `Response` object holds the body. */
  readable?: ScriptStream | undefined;
  /** Whether the page gave it as a string. */
  isText?: boolean;
}

/** https://fetch.spec.whatwg.org/#body-with-type */
export interface BodyWithType {
  readonly body: Body;
  readonly type: string | null;
}

/** https://fetch.spec.whatwg.org/#byte-sequence-as-a-body */
export function bodyFromBytes(bytes: Bytes): Body {
  const stream = new ByteStream();
  stream.enqueue(bytes);
  stream.close();
  return { stream, source: bytes, length: bytes.length };
}

/** A script's stream feeds the body's own once the body is sent. */
export function bodyFromStream(stream: ByteStream | ScriptStream): Body {
  return stream instanceof ByteStream
    ? { stream, source: null, length: null }
    : { stream: new ByteStream(), source: null, length: null, readable: stream };
}
