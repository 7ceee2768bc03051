import type { Agent } from "../agent/agent.ts";
import type { Steps } from "../agent/threads.ts";
import { type Bytes, noBytes } from "../infra/bytes.ts";
import { processDataUrl } from "../infra/data-url.ts";
import { HeaderList } from "../infra/header-list.ts";
import { bodyFromBytes } from "./body.ts";
import { type FetchParams, isCanceled } from "./records.ts";
import { currentUrl } from "./request.ts";
import { createResponse, networkError, type Response } from "./response.ts";

function okResponse(contentType: string, bytes: Bytes): Response {
  const headers = HeaderList.from([["Content-Type", contentType]]);
  return createResponse({ status: 200, statusText: "OK", headers }, bodyFromBytes(bytes));
}

schemeFetch.spec = "https://fetch.spec.whatwg.org/#concept-scheme-fetch";
schemeFetch.omits = "file: URLs, which give a network error.";
export function* schemeFetch(ua: Agent, fetchParams: FetchParams): Steps<Response> {
  if (isCanceled(fetchParams)) return ua.appropriateNetworkError(fetchParams); // 1
  const { request } = fetchParams; // 2
  const url = currentUrl(request);
  // 3
  switch (url.scheme) {
    // 3.1
    case "about":
      if (url.path === "blank") return okResponse("text/html;charset=utf-8", noBytes);
      return networkError("about-unknown");
    // 3.2
    case "blob":
      return ua.blobFetch(request); // 3.2.1-3.2.15
    // 3.3
    case "data": {
      const dataUrlStruct = processDataUrl(url); // 3.3.1
      if (dataUrlStruct === null) return networkError("data-malformed"); // 3.3.2
      const { mimeType } = dataUrlStruct; // 3.3.3: it comes serialized
      return okResponse(mimeType, dataUrlStruct.body); // 3.3.4
    }
    // 3.4: the model reads no files, so it gives the error that the text suggests
    case "file":
      break;
    // 3.5
    case "http":
    case "https":
      return yield* ua.httpFetch(fetchParams, false);
  }
  return networkError("scheme-unsupported", url.scheme); // 4
}
