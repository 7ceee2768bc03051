import { WebException } from "../../agent/errors.ts";
import type { HeaderList } from "../../infra/header-list.ts";
import type { AbortSignal } from "../abort-signal.ts";
import type { Body, BodyInit } from "../body.ts";
import type { Request } from "../request.ts";
import type { Response } from "../response.ts";

export type HeadersGuard = "immutable" | "request" | "request-no-cors" | "response" | "none";

/** What stands behind a `Headers` object. https://fetch.spec.whatwg.org/#concept-headers-guard */
export interface HeadersObject {
  readonly headerList: HeaderList;
  guard: HeadersGuard;
}

/** Lists that should each be a name and a value. */
export type HeadersInit = readonly (readonly string[])[];

/** What stands behind a `Request` object. https://fetch.spec.whatwg.org/#request-class */
export interface RequestObject {
  request: Request;
  headers: HeadersObject;
  signal: AbortSignal;
}

export type RequestInfo = string | RequestObject;

/** Enumerations are plain strings here: a bad one throws, as Web IDL has it. */
export interface RequestInit {
  method?: string | undefined;
  headers?: HeadersInit | undefined;
  body?: BodyInit | null | undefined;
  referrer?: string | undefined;
  referrerPolicy?: string | undefined;
  mode?: string | undefined;
  credentials?: string | undefined;
  cache?: string | undefined;
  redirect?: string | undefined;
  integrity?: string | undefined;
  keepalive?: boolean | undefined;
  duplex?: string | undefined;
  priority?: string | undefined;
  window?: unknown;
  signal?: AbortSignal | null | undefined;
}

/** What stands behind a `Response` object. https://fetch.spec.whatwg.org/#response-class */
export interface ResponseObject {
  response: Response;
  headers: HeadersObject;
}

export interface ResponseInit {
  status: number;
  statusText: string;
  headers?: HeadersInit | undefined;
}

/** An object that includes the `Body` mixin. https://fetch.spec.whatwg.org/#body-mixin */
export type BodyObject = RequestObject | ResponseObject;

export function bodyOf(object: BodyObject): Body | null {
  return "request" in object ? object.request.body : object.response.body;
}

/** A `TypeError` for a call's arguments. The trace has `message`, and the page sees `shown`. */
export function typeError(message: string, shown = message): WebException {
  return new WebException("TypeError", "invalid-request", message).shownAs(shown);
}

export function rangeError(message: string): WebException {
  return new WebException("RangeError", "invalid-request", message);
}
