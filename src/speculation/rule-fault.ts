import type { ReasonCode } from "../agent/reasons.ts";
import type { Url } from "../infra/url.ts";
import type { Document } from "../navigables/records.ts";

/** Thrown inside the parser to drop one rule. */
export class RuleFault {
  readonly reason: ReasonCode;
  readonly detail: string;

  constructor(reason: ReasonCode, culprit: unknown) {
    this.reason = reason;
    this.detail = describeJson(culprit);
  }
}

/** Where a rule stands. */
export interface RuleContext {
  readonly document: Document;
  /** The base URL of the rule set. */
  readonly baseUrl: Url;
  /** A path such as `prefetch[1]`. */
  readonly where: string;
}

export type JsonObject = Readonly<Record<string, unknown>>;

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function describeJson(value: unknown): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value) ?? "nothing";
  return Array.isArray(value) ? "an array" : `an object with the keys ${JSON.stringify(Object.keys(value))}`;
}
