import type { Agent } from "../../agent/agent.ts";
import { WebException } from "../../agent/errors.ts";
import { HeaderList, headerKey } from "../../infra/header-list.ts";
import { isHeaderValue, isToken } from "../../infra/http-syntax.ts";
import { type HeadersInit, type HeadersObject, typeError } from "./objects.ts";

function invalidHeader(message: string, shown: string): WebException {
  return new WebException("TypeError", "invalid-header", message).shownAs(shown);
}

function invalidName(name: string): WebException {
  return invalidHeader(`"${name}" is not a header name`, "Invalid name");
}

/** A guard drops a header in silence, so the trace tells of it. */
function warnOfDrop(ua: Agent, name: string): void {
  ua.warn("header-dropped", name);
}

validateHeader.spec = "https://fetch.spec.whatwg.org/#headers-validate";
export function validateHeader(ua: Agent, name: string, value: string, headers: HeadersObject): boolean {
  // 1
  if (!isToken(name)) throw invalidName(name);
  if (!isHeaderValue(value))
    throw invalidHeader(`The value of ${name} has a character that headers cannot`, "Invalid value");
  // 2
  if (headers.guard === "immutable")
    throw invalidHeader("These headers cannot be changed", "Headers are immutable");
  if (headers.guard === "request" && ua.isForbiddenRequestHeader(name, value)) return false; // 3
  if (headers.guard === "response" && ua.isForbiddenResponseHeaderName(name)) return false; // 4
  return true; // 5
}

appendToHeaders.spec = "https://fetch.spec.whatwg.org/#concept-headers-append";
export function appendToHeaders(ua: Agent, name: string, value: string, headers: HeadersObject): void {
  value = ua.normalizeHeaderValue(value); // 1
  if (!ua.validateHeader(name, value, headers)) return warnOfDrop(ua, name); // 2
  // 3
  if (headers.guard === "request-no-cors") {
    let temporaryValue = ua.getHeader(name, headers.headerList); // 3.1
    temporaryValue = temporaryValue === null ? value : `${temporaryValue}, ${value}`; // 3.2-3.3
    if (!ua.isNoCorsSafelistedRequestHeader(name, temporaryValue)) return warnOfDrop(ua, name); // 3.4
  }
  ua.appendHeader(name, value, headers.headerList); // 4
  if (headers.guard === "request-no-cors") ua.removePrivilegedNoCorsRequestHeaders(headers); // 5
}

fillHeaders.spec = "https://fetch.spec.whatwg.org/#concept-headers-fill";
export function fillHeaders(ua: Agent, headers: HeadersObject, object: HeadersInit): void {
  // 1-2: a record comes as the sequence of its pairs
  for (const header of object) {
    if (header.length !== 2) throw typeError("Invalid value"); // 1.1
    ua.appendToHeaders(header[0] as string, header[1] as string, headers); // 1.2
  }
}

removePrivilegedNoCorsRequestHeaders.spec =
  "https://fetch.spec.whatwg.org/#concept-headers-remove-privileged-no-cors-request-headers";
export function removePrivilegedNoCorsRequestHeaders(ua: Agent, headers: HeadersObject): void {
  // 1
  for (const headerName of ua.privilegedNoCorsRequestHeaderNames()) {
    ua.deleteHeader(headerName, headers.headerList); // 1.1
  }
}

constructHeaders.spec = "https://fetch.spec.whatwg.org/#dom-headers";
export function constructHeaders(ua: Agent, init?: HeadersInit): HeadersObject {
  const headers = { headerList: new HeaderList() } as HeadersObject; // Ours: Web IDL makes the object
  headers.guard = "none"; // 1
  if (init !== undefined) ua.fillHeaders(headers, init); // 2
  return headers;
}

headersAppend.spec = "https://fetch.spec.whatwg.org/#dom-headers-append";
export function headersAppend(ua: Agent, headers: HeadersObject, name: string, value: string): void {
  ua.appendToHeaders(name, value, headers);
}

headersDelete.spec = "https://fetch.spec.whatwg.org/#dom-headers-delete";
export function headersDelete(ua: Agent, headers: HeadersObject, name: string): void {
  if (!ua.validateHeader(name, "", headers)) return; // 1
  // 2
  if (
    headers.guard === "request-no-cors" &&
    !ua.isNoCorsSafelistedRequestHeaderName(name) &&
    !ua.privilegedNoCorsRequestHeaderNames().includes(headerKey(name))
  )
    return;
  if (!ua.containsHeader(headers.headerList, name)) return; // 3
  ua.deleteHeader(name, headers.headerList); // 4
  if (headers.guard === "request-no-cors") ua.removePrivilegedNoCorsRequestHeaders(headers); // 5
}

headersGet.spec = "https://fetch.spec.whatwg.org/#dom-headers-get";
export function headersGet(ua: Agent, headers: HeadersObject, name: string): string | null {
  if (!isToken(name)) throw invalidName(name); // 1
  return ua.getHeader(name, headers.headerList); // 2
}

headersGetSetCookie.spec = "https://fetch.spec.whatwg.org/#dom-headers-getsetcookie";
export function headersGetSetCookie(ua: Agent, headers: HeadersObject): string[] {
  if (!ua.containsHeader(headers.headerList, "Set-Cookie")) return []; // 1
  return headers.headerList.lines("set-cookie"); // 2
}

headersHas.spec = "https://fetch.spec.whatwg.org/#dom-headers-has";
export function headersHas(ua: Agent, headers: HeadersObject, name: string): boolean {
  if (!isToken(name)) throw invalidName(name); // 1
  return ua.containsHeader(headers.headerList, name); // 2
}

headersSet.spec = "https://fetch.spec.whatwg.org/#dom-headers-set";
export function headersSet(ua: Agent, headers: HeadersObject, name: string, value: string): void {
  value = ua.normalizeHeaderValue(value); // 1
  if (!ua.validateHeader(name, value, headers)) return warnOfDrop(ua, name); // 2
  // 3
  if (headers.guard === "request-no-cors" && !ua.isNoCorsSafelistedRequestHeader(name, value))
    return warnOfDrop(ua, name);
  ua.setHeader(name, value, headers.headerList); // 4
  if (headers.guard === "request-no-cors") ua.removePrivilegedNoCorsRequestHeaders(headers); // 5
}
