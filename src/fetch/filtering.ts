import type { Agent } from "../agent/agent.ts";
import { HeaderList } from "../infra/header-list.ts";
import { currentUrl, type Request } from "./request.ts";
import { type Response, refusal } from "./response.ts";

filterResponse.spec = "https://fetch.spec.whatwg.org/#concept-filtered-response";
export function filterResponse(
  ua: Agent,
  request: Request,
  internal: Response,
  type: "basic" | "cors" | "opaque" | "opaqueredirect",
): Response {
  const filtered = { ...internal };
  filtered.type = type;
  filtered.internalResponse = internal;
  if (type === "basic") {
    filtered.headerList = internal.headerList.filter(({ key }) => !ua.isForbiddenResponseHeaderName(key));
  } else if (type === "cors") {
    const exposed = ua.corsExposedHeaderNames(request, internal);
    filtered.headerList = internal.headerList.filter(({ key }) =>
      ua.isCorsSafelistedResponseHeaderName(key, exposed),
    );
  } else {
    filtered.status = 0;
    filtered.statusMessage = "";
    filtered.headerList = new HeaderList();
    filtered.body = null;
    filtered.bodyInfo = { encodedSize: 0, decodedSize: 0, contentType: "" };
    if (type === "opaque") filtered.urlList = [];
  }
  return filtered;
}

corsExposedHeaderNames.spec = "https://fetch.spec.whatwg.org/#concept-response-cors-exposed-header-name-list";
export function corsExposedHeaderNames(ua: Agent, request: Request, response: Response): string[] {
  const names = response.headerList.tokens("access-control-expose-headers");
  if (names === null || names === "failure") return [];
  if (request.credentialsMode !== "include" && names.includes("*"))
    return response.headerList.all.map(({ key }) => key);
  if (names.includes("*") && request.fetch !== 0) {
    const [fetch, url] = [request.fetch, currentUrl(request)];
    ua.emit({ type: "explanation", what: "headers-hidden", fetch, url, ...refusal("expose-wildcard") });
  }
  return names.map((name) => name.toLowerCase());
}
