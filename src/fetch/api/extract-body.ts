import type { Agent } from "../../agent/agent.ts";
import { assertSpec } from "../../agent/errors.ts";
import { type Bytes, toUint8Array, utf8Encode } from "../../infra/bytes.ts";
import {
  type Body,
  type BodyInit,
  type BodyWithType,
  ByteStream,
  bodyFromBytes,
  bodyFromStream,
  type ScriptStream,
} from "../body.ts";
import { typeError } from "./objects.ts";

safelyExtractBody.spec = "https://fetch.spec.whatwg.org/#bodyinit-safely-extract";
export function safelyExtractBody(ua: Agent, object: BodyInit): BodyWithType {
  // 1
  if (object.kind === "ReadableStream") {
    // 1.1
    assertSpec(
      !object.stream.isDisturbed && !object.stream.isLocked,
      "A stream that is disturbed or locked cannot be safely extracted",
      "https://fetch.spec.whatwg.org/#bodyinit-safely-extract",
    );
  }
  return ua.extractBody(object); // 2
}

extractBody.spec = "https://fetch.spec.whatwg.org/#concept-bodyinit-extract";
export function extractBody(_ua: Agent, object: BodyInit, keepalive = false): BodyWithType {
  let stream: ByteStream | ScriptStream | null = null; // 1
  if (object.kind === "ReadableStream") {
    stream = object.stream; // 2
  } else if (object.kind === "Blob") {
    stream = bodyFromBytes(object.bytes).stream; // 3
  } else {
    stream = new ByteStream(); // 4
  }
  assertSpec(
    stream !== null,
    "A body has a stream",
    "https://fetch.spec.whatwg.org/#concept-bodyinit-extract",
  ); // 5
  let action: (() => Bytes) | null = null; // 6
  let source: Bytes | null = null; // 7
  let length: number | null = null; // 8
  let type: string | null = null; // 9
  // 10
  switch (object.kind) {
    case "Blob":
      source = object.bytes; // 10.1: its bytes stand for it, so step 11 sets the length
      if (object.type !== "") type = object.type;
      break;
    case "byte sequence":
      source = object.bytes; // 10.2
      break;
    case "BufferSource":
      source = toUint8Array(object.bytes).slice(); // 10.3
      break;
    case "FormData": {
      const { bytes, boundary } = object.encodeMultipart(); // 10.4: it is encoded at once, which gives the length
      source = bytes;
      type = `multipart/form-data; boundary=${boundary}`;
      break;
    }
    case "URLSearchParams":
      source = utf8Encode(object.serialized); // 10.5
      type = "application/x-www-form-urlencoded;charset=UTF-8";
      break;
    case "string":
      source = typeof object.text === "string" ? utf8Encode(object.text) : object.text; // 10.6
      type = "text/plain;charset=UTF-8";
      break;
    case "ReadableStream":
      // 10.7
      if (keepalive)
        throw typeError(
          "A keepalive request cannot have a stream as its body",
          "Keepalive request cannot have a ReadableStream body.",
        );
      if (object.stream.isDisturbed) throw typeError("The provided ReadableStream is disturbed");
      if (object.stream.isLocked) throw typeError("The provided ReadableStream is locked");
  }
  // 11
  if (source !== null) {
    action = () => source;
    length = source.length;
  }
  // 12: nothing can read the stream before this returns, so the steps need not wait
  if (action !== null && stream instanceof ByteStream) {
    stream.enqueue(action()); // 12.1
    stream.close();
  }
  const body: Body = { ...bodyFromStream(stream), source, length }; // 13
  if (object.kind === "string") body.isText = true; // Ours
  return { body, type }; // 14
}
