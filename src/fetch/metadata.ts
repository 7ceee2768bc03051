import type { Agent } from "../agent/agent.ts";
import { memoize } from "../infra/memo.ts";
import { isSameOrigin, isSameSite } from "../infra/origin.ts";
import { type StructuredFieldValue, tokenItem } from "../infra/structured-fields.ts";
import { isPotentiallyTrustworthyUrl } from "../infra/url.ts";
import { currentUrl, isNavigationRequest, type Request } from "./request.ts";

/** Every request has three of these, and nothing changes them. */
const itemOf = memoize(64, tokenItem);

export type SecFetchSite = "none" | "same-origin" | "same-site" | "cross-site";

setSecFetchDestHeader.spec = "https://w3c.github.io/webappsec-fetch-metadata/#abstract-opdef-set-dest";
export function setSecFetchDestHeader(ua: Agent, r: Request): void {
  // 1: its one caller has just checked this
  const header = r.destination === "" ? "empty" : r.destination; // 2-3
  ua.setStructuredFieldValue("Sec-Fetch-Dest", itemOf(header), r.headerList); // 4
}

setSecFetchModeHeader.spec = "https://w3c.github.io/webappsec-fetch-metadata/#abstract-opdef-set-mode";
export function setSecFetchModeHeader(ua: Agent, r: Request): void {
  // 1: its one caller has just checked this
  const header = r.mode; // 2-3
  ua.setStructuredFieldValue("Sec-Fetch-Mode", itemOf(header), r.headerList); // 4
}

setSecFetchSiteHeader.spec = "https://w3c.github.io/webappsec-fetch-metadata/#abstract-opdef-set-site";
export function setSecFetchSiteHeader(ua: Agent, r: Request): void {
  // 1: its one caller has just checked this
  const header = ua.secFetchSite(r); // 2-5
  ua.setStructuredFieldValue("Sec-Fetch-Site", itemOf(header), r.headerList); // 6
}

secFetchSite.spec = "https://w3c.github.io/webappsec-fetch-metadata/#sec-fetch-site-header";
secFetchSite.steps = "2-5";
export function secFetchSite(_ua: Agent, r: Request): SecFetchSite {
  let header: SecFetchSite = "same-origin"; // 2-3
  if (isNavigationRequest(r) && r.isUserInitiated) header = "none"; // 4
  // 5
  if (header !== "none") {
    for (const url of r.urlList) {
      if (isSameOrigin(url.origin, r.origin)) continue; // 5.1
      header = "cross-site"; // 5.2
      if (!isSameSite(r.origin, url.origin)) break; // 5.3
      header = "same-site"; // 5.4
    }
  }
  return header;
}

setSecFetchUserHeader.spec = "https://w3c.github.io/webappsec-fetch-metadata/#abstract-opdef-set-user";
export function setSecFetchUserHeader(ua: Agent, r: Request): void {
  // 1: its one caller has just checked this
  if (!isNavigationRequest(r) || !r.userActivation) return; // 2
  // 3-4: the text calls it a token here, and a boolean where it defines the header
  const header: StructuredFieldValue = [true, new Map()];
  ua.setStructuredFieldValue("Sec-Fetch-User", header, r.headerList); // 5
}

appendFetchMetadataHeaders.spec = "https://w3c.github.io/webappsec-fetch-metadata/#fetch-integration";
export function appendFetchMetadataHeaders(ua: Agent, r: Request): void {
  if (!ua.mayCarryFetchMetadata(r)) return; // 1
  ua.setSecFetchDestHeader(r); // 2
  ua.setSecFetchModeHeader(r); // 3
  ua.setSecFetchSiteHeader(r); // 4
  ua.setSecFetchUserHeader(r); // 5
}

mayCarryFetchMetadata.spec = "https://w3c.github.io/webappsec-fetch-metadata/#fetch-integration";
mayCarryFetchMetadata.steps = "1";
export function mayCarryFetchMetadata(_ua: Agent, r: Request): boolean {
  // 1 erratum: each hop is judged by its own URL, and not by the first (trust-checks-first-url)
  return isPotentiallyTrustworthyUrl(currentUrl(r));
}

// https://w3c.github.io/webappsec-fetch-metadata/#extension-initiated left out: the agent has no extensions
