import type { Agent } from "../agent/agent.ts";
import { HeaderList } from "../infra/header-list.ts";
import { currentUrl, type Request } from "./request.ts";
import { type Response, refusal } from "./response.ts";

applyResponseTainting.spec = "https://fetch.spec.whatwg.org/#concept-main-fetch";
applyResponseTainting.steps = "14";
export function applyResponseTainting(ua: Agent, request: Request, response: Response): Response {
  // 14
  if (response.error === null && response.internalResponse === null) {
    // 14.1
    if (request.responseTainting === "cors") {
      const headerNames = ua.extractHeaderListValues("Access-Control-Expose-Headers", response.headerList); // 14.1.1
      // 14.1.2
      if (request.credentialsMode !== "include" && Array.isArray(headerNames) && headerNames.includes("*"))
        response.corsExposedHeaderNameList = [...new Set(response.headerList.all.map(({ key }) => key))];
      // 14.1.3
      else if (Array.isArray(headerNames))
        response.corsExposedHeaderNameList = headerNames.map((name) => name.toLowerCase());
    }
    return ua.filterResponse(response, request.responseTainting); // 14.2, 14.2.1-14.2.3
  }
  return response;
}

filterResponse.spec = "https://fetch.spec.whatwg.org/#concept-filtered-response";
export function filterResponse(
  ua: Agent,
  internal: Response,
  type: "basic" | "cors" | "opaque" | "opaqueredirect",
): Response {
  const filtered = { ...internal };
  filtered.type = type;
  filtered.internalResponse = internal;
  if (type === "basic") {
    filtered.headerList = internal.headerList.filter(({ key }) => !ua.isForbiddenResponseHeaderName(key));
  } else if (type === "cors") {
    const exposed = internal.corsExposedHeaderNameList;
    filtered.headerList = internal.headerList.filter(({ key }) =>
      ua.isCorsSafelistedResponseHeaderName(key, exposed),
    );
  } else {
    filtered.status = 0;
    filtered.statusMessage = "";
    filtered.headerList = new HeaderList();
    filtered.body = null;
    filtered.bodyInfo = { encodedSize: 0, decodedSize: 0, contentType: "", contentEncoding: "" };
    if (type === "opaque") filtered.urlList = [];
  }
  return filtered;
}

/** Logs that a `*` in Access-Control-Expose-Headers was taken for a header's name. */
explainHiddenHeaders.spec = "https://fetch.spec.whatwg.org/#concept-response-cors-exposed-header-name-list";
export function explainHiddenHeaders(ua: Agent, request: Request, response: Response): void {
  if (response.type !== "cors" || request.credentialsMode !== "include" || request.fetch === 0) return;
  if (!response.corsExposedHeaderNameList.includes("*")) return;
  const [fetch, url] = [request.fetch, currentUrl(request)];
  ua.emit({ type: "explanation", what: "headers-hidden", fetch, url, ...refusal("expose-wildcard") });
}
