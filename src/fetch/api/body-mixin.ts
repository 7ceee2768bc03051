import type { Agent } from "../../agent/agent.ts";
import { present } from "../../agent/errors.ts";
import { type Bytes, noBytes, utf8Decode } from "../../infra/bytes.ts";
import type { HeaderList } from "../../infra/header-list.ts";
import { type MimeType, parameterOf } from "../../infra/mime.ts";
import type { ScriptStream } from "../body.ts";
import { type BodyObject, bodyOf, typeError } from "./objects.ts";
import type { ScriptRealm, ScriptValue } from "./realm.ts";

function unusableError(ua: Agent, object: BodyObject): unknown {
  return typeError(ua.getBodyUsed(object) ? "body stream already read" : "body stream is locked");
}

getBodyMimeType.spec = "https://fetch.spec.whatwg.org/#concept-body-mime-type";
export function getBodyMimeType(ua: Agent, requestOrResponse: BodyObject): MimeType | null {
  let headers: HeaderList; // 1
  if ("request" in requestOrResponse) {
    headers = requestOrResponse.request.headerList; // 2
  } else {
    headers = requestOrResponse.response.headerList; // 3
  }
  const mimeType = ua.extractMimeType(headers); // 4
  if (mimeType === null) return null; // 5: its failure is null
  return mimeType; // 6
}

isBodyUnusable.spec = "https://fetch.spec.whatwg.org/#body-unusable";
export function isBodyUnusable(_ua: Agent, object: BodyObject): boolean {
  const stream = bodyOf(object)?.readable;
  return stream !== undefined && (stream.isDisturbed || stream.isLocked);
}

getBodyStream.spec = "https://fetch.spec.whatwg.org/#dom-body-body";
export function getBodyStream(_ua: Agent, object: BodyObject, realm: ScriptRealm): ScriptStream | null {
  const body = bodyOf(object);
  return body === null ? null : realm.readableOf(body);
}

getBodyUsed.spec = "https://fetch.spec.whatwg.org/#dom-body-bodyused";
export function getBodyUsed(_ua: Agent, object: BodyObject): boolean {
  return bodyOf(object)?.readable?.isDisturbed ?? false;
}

consumeBody.spec = "https://fetch.spec.whatwg.org/#concept-body-consume-body";
export function consumeBody(
  ua: Agent,
  object: BodyObject,
  convertBytesToJsValue: (bytes: Bytes) => ScriptValue,
  realm: ScriptRealm,
): ScriptValue {
  if (ua.isBodyUnusable(object)) throw unusableError(ua, object); // 1: Web IDL makes a rejected promise of it
  const promise = realm.newPromise(); // 2
  const errorSteps = (error: unknown): void => promise.reject(error); // 3
  // 4
  const successSteps = (data: Bytes): void => {
    try {
      promise.resolve(convertBytesToJsValue(data));
    } catch (error) {
      errorSteps(error);
    }
  };
  if (bodyOf(object) === null) {
    successSteps(noBytes); // 5
  } else {
    realm.readableOf(present(bodyOf(object))).readAll(successSteps, errorSteps); // 6: only its realm can read a script's stream
  }
  return promise.value; // 7
}

bodyArrayBuffer.spec = "https://fetch.spec.whatwg.org/#dom-body-arraybuffer";
export function bodyArrayBuffer(ua: Agent, object: BodyObject, realm: ScriptRealm): ScriptValue {
  return ua.consumeBody(object, (bytes) => realm.createArrayBuffer(bytes), realm);
}

bodyBlob.spec = "https://fetch.spec.whatwg.org/#dom-body-blob";
export function bodyBlob(ua: Agent, object: BodyObject, realm: ScriptRealm): ScriptValue {
  const toBlob = (bytes: Bytes) => realm.createBlob(bytes, ua.getBodyMimeType(object)?.serialized ?? "");
  return ua.consumeBody(object, toBlob, realm);
}

bodyBytes.spec = "https://fetch.spec.whatwg.org/#dom-body-bytes";
export function bodyBytes(ua: Agent, object: BodyObject, realm: ScriptRealm): ScriptValue {
  return ua.consumeBody(object, (bytes) => realm.createUint8Array(bytes), realm);
}

bodyFormData.spec = "https://fetch.spec.whatwg.org/#dom-body-formdata";
export function bodyFormData(ua: Agent, object: BodyObject, realm: ScriptRealm): ScriptValue {
  const notAForm = "The body's type is not that of a form.";
  const toFormData = (bytes: Bytes): ScriptValue => {
    const mimeType = ua.getBodyMimeType(object); // 1
    // 2
    switch (mimeType?.essence) {
      // 2.1
      case "multipart/form-data": {
        const boundary = parameterOf(mimeType, "boundary");
        const entries = boundary === null ? notAForm : realm.parseMultipart(bytes, boundary); // 2.1.1
        if (typeof entries === "string") throw typeError(entries, "Failed to fetch"); // 2.1.2
        return realm.createFormData(entries); // 2.1.3
      }
      // 2.2
      case "application/x-www-form-urlencoded": {
        const entries = realm.parseUrlencoded(bytes); // 2.2.1
        return realm.createFormData(entries); // 2.2.2
      }
      default:
    }
    throw typeError(notAForm, "Failed to fetch"); // 3
  };
  return ua.consumeBody(object, toFormData, realm);
}

bodyJson.spec = "https://fetch.spec.whatwg.org/#dom-body-json";
export function bodyJson(ua: Agent, object: BodyObject, realm: ScriptRealm): ScriptValue {
  return ua.consumeBody(object, (bytes) => realm.parseJson(bytes), realm);
}

bodyText.spec = "https://fetch.spec.whatwg.org/#dom-body-text";
export function bodyText(ua: Agent, object: BodyObject, realm: ScriptRealm): ScriptValue {
  return ua.consumeBody(object, utf8Decode, realm);
}

bodyTextStream.spec = "https://fetch.spec.whatwg.org/#dom-body-textstream";
export function bodyTextStream(ua: Agent, object: BodyObject, realm: ScriptRealm): ScriptValue {
  if (ua.isBodyUnusable(object)) throw unusableError(ua, object); // 1
  if (bodyOf(object) === null) return realm.createClosedStream(); // 2, 2.1-2.4
  const stream = realm.readableOf(present(bodyOf(object))); // 3
  return stream.pipeThroughUtf8Decoder(); // 4-6
}
