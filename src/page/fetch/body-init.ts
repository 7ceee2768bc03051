import type { BodyInit } from "../../fetch/body.ts";
import { Blob } from "../api/blob.ts";
import { isStream, type Stream } from "../api/streams.ts";
import { URLSearchParams } from "../api/url.ts";
import { innerOf } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import type { Scope } from "../scope.ts";
import { PageBody } from "./body.ts";
import { FormData } from "./form-data.ts";
import { encodeMultipart } from "./form-encoding.ts";

type Buffered = Blob | FormData | URLSearchParams | Uint8Array | string;
export type PageBodyInit = Buffered | Stream;

/** `XMLHttpRequestBodyInit` */
export function bufferedBodyInit(value: unknown): Buffered {
  const inner = innerOf(value, Blob) ?? innerOf(value, FormData) ?? innerOf(value, URLSearchParams);
  return inner ?? (idl.isBufferSource(value) ? idl.BufferSource(value) : idl.USVString(value));
}

export const bodyInit: idl.Converter<PageBodyInit | null> = idl.nullable((value) =>
  isStream(value) ? value : bufferedBodyInit(value),
);

export function toModelBodyInit(scope: Scope, init: PageBodyInit): BodyInit {
  if (typeof init === "string") return { kind: "string", text: init };
  if (isStream(init)) return { kind: "ReadableStream", stream: PageBody.fromStream(scope, init) };
  if (init instanceof Blob) return { kind: "Blob", bytes: init.content, type: init.type };
  if (init instanceof URLSearchParams) return { kind: "URLSearchParams", serialized: init.list.toString() };
  if (!(init instanceof FormData)) return { kind: "BufferSource", bytes: init };
  // A boundary uses up random numbers, so one is drawn only once.
  let encoded: ReturnType<typeof encodeMultipart> | undefined;
  return { kind: "FormData", encodeMultipart: () => (encoded ??= encodeMultipart(scope, init.entries)) };
}
