import { isToken } from "../../infra/http-syntax.ts";
import { defineInterface } from "../idl/interface.ts";
import type { Scope } from "../scope.ts";
import { type Fields, FieldsObject, fieldMembers, frozenArray } from "./performance-entries.ts";

/** https://w3c.github.io/server-timing/#the-performanceservertiming-interface */
export class PerformanceServerTiming extends FieldsObject {}

defineInterface(PerformanceServerTiming, {
  name: "PerformanceServerTiming",
  ...fieldMembers("name duration description"),
});

/** What follows a value before the next semicolon is passed over. */
const PARAMETER = /;\s*([^\s;=]*)\s*(?:=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s;"]*)))?/gs;

/** https://w3c.github.io/server-timing/#dfn-parse-a-server-timing-header-field */
function parseMetric(metric: string): Fields | null {
  const name = /^[^\s;="]*/.exec(metric)?.[0] ?? "";
  if (!isToken(name)) return null;
  const parameters = [...metric.matchAll(PARAMETER)];
  const first = (wanted: string) => {
    const [, , quoted, bare] = parameters.find(([, key]) => key?.toLowerCase() === wanted) ?? [];
    return quoted?.replace(/\\(.)/gs, "$1") ?? bare ?? "";
  };
  const duration = Number(first("dur"));
  return { name, duration: Number.isFinite(duration) ? duration : 0, description: first("desc") };
}

/** An entry's `serverTiming`, from the members of its `Server-Timing` header. */
export function serverTimingOf(scope: Scope, metrics: readonly string[]): unknown {
  const parsed = metrics.map(parseMetric).filter((fields) => fields !== null);
  return frozenArray(
    scope,
    parsed.map((fields) => new PerformanceServerTiming(scope, () => fields)),
  );
}
