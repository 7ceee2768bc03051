import type { Agent } from "../agent/agent.ts";
import type { Steps } from "../agent/threads.ts";
import { type Bytes, noBytes, sliceBytes } from "../infra/bytes.ts";
import { processDataUrl } from "../infra/data-url.ts";
import { HeaderList } from "../infra/header-list.ts";
import { parseSingleRange } from "../infra/http-syntax.ts";
import type { Url } from "../infra/url.ts";
import { bodyFromBytes } from "./body.ts";
import type { FetchParams } from "./records.ts";
import { type BlobUrlEntry, currentUrl, type Request } from "./request.ts";
import { createResponse, networkError, type Response } from "./response.ts";

function localResponse(bytes: Bytes, headers: [string, string][], status = 200, statusText = "OK"): Response {
  return createResponse({ status, statusText, headers: HeaderList.from(headers) }, bodyFromBytes(bytes));
}

schemeFetch.spec = "https://fetch.spec.whatwg.org/#concept-scheme-fetch";
schemeFetch.omits = "file: URLs, which give a network error.";
export function* schemeFetch(ua: Agent, fetchParams: FetchParams): Steps<Response> {
  const { request } = fetchParams;
  const url = currentUrl(request);
  switch (url.scheme) {
    case "about":
      if (url.path !== "blank") return networkError("about-unknown");
      return localResponse(noBytes, [["Content-Type", "text/html;charset=utf-8"]]);
    case "blob":
      return ua.blobFetch(request);
    case "data": {
      const content = processDataUrl(url);
      return content
        ? localResponse(content.body, [["Content-Type", content.mimeType]])
        : networkError("data-malformed");
    }
    case "http":
    case "https":
      return yield* ua.httpFetch(fetchParams, false);
    default:
      return networkError("scheme-unsupported", url.scheme);
  }
}

resolveBlobUrl.spec = "https://w3c.github.io/FileAPI/#blob-url-resolve";
export function resolveBlobUrl(ua: Agent, url: Url): BlobUrlEntry | null {
  return url.scheme === "blob" ? (ua.blobUrls.get(url.hrefWithoutFragment) ?? null) : null;
}

blobFetch.spec = "https://fetch.spec.whatwg.org/#concept-scheme-fetch";
export function blobFetch(ua: Agent, request: Request): Response {
  if (request.method !== "GET") return networkError("blob-method");
  const entry = request.blobEntry ?? ua.resolveBlobUrl(currentUrl(request));
  if (entry === null) return networkError("blob-missing");
  if (request.destination !== "document" && request.client !== null && !isTopLevelSelfFetch(request)) {
    const isSamePartition = ua.storageKey(request.client).key === ua.storageKey(entry.environment).key;
    if (!isSamePartition) return networkError("blob-missing");
  }
  const range = request.headerList.get("range");
  if (range !== null) return blobRange(entry, range);
  return localResponse(entry.bytes, [
    ["Content-Length", String(entry.bytes.length)],
    ["Content-Type", entry.type],
  ]);
}

/** A tab that shows a blob may read it again, whichever partition made it. */
function isTopLevelSelfFetch(request: Request): boolean {
  const { client } = request;
  return (
    client?.document?.navigable.container === null && client.creationUrl.href === currentUrl(request).href
  );
}

function blobRange({ bytes, type }: BlobUrlEntry, header: string): Response {
  const range = parseSingleRange(header, true);
  if (range === null || (range.start ?? 0) >= bytes.length) return networkError("blob-range", header);
  const last = bytes.length - 1;
  const start = range.start ?? Math.max(0, bytes.length - (range.end ?? 0));
  const end = range.start === null ? last : Math.min(range.end ?? last, last);
  const slice = sliceBytes(bytes, start, end + 1);
  const headers: [string, string][] = [
    ["Content-Length", String(slice.length)],
    ["Content-Type", type],
    ["Content-Range", `bytes ${start}-${end}/${bytes.length}`],
  ];
  return { ...localResponse(slice, headers, 206, "Partial Content"), rangeRequested: true };
}
