import {
  type AbortSignal,
  type BlobBodyInit,
  type BlobUrlEntry,
  type Body,
  type BodyInit,
  type BodyObject,
  type BodyWithType,
  type ByteStream,
  type Bytes,
  type BytesBodyInit,
  bodyOf,
  type CacheMode,
  type CredentialsMode,
  createRequest,
  type DeferredRequestInit,
  DependentAbortSignal,
  type Environment,
  type FetchController,
  type FetchPromise,
  type FormEntry,
  type HeadersGuard,
  type HeadersObject,
  isEmptyInit,
  type JobResult,
  type ParamsBodyInit,
  type RedirectMode,
  type ReferrerPolicy,
  type Request,
  type RequestInfo,
  type RequestInit,
  type RequestMode,
  type RequestObject,
  type RequestPriority,
  type Response,
  type ResponseObject,
  type ScriptPromise,
  type ScriptStream,
  type ScriptValue,
  type Settlers,
  type StreamBodyInit,
  type TextBodyInit,
  toUint8Array,
  type Url,
  utf8Decode,
  utf8Encode,
  WebException,
} from "../../../model-entry.ts";
import { client, realm, step, ua } from "./ambient.ts";

/** The members of a dictionary that are strings in the model, with the types that Web IDL holds them to. */
export interface EnumeratedMembers {
  referrerPolicy: ReferrerPolicy | undefined;
  mode: RequestMode | undefined;
  credentials: CredentialsMode | undefined;
  cache: CacheMode | undefined;
  redirect: RedirectMode | undefined;
  priority: RequestPriority | undefined;
}

/** The model's objects belong to no realm. A page wraps each one when it first sees it. */
export const realms = {
  "relevant realm": (_object: Environment | BodyObject | HeadersObject): undefined => undefined,
  "current realm": (): undefined => undefined,
  "current settings object": (): Environment => client,
};

export const exceptions = {
  typeerror: (): WebException => new WebException("TypeError", "proposal", step),
  "`typeerror`": (): WebException => new WebException("TypeError", "proposal", step),
  rangeerror: (): WebException => new WebException("RangeError", "proposal", step),
  domexception: (name: string): WebException => new WebException(name, "proposal", step),
};

export const promises = {
  "a new promise": (): ScriptPromise => realm.newPromise(),
  "a promise rejected with": (error: unknown): ScriptValue =>
    ((promise) => (promise.reject(error), promise.value))(realm.newPromise()),
  reject: (
    promise: FetchPromise | ScriptPromise | Settlers<JobResult> | Settlers<undefined>,
    error: unknown,
  ): void => promise.reject(error),
  resolve: [
    (promise: FetchPromise, responseObject: ResponseObject): void => promise.resolve(responseObject),
    (promise: ScriptPromise, value: unknown): void => promise.resolve(value),
  ],
};

export const signals = {
  abortsignal: (): typeof DependentAbortSignal => DependentAbortSignal,
  "abortsignal/aborted": (signal: AbortSignal): boolean => signal.aborted,
  "abortsignal/abort reason": (signal: AbortSignal): unknown => signal.reason,
  "abortsignal/add": (signal: AbortSignal, steps: () => void): void => signal.addAbortSteps(steps),
  "create a dependent abort signal": (
    sources: readonly AbortSignal[],
    _interface: unknown,
    _realm: undefined,
  ): AbortSignal => new DependentAbortSignal(sources),
};

export const objects = {
  "request constructor": (input: RequestInfo, init: RequestInit): RequestObject =>
    ua.constructRequest(client, input, init),
  "request/create": (
    request: Request,
    guard: HeadersGuard,
    signal: AbortSignal,
    _realm: undefined,
  ): RequestObject => ua.createRequestObject(request, guard, signal),
  "response/create": (response: Response, guard: HeadersGuard, _realm: undefined): ResponseObject =>
    ua.createResponseObject(response, guard),

  "new request": [
    (url: Url): Request => createRequest(url, client),
    (_realm: undefined): RequestObject => ({}) as RequestObject,
  ],
  "new response": (_realm: undefined): ResponseObject => ({}) as ResponseObject,
  fetch: [
    (request: Request): FetchController => ua.fetch(request),
    (request: Request, processResponse: (response: Response) => void): FetchController =>
      ua.fetch(request, { processResponse }),
  ],

  "new headers": (
    headerList: HeadersObject["headerList"],
    guard: HeadersGuard,
    _realm?: undefined,
  ): HeadersObject => ({
    headerList,
    guard,
  }),
  "map/is empty": (init: RequestInit | DeferredRequestInit): boolean => isEmptyInit(init),
  "deserialize a serialized abort reason": (abortReason: unknown, _realm: undefined): unknown =>
    ua.deserializeAbortReason(abortReason),
};

export const bodyInits = {
  "body/body": (object: BodyObject): Body | null => bodyOf(object),
  "body/unusable": (object: BodyObject): boolean => ua.isBodyUnusable(object),
  blob: [
    (object: BodyInit): boolean => object.kind === "Blob",
    (entry: BlobUrlEntry | null): boolean => entry !== null,
  ],
  "byte sequence": [
    (object: BodyInit): boolean => object.kind === "byte sequence",
    (_bytes: Bytes): boolean => true,
  ],
  buffersource: (object: BodyInit): boolean => object.kind === "BufferSource",
  formdata: (object: BodyInit): boolean => object.kind === "FormData",
  urlsearchparams: (object: BodyInit): boolean => object.kind === "URLSearchParams",
  "scalar value string": (object: BodyInit): boolean => object.kind === "string",
  readablestream: [
    (object: BodyInit): boolean => object.kind === "ReadableStream",
    (stream: ByteStream | ScriptStream | null): boolean => stream !== null,
  ],
  "readablestream/disturbed": (object: StreamBodyInit): boolean => object.stream.isDisturbed,
  "readablestream/locked": (object: StreamBodyInit): boolean => object.stream.isLocked,
  "get a copy of the buffer source": (bytes: Bytes): Bytes => toUint8Array(bytes).slice(),
  "urlsearchparams/list": (object: ParamsBodyInit): ParamsBodyInit => object,
  "urlencoded serializer": (list: ParamsBodyInit): Bytes => utf8Encode(list.serialized),
  "utf-8 encode": [
    (text: string): Bytes => utf8Encode(text),
    (object: TextBodyInit): Bytes =>
      typeof object.text === "string" ? utf8Encode(object.text) : object.text,
  ],
  "utf-8 decode": (bytes: Bytes): string => utf8Decode(bytes),
  "urlencoded parser": (bytes: Bytes): FormEntry[] => realm.parseUrlencoded(bytes),
  "new formdata": (entryList: readonly FormEntry[]): ScriptValue => realm.createFormData(entryList),
  "serialize a javascript value to json bytes": (value: unknown): Bytes => realm.serializeJson(value),
  as: [
    (body: Body, type: string | null): BodyWithType => ({ body, type }),
    (extracted: BodyWithType): Body => extracted.body,
    (object: BlobBodyInit | BytesBodyInit): Bytes => object.bytes,
    (object: StreamBodyInit): ScriptStream => object.stream,
    (blob: BlobUrlEntry): BodyInit => ({ kind: "Blob", bytes: blob.bytes, type: blob.type }),
  ],
};
