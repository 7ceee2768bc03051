import type { Agent } from "../../agent/agent.ts";
import type { Environment } from "../../agent/environment.ts";
import { WebException } from "../../agent/errors.ts";
import { type ReasonCode, reasons } from "../../agent/reasons.ts";
import { isHttpUrl, isPotentiallyTrustworthyUrl } from "../../infra/url.ts";
import { type ApiCall, loggingRefusal, logRefusedCall } from "../refused-call.ts";
import type { Request } from "../request.ts";
import type { RequestInfo, RequestInit } from "../request-constructor.ts";
import { describeQuotaHolders } from "./holders.ts";
import type { DeferredFetchRecord } from "./records.ts";

export interface DeferredRequestInit extends RequestInit {
  activateAfter?: number | undefined;
}

const shownMessages: Partial<Record<ReasonCode, string>> = {
  "negative-activate-after": "fetchLater's activateAfter cannot be negative.",
  "not-fully-active": "The global scope is shutting down.",
  "deferred-scheme": "fetchLater is only supported over HTTP(S).",
  "deferred-untrustworthy": "fetchLater was passed an insecure URL.",
  "deferred-unknown-length": "fetchLater doesn't support body with unknown length.",
};

function exception(name: string, reason: ReasonCode): WebException {
  const message = `fetchLater failed: ${reasons[reason][0]}`;
  return new WebException(name, reason, message).shownAs(shownMessages[reason] ?? message);
}

fetchLater.spec = "https://fetch.spec.whatwg.org/#dom-window-fetchlater";
export function fetchLater(
  ua: Agent,
  client: Environment,
  input: RequestInfo,
  init: DeferredRequestInit,
): DeferredFetchRecord {
  const call: ApiCall = { api: "fetchLater", client, input, init };
  const { request, signal } = loggingRefusal(ua, call, () => {
    if (!ua.isFetchLaterExposed(client)) throw exception("ReferenceError", "insecure-context");
    if (!Number.isFinite(init.activateAfter ?? 0)) throw exception("TypeError", "invalid-request");
    return ua.constructRequest(client, input, init);
  });
  if (signal?.aborted) {
    logRefusedCall(ua, call, signal.reason);
    throw signal.reason;
  }
  loggingRefusal(ua, call, () => {
    ua.validateDeferredRequest(client, request, init);
    ua.enforceDeferredFetchQuota(client, request);
  });
  const record = ua.queueDeferredFetch(client, request, init);
  signal?.addAbortSteps(() => ua.abortDeferredFetch(record));
  return record;
}

validateDeferredRequest.spec = "https://fetch.spec.whatwg.org/#dom-window-fetchlater";
export function validateDeferredRequest(
  ua: Agent,
  client: Environment,
  request: Request,
  init: DeferredRequestInit,
): void {
  const url = request.urlList[0];
  if ((init.activateAfter ?? 0) < 0) throw exception("RangeError", "negative-activate-after");
  if (client.activity !== "running") throw exception("TypeError", "not-fully-active");
  if (!isHttpUrl(url)) throw exception("TypeError", "deferred-scheme");
  if (!isPotentiallyTrustworthyUrl(url))
    throw exception(ua.constants.deferredFetchUntrustworthyError, "deferred-untrustworthy");
  if (request.body?.length === null) throw exception("TypeError", "deferred-unknown-length");
}

enforceDeferredFetchQuota.spec = "https://fetch.spec.whatwg.org/#dom-window-fetchlater";
export function enforceDeferredFetchQuota(ua: Agent, client: Environment, request: Request): void {
  const { document } = client;
  if (document === null) throw exception("TypeError", "not-fully-active");
  const { origin } = request.urlList[0];
  const quota = ua.availableDeferredFetchQuota(document, origin);
  const requested = ua.totalRequestLength(request);
  if (requested <= quota) return;
  const holders = describeQuotaHolders(ua, document);
  ua.emit({ type: "quota-exceeded", client: client.id, requested, available: quota, holders });
  const reason = quota < ua.availableDeferredFetchQuota(document, null) ? "quota-origin" : "quota-pool";
  const message = `fetchLater needs ${requested} bytes, and ${quota} are available for ${origin.serialized}`;
  throw new WebException("QuotaExceededError", reason, message, { quota, requested }).shownAs(
    `fetchLater exceeds its quota for the origin: got ${requested} bytes, expected less than ${quota} bytes.`,
  );
}

/** The text has no length for a referrer that is not a URL. The default one counts as "about:client". */
totalRequestLength.spec = "https://fetch.spec.whatwg.org/#total-request-length";
export function totalRequestLength(
  _ua: Agent,
  { urlList, referrer, headerList: headers, body }: Request,
): number {
  const referrerText =
    referrer === "client" ? "about:client" : referrer === "no-referrer" ? "" : referrer.href;
  const headersLength = headers.all.reduce((sum, { name, value }) => sum + name.length + value.length, 0);
  return urlList[0].hrefWithoutFragment.length + referrerText.length + headersLength + (body?.length ?? 0);
}

isFetchLaterExposed.spec = "https://fetch.spec.whatwg.org/#dom-window-fetchlater";
export function isFetchLaterExposed(_ua: Agent, { kind, isSecureContext }: Environment): boolean {
  return kind === "window" && isSecureContext;
}
