import type { Agent } from "../../agent/agent.ts";
import type { Environment } from "../../agent/environment.ts";
import { WebException } from "../../agent/errors.ts";
import { type ReasonCode, reasons } from "../../agent/reasons.ts";
import { isHttpUrl, isPotentiallyTrustworthyUrl } from "../../infra/url.ts";
import type { RequestInfo, RequestInit, RequestObject } from "../api/objects.ts";
import { logRefusedCall } from "../refused-call.ts";
import type { Request } from "../request.ts";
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

/** What Web IDL checks before the steps run. A scenario's step has no binding that would. */
function checkCall(ua: Agent, client: Environment, init: DeferredRequestInit): void {
  if (!ua.isFetchLaterExposed(client)) throw exception("ReferenceError", "insecure-context");
  if (!Number.isFinite(init.activateAfter ?? 0)) throw exception("TypeError", "invalid-request");
}

/** The record that it returns stands behind the `FetchLaterResult`. */
fetchLater.spec = "https://fetch.spec.whatwg.org/#dom-window-fetchlater";
export function fetchLater(
  ua: Agent,
  client: Environment,
  input: RequestInfo,
  init: DeferredRequestInit,
): DeferredFetchRecord {
  let requestObject: RequestObject;
  let request: Request;
  let activateAfter: number | null;
  try {
    checkCall(ua, client, init); // Ours
    requestObject = ua.constructRequest(client, input, init); // 1
    if (requestObject.signal.aborted) throw requestObject.signal.reason; // 2
    request = requestObject.request; // 3
    activateAfter = init.activateAfter ?? null; // 4-5
    ua.validateDeferredRequest(client, request, activateAfter); // 6-10
    ua.enforceDeferredFetchQuota(client, request); // 11-13
  } catch (thrown) {
    // Ours: an `Error` is a fault of the model's or of a patch's, and no refusal.
    if (!(thrown instanceof Error)) logRefusedCall(ua, { api: "fetchLater", client, input, init }, thrown);
    throw thrown;
  }
  // 14-15: the record holds `activated`, which starts as false
  const deferredRecord = ua.queueDeferredFetch(request, activateAfter, () => {
    deferredRecord.activated = true;
    ua.emit({ type: "deferred-activated", deferred: deferredRecord.id });
  });
  requestObject.signal.addAbortSteps(() => ua.abortDeferredFetch(deferredRecord)); // 16
  return deferredRecord; // 17
}

validateDeferredRequest.spec = "https://fetch.spec.whatwg.org/#dom-window-fetchlater";
validateDeferredRequest.steps = "6-10";
export function validateDeferredRequest(
  ua: Agent,
  client: Environment,
  request: Request,
  activateAfter: number | null,
): void {
  const url = request.urlList[0];
  if (activateAfter !== null && activateAfter < 0) throw exception("RangeError", "negative-activate-after"); // 6
  if (client.activity !== "running") throw exception("TypeError", "not-fully-active"); // 7
  if (!isHttpUrl(url)) throw exception("TypeError", "deferred-scheme"); // 8
  // 9
  if (!isPotentiallyTrustworthyUrl(url))
    throw exception(ua.constants.deferredFetchUntrustworthyError, "deferred-untrustworthy");
  // 10
  if (request.body !== null && request.body.length === null)
    throw exception("TypeError", "deferred-unknown-length");
}

enforceDeferredFetchQuota.spec = "https://fetch.spec.whatwg.org/#dom-window-fetchlater";
enforceDeferredFetchQuota.steps = "11-13";
export function enforceDeferredFetchQuota(ua: Agent, client: Environment, request: Request): void {
  const { document } = client;
  if (document === null) throw exception("TypeError", "not-fully-active");
  const { origin } = request.urlList[0];
  const quota = ua.availableDeferredFetchQuota(document, origin); // 11
  const requested = ua.totalRequestLength(request); // 12
  // 13
  if (quota < requested) {
    const holders = describeQuotaHolders(ua, document);
    ua.emit({ type: "quota-exceeded", client: client.id, requested, available: quota, holders });
    const reason = quota < ua.availableDeferredFetchQuota(document, null) ? "quota-origin" : "quota-pool";
    const message = `fetchLater needs ${requested} bytes, and ${quota} are available for ${origin.serialized}`;
    throw new WebException("QuotaExceededError", reason, message, { quota, requested }).shownAs(
      `fetchLater exceeds its quota for the origin: got ${requested} bytes, expected less than ${quota} bytes.`,
    );
  }
}

/** What the method's Web IDL says: it is on `Window`, in secure contexts. */
isFetchLaterExposed.spec = "https://fetch.spec.whatwg.org/#fetch-method";
export function isFetchLaterExposed(_ua: Agent, { kind, isSecureContext }: Environment): boolean {
  return kind === "window" && isSecureContext;
}

fetchLaterResultActivated.spec = "https://fetch.spec.whatwg.org/#dom-fetchlaterresult-activated";
export function fetchLaterResultActivated(_ua: Agent, deferredRecord: DeferredFetchRecord): boolean {
  return deferredRecord.activated;
}
