import { WebException } from "../../agent/errors.ts";
import type { Body, ByteStream, ScriptStream, StreamFailure } from "../../fetch/body.ts";
import { type Bytes, concatBytes, toUint8Array } from "../../infra/bytes.ts";
import * as streams from "../api/streams.ts";
import { serialize } from "../api/structured-clone.ts";
import { causeOf, withCause } from "../describe.ts";
import { Wrappable } from "../idl/members.ts";
import type { Scope } from "../scope.ts";

/** What the streams of broken bodies have failed with. */
const networkErrors = new WeakSet<object>();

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
    const made = new this.#scope.intrinsics.TypeError(
      this.#scope.exceptionMessage("TypeError", "network error"),
    );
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

/** A body's stream, as a page sees it. It has a `ReadableStream` only once the page asks for one, since that is costly. */
export class PageBody extends Wrappable implements ScriptStream {
  readonly #scope: Scope;
  readonly #feed: Feed | null;
  #stream: streams.Stream | null;
  #reader: streams.Reader | null = null;
  #usedWithoutStream = false;

  private constructor(scope: Scope, feed: Feed | null, stream: streams.Stream | null) {
    super();
    this.#scope = scope;
    this.#feed = feed;
    this.#stream = stream;
  }

  static fromModel(scope: Scope, body: Body): PageBody {
    return new PageBody(scope, new Feed(scope, body), null);
  }

  static fromStream(scope: Scope, stream: streams.Stream): PageBody {
    return new PageBody(scope, null, stream);
  }

  get wrapper(): streams.Stream {
    return (this.#stream ??= this.#createStream(this.#feed as Feed));
  }

  get isDisturbed(): boolean {
    return this.#usedWithoutStream || (this.#stream !== null && streams.isDisturbed(this.#stream));
  }

  get isLocked(): boolean {
    return this.#stream !== null && streams.isLocked(this.#stream);
  }

  pipeTo(target: ByteStream): void {
    const reader = streams.drainStream(this.#scope, this.wrapper, {
      chunk: (bytes) => target.enqueue(bytes),
      end: () => target.close(),
      fail: () => target.fail({ reason: "upload-failed" }),
    });
    target.onCancel = (reason) => this.#scope.enter(() => reader.cancel(reason));
  }

  readAll(successSteps: (bytes: Bytes) => void, errorSteps: (error: unknown) => void): void {
    const chunks: Uint8Array[] = [];
    // A reader of the same stream gets other words.
    const reword = (reason: unknown) =>
      withCause(this.#scope.toPageError(new TypeError("Failed to fetch")), causeOf(reason));
    this.#read({
      chunk: (bytes) => chunks.push(bytes),
      end: () => successSteps(concatBytes(chunks)),
      fail: (reason) => errorSteps(networkErrors.has(reason as object) ? reword(reason) : reason),
    });
  }

  pipeThroughUtf8Decoder(): streams.Stream {
    const { stream, sink } = streams.createTextStream(this.#scope, (reason) => this.#stopReading(reason));
    this.#read(sink);
    return stream;
  }

  createProxy(): PageBody | undefined {
    if (this.#feed !== null) {
      this.#useUp();
      return undefined;
    }
    const proxy = streams.mapStream(this.#scope, this.wrapper, (chunk) => chunk);
    this.#usedWithoutStream = true;
    return new PageBody(this.#scope, null, proxy);
  }

  tee(): [PageBody, PageBody] {
    const scope = this.#scope;
    if (this.#stream === null) {
      (this.#feed as Feed).takers++;
      return [this, new PageBody(scope, this.#feed, null)];
    }
    const [kept, given] = streams.teeStream(scope, this.#stream);
    const copies = streams.isByteStream(given)
      ? given
      : streams.mapStream(scope, given, (chunk) => serialize(chunk)(scope).value);
    this.#stream = kept;
    return [this, new PageBody(scope, this.#feed, copies)];
  }

  /** Errors a fetched body, and its clones. */
  error(reason: unknown): void {
    this.#scope.enter(() => this.#feed?.abort(reason));
  }

  cancel(reason: unknown): void {
    if (this.#stream === null) this.#usedWithoutStream = true;
    else streams.cancelStream(this.#scope, this.#stream, reason);
  }

  #read(sink: streams.Sink): void {
    if (this.#stream !== null) this.#reader = streams.drainStream(this.#scope, this.#stream, sink);
    else {
      // In browsers, each read of an aborted body rejects with the reason, and none uses it up.
      this.#usedWithoutStream = !this.#feed?.isAborted;
      this.#feed?.pipeTo(sink);
    }
  }

  #stopReading(reason: unknown): void {
    if (this.#reader !== null) this.#reader.cancel(reason);
    else if (this.#feed !== null && --this.#feed.takers === 0) this.#feed.body.stream.cancel(reason);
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
