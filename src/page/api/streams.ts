import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { TextDecoder, types } from "node:util";
import type vm from "node:vm";
import type * as Library from "web-streams-polyfill";
import { defineValue, forPage } from "../idl/members.ts";
import { domInterface } from "../jsdom/interfaces.ts";
import { defineLazily } from "../realm/lazy.ts";
import { type AnyFunction, compileValue } from "../realm/realm.ts";
import type { Scope } from "../scope.ts";
import { rewordingTypeError } from "./stream-errors.ts";

export type Stream = Library.ReadableStream<unknown>;

/** Where the bytes of a stream go. After `end` or `fail`, nothing more is called. */
export interface Sink {
  chunk(bytes: Uint8Array): void;
  end(): void;
  fail(reason: unknown): void;
}

const INTERFACES = `ByteLengthQueuingStrategy CountQueuingStrategy ReadableByteStreamController ReadableStream
  ReadableStreamBYOBReader ReadableStreamBYOBRequest ReadableStreamDefaultController ReadableStreamDefaultReader
  TransformStream TransformStreamDefaultController WritableStream WritableStreamDefaultController
  WritableStreamDefaultWriter`.split(/\s+/);
const INTRINSICS = ["Promise", "Symbol", "RangeError", "Uint8Array", "ArrayBuffer", "DataView"] as const;

let library: vm.Script | undefined;

function compileLibrary(): vm.Script {
  const source = readFileSync(createRequire(import.meta.url).resolve("web-streams-polyfill"), "utf8");
  const parameters = [
    "exports",
    "module",
    "globalThis",
    "AbortController",
    "structuredClone",
    "queueMicrotask",
    "TypeError",
    ...INTRINSICS,
  ];
  return compileValue(`function (${parameters.join()}) {${source}\n}`, "uasim:streams");
}

/** Detaches a buffer, and returns its contents in one of the realm's. */
function transferBuffer(scope: Scope, buffer: ArrayBuffer): ArrayBuffer {
  return scope.createBytes(new Uint8Array(structuredClone(buffer, { transfer: [buffer] })))
    .buffer as ArrayBuffer;
}

/** The Streams Standard, evaluated in the page's realm when it is first needed. */
export function streamsOf(scope: Scope): typeof Library {
  return scope.once(streamsOf, () => {
    library ??= compileLibrary();
    const exports = {};
    const global = { DOMException: domInterface(scope, "DOMException") };
    const transfer = (buffer: ArrayBuffer) => transferBuffer(scope, buffer);
    const intrinsics = INTRINSICS.map((name) => scope.intrinsics[name]);
    (scope.instantiate(library) as AnyFunction)(
      exports,
      {},
      global,
      domInterface(scope, "AbortController"),
      transfer,
      undefined,
      rewordingTypeError(scope),
      ...intrinsics,
    );
    scope.once(isStream, () => nativeMethods(exports as typeof Library));
    return exports as typeof Library;
  });
}

function nativeMethods({ ReadableStream, ReadableStreamDefaultReader }: typeof Library) {
  const method = (prototype: object, name: string) => {
    const { value, get } = Object.getOwnPropertyDescriptor(prototype, name) as {
      value?: AnyFunction;
      get?: AnyFunction;
    };
    return (self: unknown, ...args: unknown[]) => Reflect.apply(value ?? (get as AnyFunction), self, args);
  };
  return {
    cancel: method(ReadableStream.prototype, "cancel"),
    tee: method(ReadableStream.prototype, "tee"),
    read: method(ReadableStreamDefaultReader.prototype, "read"),
    cancelReader: method(ReadableStreamDefaultReader.prototype, "cancel"),
  };
}

function methodsOf(scope: Scope): ReturnType<typeof nativeMethods> {
  return scope.once(isStream, () => nativeMethods(streamsOf(scope)));
}

export function exposeStreams(scope: Scope): void {
  for (const name of INTERFACES) defineLazily(scope.global, name, () => Reflect.get(streamsOf(scope), name));
}

// The library has no public way to ask these things, and its own brand check is this one.
export function isStream(value: unknown): value is Stream {
  return typeof value === "object" && value !== null && Object.hasOwn(value, "_readableStreamController");
}

export function isByteStream(stream: Stream): boolean {
  return Object.hasOwn(Reflect.get(stream, "_readableStreamController"), "_controlledReadableByteStream");
}

export function isDisturbed(stream: Stream): boolean {
  return Reflect.get(stream, "_disturbed");
}

export function isLocked(stream: Stream): boolean {
  return Reflect.get(stream, "_reader") !== undefined;
}

export function cancelStream(scope: Scope, stream: Stream, reason: unknown): void {
  scope.react(methodsOf(scope).cancel(stream, reason), undefined, () => {});
}

export function teeStream(scope: Scope, stream: Stream): [Stream, Stream] {
  return methodsOf(scope).tee(stream) as [Stream, Stream];
}

/** A reader that a page's changes to the prototypes do not reach. */
export class Reader {
  readonly #scope: Scope;
  readonly #reader: object;

  constructor(scope: Scope, stream: Stream) {
    this.#scope = scope;
    this.#reader = new (streamsOf(scope).ReadableStreamDefaultReader)(stream);
  }

