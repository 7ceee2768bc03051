import { WebException } from "../../agent/errors.ts";
import {
  type Body,
  ByteStream,
  bodyFromBytes,
  bodyFromStream,
  type StreamFailure,
} from "../../fetch/body.ts";
import { type Bytes, toUint8Array } from "../../infra/bytes.ts";
import * as streams from "../api/streams.ts";
import { serialize } from "../api/structured-clone.ts";
import { withCause } from "../describe.ts";
import type { Scope } from "../scope.ts";

/** What the streams of broken bodies have failed with. */
export const networkErrors = new WeakSet<object>();

/** One of the model's bodies, on its way to a page's body and that body's clones. */
class Feed {
  readonly body: Body;
  /** The bodies that have not canceled. */
  takers = 1;
  readonly #scope: Scope;
  readonly #sinks = new Set<streams.Sink>();
  #abort: { reason: unknown } | null = null;

  constructor(scope: Scope, body: Body) {
    this.#scope = scope;
    this.body = body;
  }

  get isAborted(): boolean {
    return this.#abort !== null;
  }

  pipeTo(sink: streams.Sink): void {
    if (this.#abort !== null) return sink.fail(this.#abort.reason);
    const scope = this.#scope;
    const deliver = (steps: () => void) => {
      const guarded = () => this.#abort === null && steps();
      // A removed frame has no tasks, but others may still hold its objects.
      if (scope.isGone) scope.enter(guarded);
      else scope.queueTask(guarded, "networking");
    };
    this.#sinks.add(sink);
    this.body.stream.observe({
      chunk: (bytes) => deliver(() => sink.chunk(toUint8Array(bytes))),
      end: () => deliver(() => sink.end()),
      fail: (failure) => deliver(() => sink.fail(this.#exceptionFor(failure))),
    });
  }

  #exceptionFor(failure: StreamFailure): unknown {
    const error = this.#scope.ua.fetchException(failure);
    if (!(error instanceof WebException) || error.name !== "TypeError") return this.#scope.toPageError(error);
    const made = new this.#scope.intrinsics.TypeError("network error");
    networkErrors.add(made);
    return withCause(made, error.unshown);
  }

  abort(reason: unknown): void {
    const { stream } = this.body;
    if (stream.state === "closed" && stream.bytes.length === 0) return;
    this.#abort = { reason };
    for (const sink of this.#sinks) sink.fail(reason);
  }
}

/** A request's or a response's body. It has a `ReadableStream` only once a page asks for one, since that is costly. */
export class PageBody {
  readonly #scope: Scope;
  readonly #feed: Feed | null;
  #stream: streams.Stream | null;
  #reader: streams.Reader | null = null;
  #usedWithoutStream = false;

  private constructor(scope: Scope, feed: Feed | null, stream: streams.Stream | null) {
    this.#scope = scope;
    this.#feed = feed;
    this.#stream = stream;
  }

  static fromModel(scope: Scope, body: Body): PageBody {
    return new PageBody(scope, new Feed(scope, body), null);
  }

  static fromBytes(scope: Scope, bytes: Bytes): PageBody {
    return PageBody.fromModel(scope, bodyFromBytes(bytes));
  }

  static fromStream(scope: Scope, stream: streams.Stream, ifUnusable?: string): PageBody {
    const body = new PageBody(scope, null, stream);
    if (body.isUnusable)
      throw new TypeError(
        ifUnusable ?? `The provided ReadableStream is ${body.isUsed ? "disturbed" : "locked"}`,
      );
    return body;
  }

  get stream(): streams.Stream {
    return (this.#stream ??= this.#createStream(this.#feed as Feed));
  }

  get isUsed(): boolean {
    return this.#usedWithoutStream || (this.#stream !== null && streams.isDisturbed(this.#stream));
  }

  get isUnusable(): boolean {
    return this.isUsed || (this.#stream !== null && streams.isLocked(this.#stream));
  }

  /** A body for the model. One that comes from a page's stream is empty until `upload` fills it. */
  toModel(): Body {
    return this.#feed?.body ?? bodyFromStream(new ByteStream());
  }

  /** Uses the body up for a request that is being sent with `body`. */
  upload(body: Body): void {
    if (this.#feed !== null) return this.#useUp();
    const target = body.stream;
    const reader = streams.drainStream(this.#scope, this.stream, {
      chunk: (bytes) => target.enqueue(bytes),
      end: () => target.close(),
      fail: () => target.fail({ reason: "upload-failed" }),
    });
    target.onCancel = (reason) => this.#scope.enter(() => reader.cancel(reason));
  }

  read(sink: streams.Sink): void {
    if (this.#stream !== null) this.#reader = streams.drainStream(this.#scope, this.#stream, sink);
    else {
      // In browsers, each read of an aborted body rejects with the reason, and none uses it up.
      this.#usedWithoutStream = !this.#feed?.isAborted;
      this.#feed?.pipeTo(sink);
    }
  }

  stopReading(reason: unknown): void {
    if (this.#reader !== null) this.#reader.cancel(reason);
    else if (this.#feed !== null && --this.#feed.takers === 0) this.#feed.body.stream.cancel(reason);
  }

  /** Moves the content to a new body, and leaves this one used. */
  take(scope: Scope): PageBody {
    if (this.#feed !== null) {
      this.#useUp();
      return PageBody.fromModel(scope, this.#feed.body);
    }
    const taken = new PageBody(
      scope,
      null,
      streams.mapStream(this.#scope, this.stream, (chunk) => chunk),
    );
    this.#usedWithoutStream = true;
    return taken;
  }

  /** https://fetch.spec.whatwg.org/#concept-body-clone */
  clone(): PageBody {
    const scope = this.#scope;
    if (this.#stream === null) {
      (this.#feed as Feed).takers++;
      return new PageBody(scope, this.#feed, null);
    }
    const [kept, given] = streams.teeStream(scope, this.#stream);
    this.#stream = kept;
    const copies = streams.isByteStream(given)
      ? given
      : streams.mapStream(scope, given, (chunk) => serialize(chunk)(scope).value);
    return new PageBody(scope, this.#feed, copies);
  }

  /** Errors a fetched body, and its clones. */
  abort(reason: unknown): void {
    this.#feed?.abort(reason);
  }

  cancel(reason: unknown): void {
    if (this.#stream === null) this.#usedWithoutStream = true;
    else streams.cancelStream(this.#scope, this.#stream, reason);
  }

  #useUp(): void {
    this.#usedWithoutStream = true;
    if (this.#stream !== null) new streams.Reader(this.#scope, this.#stream).cancel(undefined);
  }

  #createStream(feed: Feed): streams.Stream {
    const onCancel = (reason: unknown) =>
      !this.#usedWithoutStream && --feed.takers === 0 && feed.body.stream.cancel(reason);
    const { stream, sink } = streams.createByteStream(this.#scope, onCancel);
    if (this.#usedWithoutStream) new streams.Reader(this.#scope, stream).cancel(undefined);
    else feed.pipeTo(sink);
    return stream;
  }
}
