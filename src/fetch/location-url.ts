import type { Agent } from "../agent/agent.ts";
import { HeaderList } from "../infra/header-list.ts";
import { parseUrl, type Url, withFragment } from "../infra/url.ts";
import { isRedirectStatus, type Response, responseUrl } from "./response.ts";

/** Header values are bytes. Browsers escape those past ASCII as they stand, so UTF-8 comes through whole. */
function escapeBytes(value: string): string {
  return value.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
}

locationUrl.spec = "https://fetch.spec.whatwg.org/#concept-response-location-url";
export function locationUrl(
  ua: Agent,
  response: Response,
  requestFragment: string | null,
): Url | null | "failure" {
  if (!isRedirectStatus(response.status)) return null; // 1
  // 2 erratum: lines that are identical count as one, as they do in browsers
  const lines = [...new Set(response.headerList.lines("location"))];
  const values = ua.extractHeaderListValues(
    "Location",
    HeaderList.from(lines.map((line) => ["Location", line])),
  );
  if (values === null || values === "failure") return values;
  let location = parseUrl(escapeBytes(values.join()), responseUrl(response)); // 3
  if (location?.fragment === null) location = withFragment(location, requestFragment); // 4
  return location ?? "failure"; // 5
}
