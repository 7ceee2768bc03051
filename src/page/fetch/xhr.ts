import { serializeURL, setThePassword, setTheUsername } from "whatwg-url";
import { type BodyWithType, bodyFromBytes } from "../../fetch/body.ts";
import { createRequest, type Request } from "../../fetch/request.ts";
import { type Bytes, utf8Encode } from "../../infra/bytes.ts";
import { isHeaderValue, isToken } from "../../infra/http-syntax.ts";
import { type MimeType, parseMimeType } from "../../infra/mime.ts";
import { type Url, urlOf } from "../../infra/url.ts";
import { URLSearchParams } from "../api/url.ts";
import { defineInterface, PlatformObject, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import { hasListeners } from "../jsdom/events.ts";
import { serializeDocument } from "../jsdom/globals.ts";
import { isDomObject } from "../jsdom/interfaces.ts";
import { type DomDocument, unwrapDom } from "../jsdom/nodes.ts";
import { DomError } from "../scope.ts";
import { bufferedBodyInit, toModelBodyInit } from "./body-init.ts";
import { fetchSynchronously } from "./synchronous.ts";
import { type ResponseType, responseTypes, XhrResponse } from "./xhr-response.ts";
import { type Failure, XhrTransfer } from "./xhr-transfer.ts";

const [UNSENT, OPENED, HEADERS_RECEIVED, LOADING, DONE] = [0, 1, 2, 3, 4];
const PROGRESS_INTERVAL = 50;

type Payload = { document: DomDocument } | { init: ReturnType<typeof bufferedBodyInit> } | null;

function invalidState(message: string): DomError {
  return new DomError("InvalidStateError", message);
}

function withCredentials(url: Url, username: string | null, password: string | null): Url {
  if (url.host === null || (username ?? password) === null) return url;
  const record = { ...url.record };
  if (username !== null) setTheUsername(record, username);
  if (password !== null) setThePassword(record, password);
  return urlOf(serializeURL(record));
}

export class XMLHttpRequestEventTarget extends PlatformObject {
  progress(types: string[], loaded = 0, total = 0): void {
    for (const type of types)
      this.fire(type, { as: "ProgressEvent", loaded, total, lengthComputable: total !== 0 });
  }
}

export class XMLHttpRequestUpload extends XMLHttpRequestEventTarget {}

/** Pages look for these words, and then send a beacon instead. */
const IN_DISMISSAL =
  ": Synchronous XHR in page dismissal. See https://www.chromestatus.com/feature/4664843055398912 for more details.";

/** https://xhr.spec.whatwg.org/#interface-xmlhttprequest */
export class XMLHttpRequest extends XMLHttpRequestEventTarget {
  readonly upload: XMLHttpRequestUpload = new XMLHttpRequestUpload(this.scope);
  readyState: number = UNSENT;
  #request: Request | null = null;
  #transfer: XhrTransfer | null = null;
  #response = new XhrResponse(this.scope);
  #overrideType: MimeType | null = null;
  #responseType: ResponseType = "";
  #timeout = 0;
  #withCredentials = false;
  #synchronous = false;
  #sent = false;
  /** Whether the upload object is still owed its last events. */
  #uploading = false;
  #lastProgress = Number.NEGATIVE_INFINITY;

  get timeout(): number {
    return this.#timeout;
  }

  set timeout(timeout: number) {
    this.#refuseIfBlockingWindow(
      this.#synchronous,
      "Timeouts cannot be set for synchronous requests made from a document.",
    );
    this.#timeout = timeout;
    this.#transfer?.setTimeout(timeout);
  }

  get withCredentials(): boolean {
    return this.#withCredentials;
  }

  set withCredentials(value: boolean) {
    if (this.readyState > OPENED || this.#sent)
      throw invalidState("The value may only be set if the object's state is UNSENT or OPENED.");
    this.#withCredentials = value;
  }

  get responseType(): string {
    return this.#responseType;
  }

  set responseType(value: string) {
    const type = responseTypes.find((each) => each === value);
    if (type === undefined || (type === "document" && this.scope.environment.kind !== "window")) return;
    this.#requireNoBodyYet("The response type cannot be set if the object's state is LOADING or DONE.");
    this.#refuseIfBlockingWindow(
      this.#synchronous,
      "The response type cannot be changed for synchronous requests made from a document.",
    );
    this.#responseType = type;
  }

  get status(): number {
    return this.#response.head.status;
  }

  get statusText(): string {
    return this.#response.head.statusMessage;
  }

  get responseURL(): string {
    return this.#response.head.urlList.at(-1)?.hrefWithoutFragment ?? "";
  }

  get response(): unknown {
    if (this.#responseType === "" || this.#responseType === "text") return this.responseText;
    const isWhole = this.readyState === DONE && this.#response.head.error === null;
    return isWhole ? this.#response.object(this.#responseType, this.#overrideType) : null;
  }

  get responseText(): string {
    this.#requireResponseType("text");
    return this.#response.text(this.#overrideType);
  }

  get responseXML(): unknown {
    this.#requireResponseType("document");
    return this.readyState === DONE ? this.#response.object(this.#responseType, this.#overrideType) : null;
  }

  getResponseHeader(name: string): string | null {
    return this.scope.ua.getHeader(name, this.#response.head.headerList);
  }

  getAllResponseHeaders(): string {
    return this.#response.allHeaders;
  }

  overrideMimeType(type: string): void {
    this.#requireNoBodyYet("MimeType cannot be overridden when the state is LOADING or DONE.");
    this.#overrideType = parseMimeType(type) ?? parseMimeType("application/octet-stream");
  }

  open(method: string, input: string, ...[isAsync = true, ...user]: unknown[]): void {
    const { ua, environment } = this.scope;
    const [username = null, password = null] = user.map(idl.nullable(idl.USVString));
    if (environment.activity !== "running") throw invalidState("The document is not fully active.");
    if (!isToken(method)) throw new DomError("SyntaxError", `'${method}' is not a valid HTTP method.`);
    if (ua.isForbiddenMethod(method))
      throw new DomError("SecurityError", `'${method}' HTTP method is unsupported.`);
    const url = withCredentials(this.scope.requireUrl(input, "Invalid URL"), username, password);
    this.#refuseIfBlockingWindow(
      !isAsync && this.#responseType !== "",
      "Synchronous requests from a document must not set a response type.",
    );
    this.#refuseIfBlockingWindow(
      !isAsync && this.#timeout !== 0,
      "Synchronous requests must not set a timeout.",
    );
    this.#transfer?.stop("terminate");
    this.#request = createRequest(url, environment, {
      method: ua.normalizeMethod(method),
      blobEntry: ua.resolveBlobUrl(url),
    });
    [this.#sent, this.#uploading, this.#synchronous] = [false, false, !isAsync];
    this.#response = new XhrResponse(this.scope);
    if (this.readyState !== OPENED) this.#changeState(OPENED);
  }

  setRequestHeader(name: string, rawValue: string): void {
    const { headerList: headers } = this.#unsentRequest();
    const { ua } = this.scope;
    const value = ua.normalizeHeaderValue(rawValue);
    if (!isToken(name)) throw new DomError("SyntaxError", `'${name}' is not a valid HTTP header field name.`);
    if (!isHeaderValue(value))
      throw new DomError("SyntaxError", `'${value}' is not a valid HTTP header field value.`);
    if (ua.isForbiddenRequestHeader(name, value)) ua.warn("header-dropped", name);
    else ua.combineHeader(name, value, headers);
  }

  send(payload: Payload): void {
    const request = this.#finishRequest(this.#unsentRequest(), payload);
    this.#sent = true;
    if (this.#synchronous) return this.#sendSynchronously(request);
    const length = request.body?.length ?? 0;
    this.#uploading = request.body !== null && request.useCorsPreflight;
    this.progress(["loadstart"]);
    if (this.#uploading) this.upload.progress(["loadstart"], 0, length);
    if (!this.#sent || this.#request !== request) return;
    this.#lastProgress = Number.NEGATIVE_INFINITY;
    this.#transfer = new XhrTransfer(this.scope, request, {
      uploaded: (sent) =>
        sent < length && this.#uploading && this.upload.progress(["progress"], sent, length),
      uploadEnded: () => this.#endUpload(["progress", "load", "loadend"], length),
      responded: (response) => {
        this.#response = new XhrResponse(this.scope, response);
        this.#changeState(HEADERS_RECEIVED);
      },
      received: (chunk) => this.#receive(chunk),
      ended: () => this.#end(),
      failed: (failure) => this.#fail(failure),
    });
    this.#transfer.setTimeout(this.#timeout);
  }

  abort(): void {
    this.#transfer?.stop("abort");
    if (this.#sent) this.#fail("abort");
    if (this.readyState !== DONE) return;
    this.readyState = UNSENT;
    this.#response = new XhrResponse(this.scope);
  }

  #finishRequest(request: Request, payload: Payload): Request {
    const { client, headerList: headers, method } = request;
    if (payload !== null && method !== "GET" && method !== "HEAD") {
      const { body, type } = this.scope.callModel((ua) =>
        "init" in payload
          ? ua.safelyExtractBody(toModelBodyInit(this.scope, payload.init))
          : encodeDocument(payload.document),
      );
      const authored = headers.get("content-type");
      const isText = "document" in payload || typeof payload.init === "string";
      const isParams = "init" in payload && payload.init instanceof URLSearchParams;
      if (authored === null && type !== null) headers.set("Content-Type", type);
      else if (authored !== null && (isText || isParams))
        headers.set(
          "Content-Type",
          this.scope.ua.correctXhrCharset(authored, isText ? "text" : "search-params"),
        );
      request.body = body;
    }
    return Object.assign(request, {
      source: "fetch",
      mode: "cors",
      unsafeRequest: true,
      initiatorType: "xmlhttprequest",
      useCorsPreflight: hasListeners(this.upload.wrapper),
      credentialsMode: this.#withCredentials ? "include" : "same-origin",
      policyContainer: client?.policyContainer ?? request.policyContainer,
    } satisfies Partial<Request>);
  }

  #sendSynchronously(request: Request): void {
    const result = fetchSynchronously(this.scope, request, this.#timeout);
    if (result === null || result.response.error !== null) {
      [this.readyState, this.#sent] = [DONE, false];
      throw new DomError(
        result === null ? "TimeoutError" : "NetworkError",
        `Failed to load '${request.urlList[0].href}'${result?.response.error?.reason === "sync-xhr-leaving" ? IN_DISMISSAL : "."}`,
      );
    }
    this.#response = new XhrResponse(this.scope, result.response);
    this.#response.add(result.body);
    this.#end();
  }

  #receive(chunk: Bytes): void {
    const response = this.#response;
    response.add(chunk);
    if (this.scope.ua.now - this.#lastProgress < PROGRESS_INTERVAL) return;
    this.#lastProgress = this.scope.ua.now;
    this.#changeState(LOADING);
    if (this.#response !== response) return;
    response.reported = response.received;
    this.progress(["progress"], response.received, response.length);
  }

  #end(): void {
    const { received, reported, length } = this.#response;
    // The text repeats the last progress event. Browsers do not.
    if (!this.#synchronous && reported !== received) this.progress(["progress"], received, length);
    this.#sent = false;
    this.#changeState(DONE);
    this.progress(["load", "loadend"], received, length);
  }

  #fail(failure: Failure | null): void {
    const types = failure === null ? ["loadend"] : [failure, "loadend"];
    this.#sent = false;
    this.#response = new XhrResponse(this.scope);
    this.#changeState(DONE);
    this.#endUpload(types, 0);
    this.progress(types);
  }

  #endUpload(types: string[], length: number): void {
    if (!this.#uploading) return;
    this.#uploading = false;
    this.upload.progress(types, length, length);
  }

  #changeState(state: number): void {
    this.readyState = state;
    this.fire("readystatechange");
  }

  #unsentRequest(): Request {
    if (this.readyState !== OPENED || this.#sent) throw invalidState("The object's state must be OPENED.");
    return this.#request as Request;
  }

  #requireResponseType(type: ResponseType): void {
    if (this.#responseType === "" || this.#responseType === type) return;
    throw invalidState(
      `The value is only accessible if the object's 'responseType' is '' or '${type}' (was '${this.#responseType}').`,
    );
  }

  #requireNoBodyYet(message: string): void {
    if (this.readyState >= LOADING) throw invalidState(message);
  }

  #refuseIfBlockingWindow(synchronous: boolean, message: string): void {
    if (!synchronous || this.scope.environment.kind !== "window") return;
    throw new DomError("InvalidAccessError", message);
  }
}

