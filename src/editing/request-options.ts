import type { Agent } from "../agent/agent.ts";
import { WebException } from "../agent/errors.ts";
import type { OptionType } from "../agent/patch.ts";
import { parseDuration } from "../scenario/units.ts";

function convert(name: string, type: OptionType, value: unknown): unknown {
  const refuse = (what: string) =>
    new WebException("TypeError", "invalid-request", `The option ${name} must be ${what}`);
  if (type === "boolean") return Boolean(value);
  if (type === "string") return String(value);
  if (typeof type !== "string") {
    if (type.includes(String(value))) return String(value);
    throw refuse(`one of ${type.map((word) => `"${word}"`).join(", ")}`);
  }
  const number = type === "duration" && typeof value === "string" ? parseDuration(value) : Number(value);
  if (Number.isFinite(number)) return number;
  throw refuse(`a finite ${type}`);
}

/**
 * The members of an init dictionary that the agent's patches add, converted as Web IDL would. Like a browser,
 * it passes over members that it does not know, so one scenario runs with and without the patch.
 */
export function addedRequestOptions(
  ua: Agent,
  dictionary: object | null | undefined,
): Record<string, unknown> {
  const options: Record<string, unknown> = {};
  for (const [name, type] of dictionary ? Object.entries(ua.requestOptions) : []) {
    const value: unknown = Reflect.get(dictionary as object, name);
    if (value !== undefined) options[name] = convert(name, type, value);
  }
  return options;
}
