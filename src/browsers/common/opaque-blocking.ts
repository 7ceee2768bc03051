import type { Agent } from "../../agent/agent.ts";
import type { Steps } from "../../agent/threads.ts";
import { type FetchParams, isCanceled } from "../../fetch/records.ts";
import { currentUrl } from "../../fetch/request.ts";
import { headOf, networkError, type Response } from "../../fetch/response.ts";
import { sliceBytes, utf8Decode } from "../../infra/bytes.ts";
import { isSameOrigin } from "../../infra/origin.ts";
import type { Quirk } from "../quirk.ts";
import { awaitBody, essenceOf, SNIFFED_BYTES } from "./sniffing.ts";

const SAFE =
  /^(audio\/|video\/)|^(text\/(css|vtt)|image\/svg\+xml|application\/(dash\+xml|ogg|vnd\.apple\.mpegurl))$/;
const NEVER_SNIFFED =
  /^(text\/(csv|event-stream)|multipart\/(byteranges|signed)|application\/(pdf|zip|(x-)?gzip|x-protobuf|msword))$/;
const DOCUMENT = /^text\/(html|plain)$|^(text|application)\/(json|xml)$|\+(json|xml)$/;
/** How markup and JSON objects begin, and the guards that servers put before JSON. */
const NOT_SCRIPT =
  /^\s*(<(!doctype html|script|html|head|iframe|h1|div|font|table|a|style|title|b|body|br|p|\?xml)|\{\s*"([^"\\]|\\.)*"\s*:)|^(\)\]\}'|\{\} ?&&|for ?\(;;\);|while ?\(1\);)/i;

function* isBlocked(ua: Agent, fetchParams: FetchParams, response: Response): Steps<boolean> {
  const { headerList: headers, status, body } = response;
  const type = essenceOf(ua, headOf(response));
  if (SAFE.test(type)) return false;
  if (NEVER_SNIFFED.test(type) || (ua.determineNosniff(response.headerList) && DOCUMENT.test(type)))
    return true;
  if (status === 206 && /^bytes 0*[1-9]/.test(headers.get("content-range") ?? "")) return true;
  if (body === null || fetchParams.request.method === "HEAD" || [204, 205, 304].includes(status))
    return false;
  const { stream } = body;
  const looksWrong = () =>
    type !== "" && NOT_SCRIPT.test(utf8Decode(sliceBytes(stream.bytes, 0, SNIFFED_BYTES)));
  yield* awaitBody(
    fetchParams,
    stream,
    () => stream.bytes.length >= (type === "" ? 1 : SNIFFED_BYTES) || looksWrong(),
  );
  return looksWrong();
}

/** The proposal is at https://github.com/annevk/orb. */
export const opaqueResponseBlocking: Quirk = {
  id: "opaque-response-blocking",
  summary:
    "A cross-origin `no-cors` response is blocked if its type or its first 1,024 bytes show it to be a document or data.",
  source: "observed",
  algorithms: (base) => ({
    *httpFetch(ua, fetchParams, makeCorsPreflight) {
      const { request, controller } = fetchParams;
      const [url, hop] = [currentUrl(request), request.urlList.length];
      const response = yield* base.httpFetch(ua, fetchParams, makeCorsPreflight);
      const isOpaque = request.mode === "no-cors" && !isSameOrigin(url.origin, request.origin);
      if (!isOpaque || response.error !== null || request.urlList.length > hop) return response;
      const blocks = yield* isBlocked(ua, fetchParams, response);
      if (isCanceled(fetchParams)) return ua.appropriateNetworkError(fetchParams);
      if (!blocks) return response;
      controller.exchange?.hangUp();
      return request.destination === ""
        ? { ...response, body: null }
        : networkError(
            "agent-override",
            `opaque response blocking: another origin answered with ${essenceOf(ua, headOf(response)) || "a document or data"}`,
          );
    },
  }),
};
