import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import { present } from "../agent/errors.ts";
import { sliceBytes } from "../infra/bytes.ts";
import { HeaderList } from "../infra/header-list.ts";
import type { Url } from "../infra/url.ts";
import { bodyFromBytes } from "./body.ts";
import { type BlobUrlEntry, currentUrl, type Request } from "./request.ts";
import { createResponse, networkError, type Response } from "./response.ts";

resolveBlobUrl.spec = "https://w3c.github.io/FileAPI/#blob-url-resolve";
export function resolveBlobUrl(ua: Agent, url: Url): BlobUrlEntry | null {
  return url.scheme === "blob" ? (ua.blobUrls.get(url.hrefWithoutFragment) ?? null) : null;
}

/** The entry stands for its blob. A request that has no environment is the user's own, and may have any. */
obtainBlobObject.spec = "https://w3c.github.io/FileAPI/#blob-url-obtain-object";
export function obtainBlobObject(
  ua: Agent,
  blobUrlEntry: BlobUrlEntry,
  environment: Environment | null | "top-level-navigation" | "top-level-self-fetch",
): BlobUrlEntry | null {
  if (environment === null || typeof environment === "string") return blobUrlEntry;
  return ua.storageKey(environment).key === ua.storageKey(blobUrlEntry.environment).key ? blobUrlEntry : null;
}

determineEnvironment.spec = "https://fetch.spec.whatwg.org/#request-determine-the-environment";
export function determineEnvironment(_ua: Agent, request: Request): Environment | null {
  // 1 left out: a reserved client has no storage key in the model, so the client that navigates stands in for it
  if (request.client !== null) return request.client; // 2
  return null; // 3
}

blobFetch.spec = "https://fetch.spec.whatwg.org/#concept-scheme-fetch";
blobFetch.steps = "3.2.1-3.2.15";
export function blobFetch(ua: Agent, request: Request): Response {
  const blobUrlEntry = request.blobEntry ?? ua.resolveBlobUrl(currentUrl(request)); // 3.2.1
  // 3.2.2
  if (request.method !== "GET") return networkError("blob-method");
  if (blobUrlEntry === null) return networkError("blob-missing");
  const requestEnvironment = ua.determineEnvironment(request); // 3.2.3
  let isTopLevelSelfFetch = false; // 3.2.4
  // 3.2.5
  if (request.client !== null) {
    const global = request.client; // 3.2.5.1
    // 3.2.5.2
    if (
      global.document?.navigable.container === null &&
      requestEnvironment?.creationUrl.href === currentUrl(request).href
    )
      isTopLevelSelfFetch = true;
  }
  // 3.2.6
  const stringOrEnvironment = ((): Environment | null | "top-level-navigation" | "top-level-self-fetch" => {
    if (request.destination === "document") return "top-level-navigation"; // 3.2.6.1
    if (isTopLevelSelfFetch) return "top-level-self-fetch"; // 3.2.6.2
    return requestEnvironment; // 3.2.6.3
  })();
  const blob = ua.obtainBlobObject(blobUrlEntry, stringOrEnvironment); // 3.2.7
  if (blob === null) return networkError("blob-missing"); // 3.2.8
  const response = createResponse({ status: 200, statusText: "", headers: new HeaderList() }, null); // 3.2.9
  const fullLength = blob.bytes.length; // 3.2.10
  const serializedFullLength = String(fullLength); // 3.2.11
  const { type } = blob; // 3.2.12
  // 3.2.13
  if (!request.headerList.has("range")) {
    const bodyWithType = ua.safelyExtractBody({ kind: "Blob", bytes: blob.bytes, type }); // 3.2.13.1
    response.statusMessage = "OK"; // 3.2.13.2
    response.body = bodyWithType.body; // 3.2.13.3
    // 3.2.13.4
    response.headerList = HeaderList.from([
      ["Content-Length", serializedFullLength],
      ["Content-Type", type],
    ]);
  } else {
    response.rangeRequested = true; // 3.2.14, 3.2.14.1
    const rangeHeader = request.headerList.get("range"); // 3.2.14.2
    const rangeValue = ua.parseSingleRangeHeaderValue(present(rangeHeader), true); // 3.2.14.3
    if (rangeValue === null) return networkError("blob-range", rangeHeader ?? ""); // 3.2.14.4
    let { start: rangeStart, end: rangeEnd } = rangeValue; // 3.2.14.5
    // 3.2.14.6
    if (rangeStart === null) {
      // 3.2.14.6.1 erratum: a suffix that is longer than the blob starts at 0, and an empty blob has none
      if (fullLength === 0) return networkError("blob-range", rangeHeader ?? "");
      rangeEnd = Math.min(rangeEnd ?? 0, fullLength);
      rangeStart = fullLength - rangeEnd;
      rangeEnd = rangeStart + rangeEnd - 1; // 3.2.14.6.2
    } else {
      if (rangeStart >= fullLength) return networkError("blob-range", rangeHeader ?? ""); // 3.2.14.7, 3.2.14.7.1
      if (rangeEnd === null || rangeEnd >= fullLength) rangeEnd = fullLength - 1; // 3.2.14.7.2
    }
    const slicedBlob = sliceBytes(blob.bytes, rangeStart, rangeEnd + 1); // 3.2.14.8
    response.body = bodyFromBytes(slicedBlob); // 3.2.14.9-3.2.14.10
    const serializedSlicedLength = String(slicedBlob.length); // 3.2.14.11
    const contentRange = ua.buildContentRange(rangeStart, rangeEnd, fullLength); // 3.2.14.12
    response.status = 206; // 3.2.14.13
    response.statusMessage = "Partial Content"; // 3.2.14.14
    // 3.2.14.15
    response.headerList = HeaderList.from([
      ["Content-Length", serializedSlicedLength],
      ["Content-Type", type],
      ["Content-Range", contentRange],
    ]);
  }
  // Ours: no network counts this body's size for timing.
  response.bodyInfo.encodedSize = response.bodyInfo.decodedSize = response.body.length ?? 0;
  return response; // 3.2.15
}
