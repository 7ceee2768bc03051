import type { Agent } from "../../agent/agent.ts";
import type { OptionType, RequestOptions } from "../../agent/patch.ts";
import { parseDuration } from "../../infra/quantities.ts";
import type { Enumerations } from "../enumerations.ts";
import { type RequestInit, typeError } from "./objects.ts";

const enumeratedOptions = [
  ["duplex", "RequestDuplex"],
  ["priority", "RequestPriority"],
  ["referrerPolicy", "ReferrerPolicy"],
  ["mode", "RequestMode"],
  ["credentials", "RequestCredentials"],
  ["cache", "RequestCache"],
  ["redirect", "RequestRedirect"],
] as const;

/** A `RequestInit` in which each enumerated option has a value of its enumeration. */
export type CheckedRequestInit = RequestInit & {
  [Option in (typeof enumeratedOptions)[number] as Option[0]]?: Enumerations[Option[1]][number];
};

/** The check that Web IDL makes. A scenario's step has no binding that would make it. */
export function checkEnumerations(ua: Agent, init: RequestInit): asserts init is CheckedRequestInit {
  for (const [option, enumeration] of enumeratedOptions) {
    const value = init[option];
    if (value !== undefined && !(ua.enumerations[enumeration] as readonly string[]).includes(value))
      throw typeError(`"${value}" is not a value of ${option}`);
  }
}

export function isEmptyInit(init: RequestInit): boolean {
  for (const name in init) if (init[name as keyof RequestInit] !== undefined) return false;
  return true;
}

function convert(path: string, type: OptionType, value: unknown): unknown {
  const refuse = (what: string) => typeError(`The option ${path} must be ${what}`);
  if (type === "boolean") return Boolean(value);
  if (type === "string") return String(value);
  if (typeof type === "string") {
    const number = type === "duration" && typeof value === "string" ? parseDuration(value) : Number(value);
    if (Number.isFinite(number)) return number;
    throw refuse(`a finite ${type}`);
  }
  if (Array.isArray(type)) {
    const word = String(value);
    if (type.includes(word)) return word;
    throw refuse(`one of ${type.map((each) => `"${each}"`).join(", ")}`);
  }
  if (typeof value !== "object" && typeof value !== "function") throw refuse("a dictionary");
  return convertMembers(`${path}.`, type as RequestOptions, value);
}

function convertMembers(
  prefix: string,
  types: RequestOptions,
  dictionary: object | null | undefined,
): Record<string, unknown> {
  const members: Record<string, unknown> = {};
  for (const [name, type] of dictionary ? Object.entries(types) : []) {
    const value: unknown = Reflect.get(dictionary as object, name);
    if (value !== undefined) members[name] = convert(prefix + name, type, value);
  }
  return members;
}

/**
 * The members of an init dictionary that the agent's patches add, converted as Web IDL would. Like a browser,
 * it passes over members that it does not know, so one scenario runs with and without the patch.
 */
export function addedRequestOptions(
  ua: Agent,
  dictionary: object | null | undefined,
): Record<string, unknown> {
  return convertMembers("", ua.requestOptions, dictionary);
}
