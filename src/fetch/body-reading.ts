import type { Agent } from "../agent/agent.ts";
import type { Bytes } from "../infra/bytes.ts";
import type { Body, ByteStream, StreamFailure, StreamObserver } from "./body.ts";
import type { TaskDestination } from "./records.ts";

interface Reading {
  readonly destination: TaskDestination | null;
  /** Names the reading in schedule keys. */
  readonly actor: string;
  readonly processBodyError: (failure: StreamFailure) => void;
}

/** The parameters of fully reading a body. */
export interface BodyReader extends Reading {
  readonly processBody: (bytes: Bytes) => void;
}

/** The parameters of incrementally reading a body. */
export interface IncrementalBodyReader extends Reading {
  readonly processBodyChunk: (bytes: Bytes) => void;
  readonly processEndOfBody: () => void;
}

cloneBody.spec = "https://fetch.spec.whatwg.org/#concept-body-clone";
export function cloneBody(_ua: Agent, body: Body): Body {
  const [out1, out2] = body.readable?.tee() ?? []; // 1: the model's own stream serves any number of readers
  body.readable = out1; // 2
  return { ...body, readable: out2 }; // 3
}

incrementallyReadBody.spec = "https://fetch.spec.whatwg.org/#body-incrementally-read";
export function incrementallyReadBody(ua: Agent, body: Body, reading: IncrementalBodyReader): void {
  // 1: `queueFetchTask` runs the tasks that have no destination in parallel
  const reader = body.stream; // 2: it needs no lock
  ua.incrementallyReadLoop(reader, reading); // 3
}

incrementallyReadLoop.spec = "https://fetch.spec.whatwg.org/#incrementally-read-loop";
export function incrementallyReadLoop(ua: Agent, reader: ByteStream, reading: IncrementalBodyReader): void {
  const queue = (algorithm: () => void): void =>
    ua.queueFetchTask(algorithm, reading.destination, reading.actor, "networking");
  // 1
  const readRequest: StreamObserver = {
    chunk(chunk: Bytes): void {
      let continueAlgorithm: (() => void) | null = null; // 1.1
      // 1.2 left out: the model's streams hold only bytes
      const bytes = chunk; // 1.3, 1.3.1: a chunk never changes, so it needs no copy
      // 1.3.2
      continueAlgorithm = (): void => {
        reading.processBodyChunk(bytes); // 1.3.2.1
        // 1.3.2.2: the read request stays with the stream, and so gets the next chunk too
      };
      queue(continueAlgorithm); // 1.4
    },
    end(): void {
      queue(reading.processEndOfBody); // 1.5
    },
    fail(e: StreamFailure): void {
      queue(() => reading.processBodyError(e)); // 1.6
    },
  };
  reader.observe(readRequest); // 2
}

fullyReadBody.spec = "https://fetch.spec.whatwg.org/#body-fully-read";
export function fullyReadBody(ua: Agent, body: Body, reading: BodyReader): void {
  // 1: `queueFetchTask` runs the tasks that have no destination in parallel
  const queue = (algorithm: () => void): void =>
    ua.queueFetchTask(algorithm, reading.destination, reading.actor, "read-body");
  const successSteps = (bytes: Bytes): void => queue(() => reading.processBody(bytes)); // 2
  const errorSteps = (exception: StreamFailure): void => queue(() => reading.processBodyError(exception)); // 3
  const reader = body.stream; // 4: it needs no lock, so nothing throws
  reader.observe({ end: () => successSteps(reader.bytes), fail: errorSteps }); // 5
}
