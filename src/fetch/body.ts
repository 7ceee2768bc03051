import type { ReasonCode } from "../agent/reasons.ts";
import { type Bytes, concatBytes, utf8Encode } from "../infra/bytes.ts";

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

/** https://fetch.spec.whatwg.org/#concept-body */
export interface Body {
  readonly stream: ByteStream;
  /** Null for a body that came from a stream, and so cannot be sent twice. */
  readonly source: Bytes | null;
  readonly length: number | null;
  /** Whether the page gave it as a string. */
  readonly isText?: boolean;
}

/** https://fetch.spec.whatwg.org/#body-with-type */
export interface BodyWithType {
  readonly body: Body;
  readonly type: string | null;
}

export function bodyFromBytes(bytes: Bytes): Body {
  const stream = new ByteStream();
  stream.enqueue(bytes);
  stream.close();
  return { stream, source: bytes, length: bytes.length };
}

export function bodyFromStream(stream: ByteStream): Body {
  return { stream, source: null, length: null };
}

/** The body that a page's string gives. */
export function textBody(text: string | Bytes): BodyWithType {
  const bytes = typeof text === "string" ? utf8Encode(text) : text;
  return { body: { ...bodyFromBytes(bytes), isText: true }, type: "text/plain;charset=UTF-8" };
}
