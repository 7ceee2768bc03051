import type { Agent } from "../../agent/agent.ts";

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
