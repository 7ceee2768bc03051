import type { Patch } from "../../agent/patch.ts";
import { isToken } from "../../infra/http-syntax.ts";
import { quote } from "../../scenario/bad-input.ts";
import { suggest } from "../../scenario/suggest.ts";
import type { Flaw } from "./invariants.ts";

/** Gives the name that is at fault, and the fault. */
type Check = (value: unknown, name: string) => [name: string, fault: string] | undefined;

const wanting =
  (what: string, holds: (value: unknown) => boolean): Check =>
  (value, name) =>
    holds(value) ? undefined : [name, `needs ${what} for ${quote(name)}`];

const listOf = (what: string, ...types: string[]): Check =>
  wanting(
    `a list of ${what}`,
    (value) =>
      Array.isArray(value) &&
      value.every((item) => (item === null ? types.includes("object") : types.includes(typeof item))),
  );

const mapOf =
  (check: Check): Check =>
  (value, name) =>
    typeof value !== "object" || value === null || Array.isArray(value)
      ? [name, `needs an object for ${quote(name)}`]
      : Object.entries(value)
          .map(([key, item]) => check(item, key))
          .find(Boolean);

const recordOf = (checks: Readonly<Record<string, Check>>): Check =>
  mapOf((value, key) =>
    Object.hasOwn(checks, key)
      ? checks[key]?.(value, key)
      : [key, `has an unknown key, ${quote(key)}${suggest(key, Object.keys(checks))}`],
  );

const header = recordOf({
  type: wanting('"item", "list" or "dictionary"', (type) => /^(item|list|dictionary)$/.test(String(type))),
  members: listOf("strings", "string"),
  values: listOf("strings", "string"),
});

const jsonValues = mapOf(listOf("JSON values", "string", "number", "boolean", "object"));

const checkSamples = recordOf({
  headers: mapOf((value, name) =>
    isToken(name) ? header(value, name) : [name, `has ${quote(name)}, which is not a header's name`],
  ),
  rules: jsonValues,
  options: jsonValues,
  words: listOf("strings and numbers", "string", "number"),
});

/** A slip that would otherwise leave a sample silently untried. */
export function flawInSamples({ id, samples = {} }: Patch): Flaw | null {
  const [name, fault] = checkSamples(samples, "samples") ?? [];
  return name === undefined ? null : { name, message: `"samples" in the patch ${quote(id)} ${fault}` };
}
