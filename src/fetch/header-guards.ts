import type { Agent } from "../agent/agent.ts";
import { WebException } from "../agent/errors.ts";
import type { HeaderList } from "../infra/header-list.ts";
import { isToken, trimHttpWhitespace } from "../infra/http-syntax.ts";

export type HeadersGuard = "immutable" | "request" | "request-no-cors" | "response" | "none";

/** What stands behind a `Headers` object. */
export interface GuardedHeaders {
  readonly list: HeaderList;
  readonly guard: HeadersGuard;
}

function invalid(message: string, shown: string): WebException {
  return new WebException("TypeError", "invalid-header", message).shownAs(shown);
}

validateHeader.spec = "https://fetch.spec.whatwg.org/#headers-validate";
export function validateHeader(ua: Agent, { guard }: GuardedHeaders, name: string, value: string): boolean {
  if (!isToken(name)) throw invalid(`"${name}" is not a header name`, "Invalid name");
  if (/[\0\r\n\u0100-\uffff]/.test(value))
    throw invalid(`The value of ${name} has a character that headers cannot`, "Invalid value");
  if (guard === "immutable") throw invalid("These headers cannot be changed", "Headers are immutable");
  if (guard === "request") return !ua.isForbiddenRequestHeader(name.toLowerCase(), value);
  return guard !== "response" || !ua.isForbiddenResponseHeaderName(name.toLowerCase());
}

function allows(ua: Agent, headers: GuardedHeaders, name: string, value: string, resulting: string): boolean {
  const key = name.toLowerCase();
  const allowed =
    ua.validateHeader(headers, name, value) &&
    (headers.guard !== "request-no-cors" ||
      (ua.isNoCorsSafelistedRequestHeaderName(key) && ua.isCorsSafelistedRequestHeader(key, resulting)));
  if (!allowed) ua.warn("header-dropped", name);
  return allowed;
}

appendToHeaders.spec = "https://fetch.spec.whatwg.org/#concept-headers-append";
export function appendToHeaders(ua: Agent, headers: GuardedHeaders, name: string, rawValue: string): void {
  const value = trimHttpWhitespace(rawValue);
  const earlier = headers.guard === "request-no-cors" ? headers.list.get(name.toLowerCase()) : null;
  if (!allows(ua, headers, name, value, earlier === null ? value : `${earlier}, ${value}`)) return;
  headers.list.append(name, value);
  if (headers.guard === "request-no-cors") headers.list.delete("range");
}

setInHeaders.spec = "https://fetch.spec.whatwg.org/#dom-headers-set";
export function setInHeaders(ua: Agent, headers: GuardedHeaders, name: string, rawValue: string): void {
  const value = trimHttpWhitespace(rawValue);
  if (!allows(ua, headers, name, value, value)) return;
  headers.list.set(name, value);
  if (headers.guard === "request-no-cors") headers.list.delete("range");
}

deleteFromHeaders.spec = "https://fetch.spec.whatwg.org/#dom-headers-delete";
export function deleteFromHeaders(ua: Agent, headers: GuardedHeaders, name: string): void {
  if (!ua.validateHeader(headers, name, "")) return;
  const key = name.toLowerCase();
  const isNoCors = headers.guard === "request-no-cors";
  if (isNoCors && key !== "range" && !ua.isNoCorsSafelistedRequestHeaderName(key)) return;
  if (!headers.list.has(key)) return;
  headers.list.delete(key);
  if (isNoCors) headers.list.delete("range");
}
