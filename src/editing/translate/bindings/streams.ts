import {
  type Body,
  ByteStream,
  type Bytes,
  type Exchange,
  type StreamFailure,
  type StreamObserver,
  type TaskDestination,
} from "../../../model-entry.ts";
import { actor, transmitted, ua } from "./ambient.ts";

/** A body's stream serves any number of readers, so it is its own reader. */
export const streams = {
  "new readablestream": (): ByteStream => new ByteStream(),
  "readablestream/set up with byte reading support": (_stream: ByteStream): void => undefined,
  "readablestreamdefaultreader/read a chunk": (reader: ByteStream, readRequest: StreamObserver): void =>
    reader.observe(readRequest),
  "transmitted bytes": (): Bytes => transmitted,
  // The exchange holds the bytes that have come for the stream.
  "list/append": (bytes: Bytes, buffer: Exchange): void => buffer.data(bytes),
  "readablestream/readable": (stream: ByteStream): boolean => stream.state === "readable",
  "readablestream/closed": (stream: ByteStream): boolean => stream.state === "closed",
  "readablestream/errored": (stream: ByteStream): boolean => stream.state === "errored",
  "readablestream/close": (stream: ByteStream): void => stream.close(),
  "readablestream/enqueue": (bytes: Bytes, stream: ByteStream): void => stream.enqueue(bytes),
  "readablestream/get a reader": (stream: ByteStream): ByteStream => stream,
  "readablestreamdefaultreader/read all bytes": (
    reader: ByteStream,
    successSteps: (bytes: Bytes) => void,
    failureSteps: (failure: StreamFailure) => void,
  ): void => reader.observe({ end: () => successSteps(reader.bytes), fail: failureSteps }),
  "body/fully read": [
    (
      body: Body,
      processBody: (bytes: Bytes) => void,
      processBodyError: (failure: StreamFailure) => void,
      destination: TaskDestination | null,
    ): void => ua.fullyReadBody(body, { destination, actor, processBody, processBodyError }),
    (
      body: Body,
      processBody: (bytes: Bytes) => void,
      processBodyError: (failure: StreamFailure) => void,
    ): void => ua.fullyReadBody(body, { destination: null, actor, processBody, processBodyError }),
  ],
  "incrementally-read loop": (
    reader: ByteStream,
    destination: TaskDestination | null,
    processBodyChunk: (bytes: Bytes) => void,
    processEndOfBody: () => void,
    processBodyError: (failure: StreamFailure) => void,
  ): void =>
    ua.incrementallyReadLoop(reader, {
      destination,
      actor,
      processBodyChunk,
      processEndOfBody,
      processBodyError,
    }),
  "body/incrementally read": (
    body: Body,
    processBodyChunk: (bytes: Bytes) => void,
    processEndOfBody: () => void,
    processBodyError: (failure: StreamFailure) => void,
    destination: TaskDestination | null,
  ): void =>
    ua.incrementallyReadBody(body, {
      destination,
      actor,
      processBodyChunk,
      processEndOfBody,
      processBodyError,
    }),
};