  read(onChunk: (chunk: unknown) => void, onEnd: () => void, onError: (reason: unknown) => void): void {
    const onResult = ({ done, value }: { done: boolean; value: unknown }) =>
      done ? onEnd() : onChunk(value);
    this.#scope.react(
      this.#withoutThen(() => methodsOf(this.#scope).read(this.#reader)),
      onResult,
      onError,
    );
  }

  cancel(reason: unknown): void {
    this.#scope.react(methodsOf(this.#scope).cancelReader(this.#reader, reason), undefined, () => {});
  }

  /** The specs read without promises, so a page's `Object.prototype.then` must not see the result. */
  #withoutThen(read: () => unknown): unknown {
    const { prototype } = this.#scope.intrinsics.Object;
    const then = Object.getOwnPropertyDescriptor(prototype, "then");
    if (then === undefined || !Reflect.deleteProperty(prototype, "then")) return read();
    const result = read();
    defineValue(prototype, "then", then.value, then.enumerable);
    return result;
  }
}

/** A readable byte stream, and the sink that fills it. */
export function createByteStream(
  scope: Scope,
  onCancel?: (reason: unknown) => void,
): { stream: Stream; sink: Sink } {
  let controller!: Library.ReadableByteStreamController;
  let open = true;
  const stream = new (streamsOf(scope).ReadableStream)({
    __proto__: null,
    type: "bytes",
    start(given: Library.ReadableByteStreamController) {
      controller = given;
    },
    cancel(reason: unknown) {
      open = false;
      onCancel?.(reason);
    },
  } as Library.UnderlyingByteSource);
  const sink: Sink = {
    chunk(bytes) {
      if (open && bytes.length > 0) controller.enqueue(scope.createBytes(bytes) as Uint8Array<ArrayBuffer>);
    },
    end() {
      try {
        if (open) controller.close();
        if (open) controller.byobRequest?.respond(0);
      } catch {
        // A reader's view was left with part of an element, and the stream is now errored.
      }
      open = false;
    },
    fail(reason) {
      open = false;
      controller.error(reason);
    },
  };
  return { stream, sink };
}

/** A stream of strings, and the sink that fills it from UTF-8. */
export function createTextStream(
  scope: Scope,
  onCancel: (reason: unknown) => void,
): { stream: Stream; sink: Sink } {
  const decoder = new TextDecoder();
  let controller: Library.ReadableStreamDefaultController<unknown> | null = null;
  const stream = new (streamsOf(scope).ReadableStream)<unknown>({
    start: (given) => void (controller = given),
    cancel(reason) {
      controller = null;
      onCancel(reason);
    },
  });
  const enqueue = (text: string) => text !== "" && controller?.enqueue(text);
  const sink: Sink = {
    chunk: (bytes) => void enqueue(decoder.decode(bytes, { stream: true })),
    end() {
      enqueue(decoder.decode());
      controller?.close();
    },
    fail: (reason) => controller?.error(reason),
  };
  return { stream, sink };
}

/** Reads a stream to its end, and refuses chunks that are not bytes. */
export function drainStream(scope: Scope, stream: Stream, sink: Sink): Reader {
  const reader = new Reader(scope, stream);
  const onChunk = (chunk: unknown) => {
    if (!types.isUint8Array(chunk)) {
      scope.explain(new TypeError("A body's chunk is not a Uint8Array."));
      return sink.fail(new scope.intrinsics.TypeError("Failed to fetch"));
    }
    sink.chunk(new Uint8Array(chunk));
    next();
  };
  const next = () =>
    reader.read(
      onChunk,
      () => sink.end(),
      (reason) => sink.fail(reason),
    );
  next();
  return reader;
}

/** A stream of what `convert` makes of another's chunks. */
export function mapStream(scope: Scope, stream: Stream, convert: (chunk: unknown) => unknown): Stream {
  const reader = new Reader(scope, stream);
  const pull = (controller: Library.ReadableStreamDefaultController<unknown>) => {
    const { promise, resolve, reject } = scope.defer();
    const settle = (steps: () => void) => {
      try {
        resolve(steps());
      } catch (error) {
        reject(scope.toPageError(error));
      }
    };
    reader.read(
      (chunk) => settle(() => controller.enqueue(convert(chunk))),
      () => settle(() => controller.close()),
      reject,
    );
    return promise as Promise<void>;
  };
  return new (streamsOf(scope).ReadableStream)(
    { pull, cancel: (reason) => reader.cancel(reason) },
    { highWaterMark: 0 },
  );
}

/** A transform stream that passes on what `convert` gives, if that is not empty. It is given null at the end. */
export function convertingStream(
  scope: Scope,
  convert: (chunk: { value: unknown } | null) => string | Uint8Array,
): { readable: object; writable: object } {
  const pass = (chunk: { value: unknown } | null, controller: { enqueue(output: unknown): void }) => {
    const output = forPage(scope, () => convert(chunk)) as { length: number };
    if (output.length > 0) controller.enqueue(output);
  };
  return new (streamsOf(scope).TransformStream)({
    transform: (value, controller) => pass({ value }, controller),
    flush: (controller) => pass(null, controller),
  });
}
