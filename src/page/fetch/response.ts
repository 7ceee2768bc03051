import type { HeadersGuard } from "../../fetch/header-guards.ts";
import * as model from "../../fetch/response.ts";
import { HeaderList } from "../../infra/header-list.ts";
import { defineInterface, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import type { Scope } from "../scope.ts";
import type { PageBody } from "./body.ts";
import { bodyInit, type Extracted, extractBody } from "./body-init.ts";
import { BodyOwner, bodyMethods } from "./body-mixin.ts";
import { Headers, headersInit } from "./headers.ts";

type Head = Pick<model.Response, "type" | "status" | "statusMessage" | "headerList" | "urlList">;

/** https://fetch.spec.whatwg.org/#response-class */
export class Response extends BodyOwner {
  readonly #head: Head;
  readonly type: string;
  readonly status: number;
  readonly statusText: string;
  readonly ok: boolean;
  readonly url: string;
  readonly redirected: boolean;

  constructor(scope: Scope, head: Head, guard: HeadersGuard, content: PageBody | null) {
    super(scope, new Headers(scope, { list: head.headerList, guard }), content);
    this.#head = head;
    ({ type: this.type, status: this.status, statusMessage: this.statusText } = head);
    this.ok = model.isOkStatus(head.status);
    this.url = head.urlList.at(-1)?.hrefWithoutFragment ?? "";
    this.redirected = head.urlList.length > 1;
  }

  protected override get isFromServer(): boolean {
    return this.type === "basic" || this.type === "cors";
  }

  clone(): Response {
    this.requireUsable("Response body is already used");
    const head = { ...this.#head, headerList: this.#head.headerList.clone() };
    return new Response(this.scope, head, this.headers.guarded.guard, this.content?.clone() ?? null);
  }
}

function headOf(status: number, statusText = ""): Head {
  return { type: "default", status, statusMessage: statusText, headerList: new HeaderList(), urlList: [] };
}

const responseInit = idl.dictionary("ResponseInit", {
  headers: headersInit,
  status: idl.unsignedShort,
  statusText: idl.ByteString,
});

/** https://fetch.spec.whatwg.org/#initialize-a-response */
function createResponse(
  scope: Scope,
  init: ReturnType<typeof responseInit>,
  extracted: Extracted | null,
  type = extracted?.model.type,
): Response {
  const { status = 200, statusText = "" } = init;
  if (status < 200 || status > 599)
    throw new RangeError(`The status provided (${status}) is outside the range [200, 599].`);
  if (/[^\t\x20-\x7e\x80-\xff]/.test(statusText)) throw new TypeError("Invalid statusText");
  const response = new Response(scope, headOf(status, statusText), "response", extracted?.body ?? null);
  response.headers.fill(init.headers);
  if (extracted !== null && model.isNullBodyStatus(status))
    throw new TypeError("Response with null body status cannot have body");
  if (type) response.headers.guarded.list.appendIfAbsent("Content-Type", type);
  return response;
}

function redirect(scope: Scope, input: string, status: number): Response {
  const url = scope.parseUrl(input);
  if (url === null) throw new TypeError(`Failed to parse URL from ${input}`);
  if (!model.isRedirectStatus(status)) throw new RangeError("Invalid status code");
  return new Response(
    scope,
    { ...headOf(status), headerList: HeaderList.from([["Location", url.href]]) },
    "immutable",
    null,
  );
}

function json(scope: Scope, data: unknown, init: ReturnType<typeof responseInit>): Response {
  const text = JSON.stringify(data);
  if (text === undefined) throw new TypeError("The data is not JSON serializable");
  return createResponse(scope, init, extractBody(scope, text), "application/json");
}

defineInterface(Response, {
  name: "Response",
  construct: signature([idl.optional(bodyInit, null), responseInit], (scope, body, init) =>
    createResponse(
      scope,
      init,
      body === null
        ? null
        : extractBody(scope, body, "Response body object should not be disturbed or locked"),
    ),
  ),
  statics: {
    error: signature([], (scope) => new Response(scope, { ...headOf(0), type: "error" }, "immutable", null)),
    redirect: signature([idl.USVString, idl.optional(idl.unsignedShort, 302)], redirect),
    json: signature([idl.any, responseInit], json),
  },
  attributes: ["type", "url", "redirected", "status", "ok", "statusText", "headers", "body", "bodyUsed"],
  operations: { clone: [], textStream: [] },
  promises: bodyMethods,
});
