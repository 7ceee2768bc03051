import type { ResponseHead } from "../../../agent/network.ts";
import type { Replacements } from "../../../agent/patch.ts";
import type { Signal, Steps } from "../../../agent/threads.ts";
import type { ByteStream } from "../../../fetch/body.ts";
import { type FetchParams, isCanceled } from "../../../fetch/records.ts";
import type { Request } from "../../../fetch/request.ts";
import { headOf } from "../../../fetch/response.ts";
import { extractMimeType } from "../../../infra/mime.ts";
import { isRedirect } from "./connections.ts";

/** The types that Chromium doubts, and how much of the body it reads to make up its mind. */
const DOUBTED = /^(|text\/(plain|xml)|application\/(xml|octet-stream))$/;
export const SNIFFED_BYTES = 1024;

export function essenceOf({ headers }: ResponseHead): string {
  return extractMimeType(headers)?.essence ?? "";
}

export function forbidsSniffing({ headers }: ResponseHead): boolean {
  return headers.members("x-content-type-options")?.[0]?.toLowerCase() === "nosniff";
}

export function isSniffed(response: ResponseHead): boolean {
  return DOUBTED.test(essenceOf(response)) && !forbidsSniffing(response);
}

/** An element's response is sniffed before CORS is checked. An opaque one has sniffing of its own. */
export function isSniffedBeforeChecks(
  { source, responseTainting }: Request,
  response: ResponseHead,
): boolean {
  return (
    source === "element" && responseTainting !== "opaque" && !isRedirect(response) && isSniffed(response)
  );
}

/** Waits on `changed` until `isOver` holds, or there will be no more of a body. */
export function* awaitStream(changed: Signal, stream: ByteStream, isOver: () => boolean): Steps {
  const wake = () => changed.fire();
  stream.observe({ chunk: wake, end: wake, fail: wake });
  while (stream.state === "readable" && !isOver()) yield changed;
}

export function awaitBody(params: FetchParams, stream: ByteStream, isEnough: () => boolean): Steps {
  return awaitStream(params.controller.changed, stream, () => isEnough() || isCanceled(params));
}

export const sniffing: Replacements = (base) => ({
  *httpNetworkOrCacheFetch(ua, params, ...rest) {
    const response = yield* base.httpNetworkOrCacheFetch(ua, params, ...rest);
    const { body } = response;
    if (body === null || !isSniffedBeforeChecks(params.request, headOf(response))) return response;
    yield* awaitBody(params, body.stream, () => body.stream.bytes.length >= SNIFFED_BYTES);
    return isCanceled(params) ? ua.appropriateNetworkError(params) : response;
  },
});
