import type { Agent } from "../../agent/agent.ts";
import { type HeaderList, headerKey } from "../../infra/header-list.ts";
import { parseMimeType } from "../../infra/mime.ts";

const safelistedResponseNames = new Set([
  "cache-control",
  "content-language",
  "content-length",
  "content-type",
  "expires",
  "last-modified",
  "pragma",
]);

const safelistedEssences = ["application/x-www-form-urlencoded", "multipart/form-data", "text/plain"];

isCorsSafelistedRequestHeader.spec = "https://fetch.spec.whatwg.org/#cors-safelisted-request-header";
export function isCorsSafelistedRequestHeader(ua: Agent, name: string, value: string): boolean {
  if (value.length > ua.constants.safelistedHeaderValueLimit) return false; // 1
  // 2
  switch (headerKey(name)) {
    case "accept":
      if (ua.hasCorsUnsafeRequestHeaderByte(value)) return false; // 2.1
      break;
    case "accept-language":
    case "content-language":
      if (/[^0-9A-Za-z *,\-.;=]/.test(value)) return false; // 2.2
      break;
    // 2.3
    case "content-type": {
      if (ua.hasCorsUnsafeRequestHeaderByte(value)) return false; // 2.3.1
      const mimeType = parseMimeType(value); // 2.3.2
      if (mimeType === null) return false; // 2.3.3
      if (!safelistedEssences.includes(mimeType.essence)) return false; // 2.3.4
      break;
    }
    // 2.4
    case "range": {
      const rangeValue = ua.parseSingleRangeHeaderValue(value, false); // 2.4.1
      if (rangeValue === null) return false; // 2.4.2
      if (rangeValue.start === null) return false; // 2.4.3
      break;
    }
    default:
      return false; // 2.5
  }
  return true; // 3
}

hasCorsUnsafeRequestHeaderByte.spec = "https://fetch.spec.whatwg.org/#cors-unsafe-request-header-byte";
export function hasCorsUnsafeRequestHeaderByte(_ua: Agent, value: string): boolean {
  return /[\0-\x08\n-\x1f"():<>?@[\\\]{}\x7f]/.test(value);
}

corsUnsafeRequestHeaderNames.spec = "https://fetch.spec.whatwg.org/#cors-unsafe-request-header-names";
export function corsUnsafeRequestHeaderNames(ua: Agent, headers: HeaderList): string[] {
  const unsafeNames: string[] = []; // 1
  const potentiallyUnsafeNames: string[] = []; // 2
  let safelistValueSize = 0; // 3
  // 4
  for (const header of headers.all) {
    if (!ua.isCorsSafelistedRequestHeader(header.name, header.value)) {
      unsafeNames.push(header.name); // 4.1
    } else {
      potentiallyUnsafeNames.push(header.name); // 4.2
      safelistValueSize += header.value.length;
    }
  }
  // 5
  if (safelistValueSize > ua.constants.safelistedHeadersTotalLimit)
    unsafeNames.push(...potentiallyUnsafeNames);
  return ua.convertToSortedLowercaseSet(unsafeNames); // 6
}

isCorsNonWildcardRequestHeaderName.spec =
  "https://fetch.spec.whatwg.org/#cors-non-wildcard-request-header-name";
export function isCorsNonWildcardRequestHeaderName(ua: Agent, name: string): boolean {
  return ua.corsNonWildcardRequestHeaderNames().includes(headerKey(name));
}

/** They are in lower case. */
corsNonWildcardRequestHeaderNames.spec =
  "https://fetch.spec.whatwg.org/#cors-non-wildcard-request-header-name";
export function corsNonWildcardRequestHeaderNames(_ua: Agent): string[] {
  return ["authorization"];
}

/** They are in lower case. */
privilegedNoCorsRequestHeaderNames.spec =
  "https://fetch.spec.whatwg.org/#privileged-no-cors-request-header-name";
export function privilegedNoCorsRequestHeaderNames(_ua: Agent): string[] {
  return ["range"];
}

/** `list` has the names that the response exposes, in lower case. */
isCorsSafelistedResponseHeaderName.spec =
  "https://fetch.spec.whatwg.org/#cors-safelisted-response-header-name";
export function isCorsSafelistedResponseHeaderName(
  ua: Agent,
  name: string,
  list: readonly string[],
): boolean {
  const key = headerKey(name);
  if (safelistedResponseNames.has(key)) return true;
  return list.includes(key) && !ua.isForbiddenResponseHeaderName(name);
}

isNoCorsSafelistedRequestHeaderName.spec =
  "https://fetch.spec.whatwg.org/#no-cors-safelisted-request-header-name";
export function isNoCorsSafelistedRequestHeaderName(_ua: Agent, name: string): boolean {
  return /^(accept|accept-language|content-language|content-type)$/.test(headerKey(name));
}

isNoCorsSafelistedRequestHeader.spec = "https://fetch.spec.whatwg.org/#no-cors-safelisted-request-header";
export function isNoCorsSafelistedRequestHeader(ua: Agent, name: string, value: string): boolean {
  if (!ua.isNoCorsSafelistedRequestHeaderName(name)) return false; // 1
  return ua.isCorsSafelistedRequestHeader(name, value); // 2
}