function encodeDocument(document: DomDocument): BodyWithType {
  const { markup, xml } = serializeDocument(document);
  return {
    body: bodyFromBytes(utf8Encode(markup)),
    type: `${xml ? "application/xml" : "text/html"};charset=UTF-8`,
  };
}

const payload = idl.nullable(
  (value): Payload =>
    isDomObject(value, "Document")
      ? { document: unwrapDom<DomDocument>(value, "Document") }
      : { init: bufferedBodyInit(value) },
);

defineInterface(XMLHttpRequestEventTarget, {
  name: "XMLHttpRequestEventTarget",
  inherits: "EventTarget",
  handlers: ["loadstart", "progress", "abort", "error", "load", "timeout", "loadend"],
});
defineInterface(XMLHttpRequestUpload, { name: "XMLHttpRequestUpload" });
defineInterface(XMLHttpRequest, {
  name: "XMLHttpRequest",
  construct: signature([], (scope) => new XMLHttpRequest(scope)),
  constants: { UNSENT, OPENED, HEADERS_RECEIVED, LOADING, DONE },
  attributes: [
    "readyState",
    "upload",
    "responseURL",
    "status",
    "statusText",
    "response",
    "responseText",
    "responseXML",
  ],
  writable: { timeout: idl.unsignedLong, withCredentials: idl.boolean, responseType: idl.DOMString },
  operations: {
    // An `async` that is given as undefined is false.
    open: [idl.ByteString, idl.USVString, idl.variadic((value) => value ?? null)],
    setRequestHeader: [idl.ByteString, idl.ByteString],
    send: [idl.optional(payload, null)],
    abort: [],
    getResponseHeader: [idl.ByteString],
    getAllResponseHeaders: [],
    overrideMimeType: [idl.DOMString],
  },
  handlers: ["readystatechange"],
});
