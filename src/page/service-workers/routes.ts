// The conversion of what `addRoutes()` is given.
import type { RouterCondition, RouterRule, RouterSource } from "../../service-workers/router.ts";
import { patternInput, URLPattern } from "../api/url-pattern.ts";
import { innerOf } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import type { Scope } from "../scope.ts";

/** https://w3c.github.io/ServiceWorker/#parse-urlpattern-algorithm */
function parseUrlPattern(scope: Scope, rawPattern: unknown): URLPattern {
  const baseURL = scope.url.href; // 1
  const given = innerOf(rawPattern, URLPattern);
  if (given !== null) return given; // 2
  const input = patternInput(rawPattern);
  return typeof input === "string"
    ? new URLPattern(scope, input, baseURL)
    : new URLPattern(scope, { baseURL, ...input });
}

function toCondition(scope: Scope, value: unknown): RouterCondition {
  const { RequestMode, RequestDestination } = scope.ua.enumerations;
  const inner = (each: unknown): RouterCondition => toCondition(scope, each);
  return idl.dictionary("RouterCondition", {
    urlPattern: (pattern) => parseUrlPattern(scope, pattern).pattern,
    requestMethod: idl.ByteString,
    requestMode: idl.enumeration("RequestMode", ...RequestMode),
    requestDestination: idl.enumeration("RequestDestination", ...RequestDestination),
    runningStatus: idl.enumeration("RunningStatus", "running", "not-running"),
    or: idl.sequence(inner),
    not: inner,
  })(value);
}

const sourceName = idl.enumeration(
  "RouterSourceEnum",
  "cache",
  "fetch-event",
  "network",
  "race-network-and-fetch-handler",
);
const sourceOptions = idl.dictionary("RouterSourceDict", { cacheName: idl.DOMString });

export function toRules(scope: Scope, value: unknown): RouterRule[] {
  const toRule = (each: unknown): RouterRule => {
    const { condition, source } = idl.dictionary("RouterRule", {
      condition: (given) => toCondition(scope, given),
      source: (given): RouterSource => (idl.isObject(given) ? sourceOptions(given) : sourceName(given)),
    })(each);
    if (condition === undefined || source === undefined)
      throw new TypeError("A rule needs a condition and a source.");
    return { condition, source };
  };
  return idl.trySequence(value, toRule) ?? [toRule(value)];
}
