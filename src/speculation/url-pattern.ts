import { URLPattern } from "urlpattern-polyfill/urlpattern";
import { memoize } from "../infra/memo.ts";
import type { Url } from "../infra/url.ts";
import { isJsonObject } from "./rule-fault.ts";
import type { UrlMatcher } from "./rules.ts";

const components = /^(protocol|username|password|hostname|port|pathname|search|hash|baseURL)$/;

const compile = memoize(1024, (key): UrlMatcher | null => {
  const [input, baseURL] = JSON.parse(key) as [string | object, string];
  try {
    const pattern =
      typeof input === "string" ? new URLPattern(input, baseURL) : new URLPattern({ baseURL, ...input });
    return { test: memoize(256, (url) => pattern.test(url)) };
  } catch {
    return null;
  }
});

/** https://urlpattern.spec.whatwg.org/#build-a-url-pattern-from-an-infra-value */
export function buildUrlPattern(input: unknown, base: Url): UrlMatcher | null {
  const isInit =
    isJsonObject(input) &&
    Object.entries(input).every(([key, value]) => components.test(key) && typeof value === "string");
  return typeof input === "string" || isInit ? compile(JSON.stringify([input, base.href])) : null;
}
