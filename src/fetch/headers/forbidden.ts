import type { Agent } from "../../agent/agent.ts";
import { headerKey } from "../../infra/header-list.ts";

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

isForbiddenRequestHeader.spec = "https://fetch.spec.whatwg.org/#forbidden-request-header";
export function isForbiddenRequestHeader(ua: Agent, name: string, value: string): boolean {
  const key = headerKey(name);
  if (forbiddenNames.has(key)) return true; // 1
  if (key.startsWith("proxy-") || key.startsWith("sec-")) return true; // 2
  // 3
  if (key === "x-http-method" || key === "x-http-method-override" || key === "x-method-override") {
    const parsedValues = ua.getDecodeAndSplitValue(value); // 3.1
    if (parsedValues.some((method) => ua.isForbiddenMethod(method))) return true; // 3.2
  }
  return false; // 4
}

isForbiddenResponseHeaderName.spec = "https://fetch.spec.whatwg.org/#forbidden-response-header-name";
export function isForbiddenResponseHeaderName(_ua: Agent, name: string): boolean {
  const key = headerKey(name);
  return key === "set-cookie" || key === "set-cookie2";
}
