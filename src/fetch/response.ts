import type { Agent } from "../agent/agent.ts";
import type { ResponseHead } from "../agent/network.ts";
import type { ReasonCode } from "../agent/reasons.ts";
import { HeaderList } from "../infra/header-list.ts";
import type { Url } from "../infra/url.ts";
import type { ReservedServiceWorkerClient } from "../service-workers/records.ts";
import type { StoredResponse } from "../storage/stores.ts";
import { type Body, ByteStream, bodyFromBytes, bodyFromStream } from "./body.ts";
import type { BodyInfo } from "./timing-info.ts";

export type RedirectTaint = "same-origin" | "same-site" | "cross-site";

/** Why a check refused something. A check that passes gives null. */
export interface Refusal {
  readonly reason: ReasonCode;
  readonly detail: string;
}

/** https://fetch.spec.whatwg.org/#concept-response */
export interface Response {
  type: "basic" | "cors" | "default" | "error" | "opaque" | "opaqueredirect";
  aborted: boolean;
  urlList: readonly Url[];
  status: number;
  statusMessage: string;
  headerList: HeaderList;
  body: Body | null;
  cacheState: "" | "local" | "validated";
  /** In lower case. */
  corsExposedHeaderNameList: readonly string[];
  rangeRequested: boolean;
  requestIncludesCredentials: boolean;
  timingAllowPassed: boolean;
  navigationTimingAllowValuesList: readonly (readonly string[])[];
  bodyInfo: BodyInfo;
  redirectTaint: RedirectTaint;
  /** The response behind a filtered one. */
  internalResponse: Response | null;

  // Ours
  /** Every network error says why, and nothing else has this. */
  error: Refusal | null;
  /** From sending the request to getting this from the network. */
  responseDelay: number;
  /** For a document or a worker's script, the client that its request reserved. */
  resultingClient: ReservedServiceWorkerClient | null;
}

const none: readonly never[] = [];

export function createResponse(head: ResponseHead, body: Body | null): Response {
  const size = body?.length ?? 0;
  return {
    type: "default",
    aborted: false,
    status: head.status,
    statusMessage: head.statusText,
    headerList: head.headers,
    body,
    urlList: [],
    internalResponse: null,
    error: null,
    cacheState: "",
    bodyInfo: { encodedSize: size, decodedSize: size, contentType: "", contentEncoding: "" },
    redirectTaint: "same-origin",
    corsExposedHeaderNameList: none,
    rangeRequested: false,
    requestIncludesCredentials: true,
    timingAllowPassed: false,
    navigationTimingAllowValuesList: none,
    responseDelay: 0,
    resultingClient: null,
  };
}

/** A response from the HTTP cache. */
export function restoreResponse({ head, body, bodyInfo }: StoredResponse): Response {
  const response = createResponse(head, bodyFromBytes(body));
  if (bodyInfo?.contentEncoding) response.bodyInfo = bodyInfo;
  return response;
}

export function refusal(reason: ReasonCode, detail = ""): Refusal {
  return { reason, detail };
}

export function networkError(reason: ReasonCode | Refusal, detail = ""): Response {
  const response = createResponse({ status: 0, statusText: "", headers: new HeaderList() }, null);
  response.type = "error";
  response.error = typeof reason === "string" ? { reason, detail } : reason;
  response.aborted = response.error.reason === "aborted";
  return response;
}

export function unfiltered(response: Response): Response {
  return response.internalResponse ?? response;
}

/** The spec's filtered response is a view, and ours is a copy. This copies what main fetch sets after filtering. */
export function refreshFilteredResponse(response: Response): void {
  const { internalResponse, type } = response;
  if (internalResponse === null) return;
  if (type !== "opaque") response.urlList = internalResponse.urlList;
  if (type !== "opaque" && type !== "opaqueredirect") response.body = internalResponse.body;
  response.redirectTaint = internalResponse.redirectTaint;
  response.timingAllowPassed = internalResponse.timingAllowPassed;
  response.navigationTimingAllowValuesList = internalResponse.navigationTimingAllowValuesList;
}

/** Filters a response afresh, for code that changes its internal response in ways that main fetch does not. */
export function refilterResponse(ua: Agent, response: Response): void {
  const { internalResponse, type } = response;
  if (internalResponse !== null && type !== "default" && type !== "error")
    Object.assign(response, ua.filterResponse(internalResponse, type));
}

export function responseUrl({ urlList }: Response): Url | null {
  return urlList[urlList.length - 1] ?? null;
}

export function isOkStatus(status: number): boolean {
  return status >= 200 && status <= 299;
}

export function isRangeStatus(status: number): boolean {
  return status === 206 || status === 416;
}

export function isRedirectStatus(status: number): boolean {
  return status === 301 || status === 302 || status === 303 || status === 307 || status === 308;
}

export function isNullBodyStatus(status: number): boolean {
  return status === 101 || status === 103 || status === 204 || status === 205 || status === 304;
}

/** Its status and headers, in the form that the network and the stores keep them. */
export function headOf({ status, statusMessage, headerList }: Response): ResponseHead {
  return { status, statusText: statusMessage, headers: headerList };
}

/** A copy whose reader can give up without stopping the fetch that the body comes from. */
export function withOwnBody(response: Response): Response {
  const stream = new ByteStream();
  response.body?.stream.observe({
    chunk: (bytes) => stream.enqueue(bytes),
    end: () => stream.close(),
    fail: (failure) => stream.fail(failure),
  });
  return { ...response, body: response.body && bodyFromStream(stream) };
}
