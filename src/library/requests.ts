import type { WireRequest } from "../agent/network.ts";
import { toUint8Array, utf8Decode } from "../infra/bytes.ts";
import { decodeForm } from "../network/form-decoding.ts";
import { decodedBody } from "../network/request-body.ts";
import type { RequestReport } from "../runner/result.ts";
import { quote } from "../scenario/bad-input.ts";

/** A request that has reached a server. Its body is read with any compression undone, and as often as you like. */
export interface SentRequest extends RequestReport {
  text(): string;
  /** Throws if the body is not JSON. */
  // oxlint-disable-next-line typescript/no-explicit-any -- as JSON.parse gives, so that a test can reach into it
  json(): any;
  /** Throws if the body is not a form. */
  formData(): FormData;
  bytes(): Uint8Array;
}

function readJson(request: WireRequest): unknown {
  const text = utf8Decode(decodedBody(request));
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new SyntaxError(`the body of ${request.method} ${request.url.href} is not JSON: ${quote(text)}`, {
      cause,
    });
  }
}

function readForm(request: WireRequest): FormData {
  const fields = decodeForm(toUint8Array(decodedBody(request)), request.headers.get("content-type"));
  if (typeof fields === "string") throw new TypeError(`${request.method} ${request.url.href}: ${fields}`);
  const form = new FormData();
  for (const [name, value] of fields)
    form.append(
      name,
      typeof value === "string" ? value : new File([new Uint8Array(value.bytes)], value.filename, value),
    );
  return form;
}

/** The readers are not enumerable, so the report still compares and prints as plain data. */
export function withBody(report: RequestReport, request: WireRequest): SentRequest {
  return Object.defineProperties(report, {
    text: { value: () => utf8Decode(decodedBody(request)) },
    json: { value: () => readJson(request) },
    formData: { value: () => readForm(request) },
    bytes: { value: () => new Uint8Array(toUint8Array(decodedBody(request))) },
  }) as SentRequest;
}
