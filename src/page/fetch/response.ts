import type { Agent } from "../../agent/agent.ts";
import type { Environment } from "../../agent/environment.ts";
import type { ResponseInit, ResponseObject } from "../../fetch/api/objects.ts";
import { defineInterface, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import type { Scope } from "../scope.ts";
import { addedMembers } from "./added-members.ts";
import { bodyInit, toModelBodyInit } from "./body-init.ts";
import { BodyOwner, bodyMethods } from "./body-mixin.ts";
import { Headers, headersInit } from "./headers.ts";
import { scriptRealmOf } from "./script-realm.ts";

/** The binding of `Response`. Its steps are in `fetch/api`. */
export class Response extends BodyOwner<ResponseObject> {
  get type(): string {
    return this.run((ua) => ua.getResponseType(this.object));
  }

  get url(): string {
    return this.run((ua) => ua.getResponseUrl(this.object));
  }

  get redirected(): boolean {
    return this.run((ua) => ua.getResponseRedirected(this.object));
  }

  get status(): number {
    return this.run((ua) => ua.getResponseStatus(this.object));
  }

  get ok(): boolean {
    return this.run((ua) => ua.getResponseOk(this.object));
  }

  get statusText(): string {
    return this.run((ua) => ua.getResponseStatusText(this.object));
  }

  get headers(): Headers {
    return Headers.of(
      this.scope,
      this.run((ua) => ua.getResponseHeaders(this.object)),
    );
  }

  clone(): Response {
    return made(this.scope, (ua) => ua.responseClone(this.object));
  }

  protected override get isFromServer(): boolean {
    const { type } = this.object.response;
    return type === "basic" || type === "cors";
  }
}

function made(scope: Scope, make: (ua: Agent, client: Environment) => ResponseObject): Response {
  return new Response(scope, scope.callModel(make));
}

const responseInit = idl.dictionary("ResponseInit", {
  headers: headersInit,
  status: idl.unsignedShort,
  statusText: idl.ByteString,
});

function withDefaults(init: Partial<ResponseInit>): ResponseInit {
  return { status: 200, statusText: "", ...init };
}

defineInterface(Response, {
  name: "Response",
  construct: signature([idl.optional(bodyInit, null), responseInit], (scope, body, init) =>
    made(scope, (ua) =>
      ua.constructResponse(body === null ? null : toModelBodyInit(scope, body), withDefaults(init)),
    ),
  ),
  statics: {
    error: signature([], (scope) => made(scope, (ua) => ua.responseError())),
    redirect: signature([idl.USVString, idl.optional(idl.unsignedShort, 302)], (scope, url, status) =>
      made(scope, (ua, client) => ua.responseRedirect(client, url, status)),
    ),
    json: signature([idl.any, responseInit], (scope, data, init) =>
      made(scope, (ua) => ua.responseJson(data, withDefaults(init), scriptRealmOf(scope))),
    ),
  },
  attributes: ["type", "url", "redirected", "status", "ok", "statusText", "headers", "body", "bodyUsed"],
  operations: { clone: [], textStream: [] },
  promises: bodyMethods,
  delegated: addedMembers("Response", "Body"),
});
