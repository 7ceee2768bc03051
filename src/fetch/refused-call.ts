import type { Agent } from "../agent/agent.ts";
import { apiBaseUrl, type Environment } from "../agent/environment.ts";
import { WebException } from "../agent/errors.ts";
import type { EventOf } from "../agent/events.ts";
import { parseUrl } from "../infra/url.ts";
import type { RequestInfo } from "./api/objects.ts";
import type { Body, BodyInit, BodyWithType } from "./body.ts";
import type { Request } from "./request.ts";

export interface ApiCall {
  readonly api: EventOf<"call-refused">["api"];
  readonly client: Environment;
  readonly input: RequestInfo;
  readonly init: { readonly body?: BodyInit | BodyWithType | null | undefined };
}

function bodyOf(ua: Agent, given: ApiCall["init"]["body"]): Body | null {
  if (!given) return null;
  if ("body" in given) return given.body;
  return given.kind === "ReadableStream" ? null : ua.extractBody(given).body;
}

/** Logs why a call made no fetch. Anything thrown but a `WebException` is a page's own abort reason. */
export function logRefusedCall(ua: Agent, { api, client, input, init }: ApiCall, thrown: unknown): void {
  const url = typeof input === "string" ? parseUrl(input, apiBaseUrl(client)) : input.request.urlList[0];
  const { reason, message } =
    thrown instanceof WebException ? thrown : { reason: "aborted" as const, message: "" };
  const given = bodyOf(ua, init.body);
  const [body, bodyLength] = [given?.source ?? null, given?.length ?? null];
  ua.emit({ type: "call-refused", api, client: client.id, url, body, bodyLength, reason, detail: message });
}

/** The figures behind a `keepalive-cap`. */
export function keepaliveShortfall(ua: Agent, request: Request): string {
  const inflight = request.client ? ua.inflightKeepaliveBytes(request.client.fetchGroup, request) : 0;
  return `this body has ${request.body?.length ?? 0} bytes, and ${inflight} of ${ua.constants.keepaliveQuota} are in use`;
}

/** Runs the part of an API that may turn the call down, and logs it if it does. */
export function loggingRefusal<Result>(ua: Agent, call: ApiCall, steps: () => Result): Result {
  try {
    return steps();
  } catch (thrown) {
    if (thrown instanceof WebException) logRefusedCall(ua, call, thrown);
    throw thrown;
  }
}
