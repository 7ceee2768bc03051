import { types } from "node:util";
import type { BodyWithType } from "../../fetch/body.ts";
import { utf8Encode } from "../../infra/bytes.ts";
import { Blob } from "../api/blob.ts";
import { isStream, type Stream } from "../api/streams.ts";
import { URLSearchParams } from "../api/url.ts";
import { innerOf } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import type { Scope } from "../scope.ts";
import { PageBody } from "./body.ts";
import { FormData } from "./form-data.ts";
import { type EncodedBody, encodeMultipart } from "./form-encoding.ts";

type Buffered = Blob | FormData | URLSearchParams | Uint8Array | string;
export type BodyInit = Buffered | Stream;

export interface Extracted {
  body: PageBody;
  model: BodyWithType;
}

/** `XMLHttpRequestBodyInit` */
export function bufferedBodyInit(value: unknown): Buffered {
  const inner = innerOf(value, Blob) ?? innerOf(value, FormData) ?? innerOf(value, URLSearchParams);
  return inner ?? (idl.isBufferSource(value) ? idl.BufferSource(value) : idl.USVString(value));
}

export const bodyInit: idl.Converter<BodyInit | null> = idl.nullable((value) =>
  isStream(value) ? value : bufferedBodyInit(value),
);

export function encodeBody(scope: Scope, init: Buffered): EncodedBody {
  if (typeof init === "string") return { bytes: utf8Encode(init), type: "text/plain;charset=UTF-8" };
  if (init instanceof Blob) return { bytes: init.content, type: init.type || null };
  if (init instanceof FormData) return encodeMultipart(scope, init.entries);
  if (types.isUint8Array(init)) return { bytes: init.slice(), type: null };
  return { bytes: utf8Encode(init.list.toString()), type: "application/x-www-form-urlencoded;charset=UTF-8" };
}

/** https://fetch.spec.whatwg.org/#concept-bodyinit-extract */
export function extractBody(scope: Scope, init: BodyInit, ifUnusable?: string): Extracted {
  const encoded = isStream(init) ? null : encodeBody(scope, init);
  const body =
    encoded === null
      ? PageBody.fromStream(scope, init as Stream, ifUnusable)
      : PageBody.fromBytes(scope, encoded.bytes);
  return { body, model: { body: body.toModel(), type: encoded?.type ?? null } };
}
