import type { Agent } from "../agent/agent.ts";
import type { HeaderList } from "../infra/header-list.ts";
import { parseSingleRange, splitHeaderValue } from "../infra/http-syntax.ts";
import { parseMimeType } from "../infra/mime.ts";

const forbiddenNames = new Set([
  "accept-charset",
  "accept-encoding",
  "access-control-request-headers",
  "access-control-request-method",
  "connection",
  "content-length",
  "cookie",
  "cookie2",
  "date",
  "dnt",
  "expect",
  "host",
  "keep-alive",
  "origin",
  "referer",
  "set-cookie",
  "te",
  "trailer",
  "transfer-encoding",
  "upgrade",
  "via",
]);

const unsafeBytes = /[\0-\x08\n-\x1f"():<>?@[\\\]{}\x7f]/;

isForbiddenMethod.spec = "https://fetch.spec.whatwg.org/#forbidden-method";
export function isForbiddenMethod(_ua: Agent, method: string): boolean {
  return /^(connect|trace|track)$/i.test(method);
}

normalizeMethod.spec = "https://fetch.spec.whatwg.org/#concept-method-normalize";
export function normalizeMethod(_ua: Agent, method: string): string {
  return /^(delete|get|head|options|post|put)$/i.test(method) ? method.toUpperCase() : method;
}

isCorsSafelistedMethod.spec = "https://fetch.spec.whatwg.org/#cors-safelisted-method";
export function isCorsSafelistedMethod(_ua: Agent, method: string): boolean {
  return method === "GET" || method === "HEAD" || method === "POST";
}

isForbiddenRequestHeader.spec = "https://fetch.spec.whatwg.org/#forbidden-request-header";
export function isForbiddenRequestHeader(ua: Agent, key: string, value: string): boolean {
  if (forbiddenNames.has(key) || key.startsWith("proxy-") || key.startsWith("sec-")) return true;
  const overridesMethod =
    key === "x-http-method" || key === "x-http-method-override" || key === "x-method-override";
  return overridesMethod && splitHeaderValue(value).some((method) => ua.isForbiddenMethod(method));
}

isForbiddenResponseHeaderName.spec = "https://fetch.spec.whatwg.org/#forbidden-response-header-name";
export function isForbiddenResponseHeaderName(_ua: Agent, key: string): boolean {
  return key === "set-cookie" || key === "set-cookie2";
}

isCorsSafelistedRequestHeader.spec = "https://fetch.spec.whatwg.org/#cors-safelisted-request-header";
export function isCorsSafelistedRequestHeader(ua: Agent, key: string, value: string): boolean {
  if (value.length > ua.constants.safelistedHeaderValueLimit) return false;
  switch (key) {
    case "accept":
      return !unsafeBytes.test(value);
    case "accept-language":
    case "content-language":
      return /^[0-9A-Za-z *,\-.;=]*$/.test(value);
    case "content-type":
      return (
        !unsafeBytes.test(value) &&
        /^(application\/x-www-form-urlencoded|multipart\/form-data|text\/plain)$/.test(
          parseMimeType(value)?.essence ?? "",
        )
      );
    case "range":
      return typeof parseSingleRange(value, false)?.start === "number";
    default:
      return false;
  }
}

corsUnsafeRequestHeaderNames.spec = "https://fetch.spec.whatwg.org/#cors-unsafe-request-header-names";
export function corsUnsafeRequestHeaderNames(ua: Agent, headers: HeaderList): string[] {
  const unsafe: string[] = [];
  let safelistedSize = 0;
  for (const { key, value } of headers.all) {
    if (ua.isCorsSafelistedRequestHeader(key, value)) safelistedSize += value.length;
    else unsafe.push(key);
  }
  const names =
    safelistedSize > ua.constants.safelistedHeadersTotalLimit ? headers.all.map(({ key }) => key) : unsafe;
  return names.length > 1 ? [...new Set(names)].sort() : names;
}

isCorsNonWildcardRequestHeaderName.spec =
  "https://fetch.spec.whatwg.org/#cors-non-wildcard-request-header-name";
export function isCorsNonWildcardRequestHeaderName(_ua: Agent, key: string): boolean {
  return key === "authorization";
}

isNoCorsSafelistedRequestHeaderName.spec =
  "https://fetch.spec.whatwg.org/#no-cors-safelisted-request-header-name";
export function isNoCorsSafelistedRequestHeaderName(_ua: Agent, key: string): boolean {
  return /^(accept|accept-language|content-language|content-type)$/.test(key);
}

isCorsSafelistedResponseHeaderName.spec =
  "https://fetch.spec.whatwg.org/#cors-safelisted-response-header-name";
export function isCorsSafelistedResponseHeaderName(
  ua: Agent,
  key: string,
  exposed: readonly string[],
): boolean {
  if (/^(cache-control|content-(language|length|type)|expires|last-modified|pragma)$/.test(key)) return true;
  return exposed.includes(key) && !ua.isForbiddenResponseHeaderName(key);
}
