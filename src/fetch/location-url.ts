import type { Agent } from "../agent/agent.ts";
import { HeaderList } from "../infra/header-list.ts";
import { parseUrl, type Url, withFragment } from "../infra/url.ts";
import { isRedirectStatus, type Response, responseUrl } from "./response.ts";

/** Header values are bytes. Browsers escape those past ASCII as they stand, so UTF-8 comes through whole. */
function escapeBytes(value: string): string {
  if (!/[\x80-\xff]/.test(value)) return value;
  return value.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
}

function withoutRepeatedLocations(list: HeaderList): HeaderList {
  const lines = list.lines("location");
  return lines.length <= 1 ? list : HeaderList.from([...new Set(lines)].map((line) => ["Location", line]));
}

locationUrl.spec = "https://fetch.spec.whatwg.org/#concept-response-location-url";
export function locationUrl(
  ua: Agent,
  response: Response,
  requestFragment: string | null,
): Url | null | "failure" {
  if (!isRedirectStatus(response.status)) return null; // 1
  // 2 erratum: lines that are identical count as one, as they do in browsers
  const values = ua.extractHeaderListValues("Location", withoutRepeatedLocations(response.headerList));
  // 3
  let location: Url | null | "failure" =
    values === null || values === "failure"
      ? values
      : (parseUrl(escapeBytes(values.join()), responseUrl(response)) ?? "failure");
  if (location !== null && location !== "failure" && location.fragment === null)
    location = withFragment(location, requestFragment); // 4
  return location; // 5
}
