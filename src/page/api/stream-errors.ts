import { failedTo } from "../idl/calls.ts";
import type { Scope } from "../scope.ts";

const CONTROLLER = "ReadableStreamDefaultController";

/** Browsers' words for the streams library's, where a page that reads or makes a body is likely to meet them. */
const wordings = new Map<string, string>([
  [
    "This stream has already been locked for exclusive reading by another reader",
    `${failedTo.execute("getReader", "ReadableStream")}: ReadableStreamDefaultReader constructor can only accept readable streams that are not yet locked to a reader`,
  ],
  [
    "Cannot cancel a stream that already has a reader",
    `${failedTo.execute("cancel", "ReadableStream")}: Cannot cancel a locked stream`,
  ],
  [
    "ReadableStream.prototype.pipeTo cannot be used on a locked ReadableStream",
    `${failedTo.execute("pipeTo", "ReadableStream")}: Cannot pipe a locked stream`,
  ],
  [
    "The stream is not in a state that permits enqueue",
    `${failedTo.execute("enqueue", CONTROLLER)}: Cannot enqueue a chunk into a readable stream that is closed or has been requested to be closed`,
  ],
  [
    "The stream is not in a state that permits close",
    `${failedTo.execute("close", CONTROLLER)}: Cannot close a readable stream that has already been requested to be closed`,
  ],
  [
    "Cannot read from a stream using a released reader",
    `${failedTo.execute("read", "ReadableStreamDefaultReader")}: This readable stream reader has been released and cannot be used to read from its previous owner stream`,
  ],
  ["Reader was released", "Releasing Default reader"],
]);

/** The `TypeError` for the library to throw with. */
export function rewordingTypeError({ intrinsics }: Scope): TypeErrorConstructor {
  const create = (message: string) => new intrinsics.TypeError(wordings.get(message) ?? message);
  return new Proxy(intrinsics.TypeError, {
    apply: (_, _self, [message]) => create(message),
    construct: (_, [message]) => create(message),
  });
}
