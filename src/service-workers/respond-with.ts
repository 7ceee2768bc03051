import type { Agent } from "../agent/agent.ts";
import { present } from "../agent/errors.ts";
import { type Body, ByteStream, bodyFromStream } from "../fetch/body.ts";
import { networkError, type Refusal, type Response, refusal, unfiltered } from "../fetch/response.ts";
import { invalidState } from "./notes.ts";
import type { FetchEventRecord } from "./program.ts";
import type { ServiceWorker } from "./records.ts";

/** The steps to run once the promise that was given to `respondWith()` has settled. */
export interface Responder {
  /** `response` is what the promise gave, or why it gave none. */
  answer(response: Response | Refusal): void;
  /** Ends the promise's hold on the event. It is called in a later microtask. */
  release(): void;
}

/** `event` is null for one that a script made. */
respondWith.spec = "https://w3c.github.io/ServiceWorker/#dom-fetchevent-respondwith";
export function respondWith(ua: Agent, event: FetchEventRecord | null): Responder {
  if (event?.phase !== "dispatching") throw invalidState(ua, "The event handler is already finished."); // 1-2
  if (event.respondWithEntered) throw invalidState(ua, "respondWith() was already called."); // 3
  const settleLifetime = ua.addLifetimePromise(event); // 4
  // 5: the realm stops the event's propagation
  event.respondWithEntered = true; // 6
  event.waitToRespond = true; // 7
  // 8: the copy belongs to no realm
  const answer = (response: Response | Refusal): void => {
    if (event.phase === "over") return;
    const body = "reason" in response ? null : response.body?.readable;
    if ("reason" in response)
      event.respondWithError = response; // 9, 9.1, 10, 10.1
    else if (body?.isDisturbed || body?.isLocked)
      event.respondWithError = refusal("worker-no-response", "its body has been used");
    else event.potentialResponse = ua.copyResponseOfWorker(event.worker, response); // 10.2
    event.waitToRespond = false; // 9.2, 10.3: either way
    event.changed.fire();
  };
  return { answer, release: () => settleLifetime(null) };
}

copyResponseOfWorker.spec = "https://w3c.github.io/ServiceWorker/#dom-fetchevent-respondwith";
copyResponseOfWorker.steps = "10.2.1-10.2.6";
export function copyResponseOfWorker(ua: Agent, worker: ServiceWorker, response: Response): Response {
  if (response.error !== null) return networkError("worker-no-response", "it is a network error");
  const internal = unfiltered(response);
  // 10.2.1-10.2.4: the new stream is its own buffer
  const copy = { ...internal, headerList: internal.headerList.clone(), bodyInfo: { ...internal.bodyInfo } };
  // 10.2.5 erratum: an opaque response has no body of its own, and passes on that of its internal response
  const body = response.body ?? internal.body;
  if (body !== null) {
    copy.body = bodyFromStream(relay(ua, worker, body)); // 10.2.5.1-10.2.5.8: its stream is pushed to, and nothing pulls
    // 10.2.5.2.1-10.2.5.2.2, 10.2.5.2.1.1-10.2.5.2.1.7, 10.2.5.8.1-10.2.5.8.3, 10.2.5.8.3.1-10.2.5.8.3.4: each chunk is passed on whole
    if (response.type === "default") {
      const { bodyInfo } = copy;
      bodyInfo.encodedSize = bodyInfo.decodedSize = 0;
      copy.body.stream.observe({
        chunk: ({ length }) => (bodyInfo.encodedSize = bodyInfo.decodedSize += length),
      });
    }
  }
  if (response === internal) return copy; // 10.2.6
  return { ...response, internalResponse: copy, body: response.body && copy.body };
}

/** A new stream with the body's bytes. The worker is not idle while it feeds that, and breaks it if it is terminated. */
function relay(ua: Agent, worker: ServiceWorker, body: Body): ByteStream {
  const { openBodies } = present(worker.global);
  const newStream = new ByteStream();
  const source = body.readable ? new ByteStream() : body.stream;
  const breakOff = (): void => {
    newStream.fail({ reason: "worker-body-broken" });
  };
  const finish = (): void => {
    if (openBodies.delete(breakOff)) ua.restartIdleTimer(worker);
  };
  openBodies.add(breakOff);
  newStream.observe({
    end: finish,
    fail() {
      finish();
      source.cancel();
    },
  });
  source.observe({
    chunk: (bytes) => newStream.enqueue(bytes),
    end: () => newStream.close(),
    fail: breakOff,
  });
  body.readable?.pipeTo(source);
  return newStream;
}
