import type { Enumerations } from "../fetch/enumerations.ts";
import { type ApiMembers, type Patch, PatchError } from "./patch.ts";

const optionTypes = ["boolean", "number", "duration", "string"];
const memberKinds = ["getter", "method", "promise"];

function isWordList(value: unknown): value is string[] {
  return Array.isArray(value) && value.length > 0 && value.every((word) => typeof word === "string");
}

function isDictionary(value: unknown): value is object {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Throws `PatchError`. `outer` has the dictionaries that this one is inside. */
export function checkRequestOptions(patch: Patch, options: object, prefix = "", outer: object[] = []): void {
  for (const [name, type] of Object.entries(options)) {
    const path = prefix + name;
    if (optionTypes.includes(type) || isWordList(type)) continue;
    if (!isDictionary(type) || Object.keys(type).length === 0)
      throw new PatchError(
        patch,
        `must give "${path}" a list of words, an object of further options, or one of the types ${optionTypes.join(", ")}`,
        { name },
      );
    if (type === options || outer.includes(type))
      throw new PatchError(patch, `makes the option "${path}" contain itself`, { name });
    checkRequestOptions(patch, type, `${path}.`, [...outer, options]);
  }
}

/** Throws `PatchError`. Two patches may add the same value. */
export function extendEnumerations(
  patch: Patch,
  below: Enumerations,
  added: object | undefined,
): Enumerations {
  if (added === undefined) return below;
  const extended: Record<string, readonly string[]> = { ...below };
  for (const [name, values] of Object.entries(added)) {
    if (!Object.hasOwn(below, name))
      throw new PatchError(patch, `adds to an unknown enumeration, "${name}"`, {
        name,
        known: Object.keys(below),
      });
    if (!isWordList(values)) throw new PatchError(patch, `must give "${name}" a list of words`, { name });
    extended[name] = [...new Set([...below[name as keyof Enumerations], ...values])];
  }
  return extended as unknown as Enumerations;
}

/** Throws `PatchError`. */
export function checkMembers(patch: Patch, members: ApiMembers, algorithms: object): void {
  for (const [name, member] of Object.entries(members)) {
    if (!/^(Headers|Request|Response|Body)\.\w+$/.test(name))
      throw new PatchError(
        patch,
        `adds the member "${name}", whose name must be like "Request.name", on Headers, Request, Response or Body`,
        { name },
      );
    const [first, ...others]: [string, unknown][] = isDictionary(member) ? Object.entries(member) : [];
    const [kind, algorithm] = first ?? ["", null];
    if (!memberKinds.includes(kind) || typeof algorithm !== "string" || others.length > 0)
      throw new PatchError(
        patch,
        `must give "${name}" one of ${memberKinds.join(", ")}, with an algorithm's name: { getter: "name" }`,
        { name },
      );
    if (!Object.hasOwn(algorithms, algorithm))
      throw new PatchError(patch, `gives "${name}" an unknown algorithm, "${algorithm}"`, {
        name: algorithm,
        known: Object.keys(algorithms),
      });
  }
}
