import type { Bytes } from "../../infra/bytes.ts";
import type { Body, ScriptStream } from "../body.ts";

/** A script's value. The model only hands it on. */
export type ScriptValue = unknown;

/** A script's promise, and the means to settle it. */
export interface ScriptPromise {
  readonly value: ScriptValue;
  resolve(value: ScriptValue): void;
  reject(error: unknown): void;
}

/** An entry of a form: a name, and a text or a `File`. */
export type FormEntry = readonly [name: string, value: ScriptValue];

/** What the algorithms of the JavaScript API need from the realm of the script that calls them. */
export interface ScriptRealm {
  newPromise(): ScriptPromise;
  /** The body's `ReadableStream`, which is made when it is first needed. */
  readableOf(body: Body): ScriptStream;
  createClosedStream(): ScriptValue;
  createArrayBuffer(bytes: Bytes): ScriptValue;
  createUint8Array(bytes: Bytes): ScriptValue;
  createBlob(bytes: Bytes, type: string): ScriptValue;
  createFormData(entries: readonly FormEntry[]): ScriptValue;
  /** The entries, or a sentence that says what is malformed. */
  parseMultipart(bytes: Bytes, boundary: string): FormEntry[] | string;
  parseUrlencoded(bytes: Bytes): FormEntry[];
  /** These two throw what a script is to catch. */
  parseJson(bytes: Bytes): ScriptValue;
  serializeJson(value: ScriptValue): Bytes;
}
