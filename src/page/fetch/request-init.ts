import type { Agent } from "../../agent/agent.ts";
import { addedRequestOptions } from "../../fetch/api/request-options.ts";
import type { DeferredRequestInit } from "../../fetch/deferred/fetch-later.ts";
import * as idl from "../idl/types.ts";
import { Signal } from "../jsdom/events.ts";
import type { Scope } from "../scope.ts";
import { bodyInit, bufferedBodyInit, toModelBodyInit } from "./body-init.ts";
import { headersInit } from "./headers.ts";

/** An agent's patches decide what its dictionaries take, so `convertRequestInit` converts this argument. */
export const unconvertedInit: idl.Converter<unknown> = idl.optional(idl.any);

function createDictionaries(ua: Agent) {
  const { enumerations } = ua;
  const RequestInit = idl.dictionary("RequestInit", {
    body: ua.implementsApi("duplex") ? bodyInit : idl.nullable(bufferedBodyInit),
    cache: idl.enumeration("RequestCache", ...enumerations.RequestCache),
    credentials: idl.enumeration("RequestCredentials", ...enumerations.RequestCredentials),
    duplex: idl.enumeration("RequestDuplex", ...enumerations.RequestDuplex),
    headers: headersInit,
    integrity: idl.DOMString,
    keepalive: idl.boolean,
    method: idl.ByteString,
    mode: idl.enumeration("RequestMode", ...enumerations.RequestMode),
    priority: idl.enumeration("FetchPriority", ...enumerations.RequestPriority),
    redirect: idl.enumeration("RequestRedirect", ...enumerations.RequestRedirect),
    referrer: idl.USVString,
    referrerPolicy: idl.enumeration("ReferrerPolicy", ...enumerations.ReferrerPolicy),
    signal: idl.nullable((value) => new Signal(value)),
    window: idl.any,
  });
  const DeferredRequestInit = idl.dictionary(
    "DeferredRequestInit",
    { activateAfter: idl.double },
    RequestInit,
  );
  return { RequestInit, DeferredRequestInit };
}

/** The last argument of `new Request()`, `fetch()` or `fetchLater()`, as the model takes it. */
export function convertRequestInit(
  scope: Scope,
  value: unknown,
  type: "RequestInit" | "DeferredRequestInit" = "RequestInit",
): DeferredRequestInit {
  const { body, ...init } = scope.once(createDictionaries, () => createDictionaries(scope.ua))[type](value);
  return {
    ...init,
    ...addedRequestOptions(scope.ua, value as object | null | undefined),
    body: body === undefined || body === null ? body : toModelBodyInit(scope, body),
  };
}
