import { WebException } from "../../agent/errors.ts";
import { typeError } from "../../fetch/api/objects.ts";
import type { ScriptPromise, ScriptRealm } from "../../fetch/api/realm.ts";
import { type Bytes, toUint8Array, utf8Decode, utf8Encode } from "../../infra/bytes.ts";
import { decodeMultipart, decodeUrlencoded } from "../../network/form-decoding.ts";
import { Blob, File } from "../api/blob.ts";
import { createTextStream } from "../api/streams.ts";
import { toPage } from "../idl/members.ts";
import { isHostError, isStackOverflow } from "../realm/host.ts";
import type { Scope } from "../scope.ts";
import { PageBody } from "./body.ts";
import { type Entry, FormData } from "./form-data.ts";

function newPromise(scope: Scope): ScriptPromise {
  const { promise, resolve, reject } = scope.defer();
  return {
    value: promise,
    resolve: (value) => resolve(toPage(scope, value)),
    reject(error) {
      scope.failIfBug(error);
      if (!(error instanceof WebException)) return reject(scope.toPageError(error));
      if (error.unshown !== undefined) scope.explain(error);
      reject(scope.toPageError(new WebException(error.name, error.reason, error.shown)));
    },
  };
}

function serializeJson(value: unknown): Bytes {
  let text: string | undefined;
  try {
    text = JSON.stringify(value);
  } catch (error) {
    // A cycle or a BigInt, which is the page's doing.
    throw isHostError(error) && !isStackOverflow(error) ? typeError(error.message) : error;
  }
  if (text === undefined) throw typeError("The data is not JSON serializable");
  return utf8Encode(text);
}

function createRealm(scope: Scope): ScriptRealm {
  return {
    newPromise: () => newPromise(scope),
    readableOf: (body) => (body.readable ??= PageBody.fromModel(scope, body)),
    createClosedStream() {
      const { stream, sink } = createTextStream(scope, () => {});
      sink.end();
      return stream;
    },
    createArrayBuffer: (bytes) => scope.createBytes(toUint8Array(bytes)).buffer,
    createUint8Array: (bytes) => scope.createBytes(toUint8Array(bytes)),
    createBlob: (bytes, type) => new Blob(scope, toUint8Array(bytes), type),
    createFormData: (entries) => new FormData(scope, [...entries] as Entry[]),
    parseMultipart(bytes, boundary) {
      const fields = decodeMultipart(toUint8Array(bytes), boundary);
      if (typeof fields === "string") return fields;
      return fields.map(([name, value]) => [
        name,
        typeof value === "string" ? value : new File(scope, value.bytes, value.filename, value.type),
      ]);
    },
    parseUrlencoded: (bytes) => decodeUrlencoded(toUint8Array(bytes)),
    parseJson: (bytes) => scope.parseJson(utf8Decode(bytes)),
    serializeJson,
  };
}

/** The scope's realm, as the model's algorithms see it. */
export function scriptRealmOf(scope: Scope): ScriptRealm {
  return scope.once(scriptRealmOf, () => createRealm(scope));
}
