import { basename } from "node:path";
import type { Patch } from "../../agent/patch.ts";
import { builtInInvariants } from "../../invariants/built-in.ts";
import type { Invariant } from "../../invariants/invariant.ts";
import { eventTypes } from "../../log/event-types.ts";
import { quote } from "../../scenario/bad-input.ts";
import { suggest } from "../../scenario/suggest.ts";

const shapes: Record<keyof Invariant, string> = {
  id: "string",
  summary: "string",
  spec: "string",
  state: "function",
  on: "object",
  settled: "function",
};

/** A file's default export as a patch. One invariant, or a list of them, is a patch that changes nothing else. */
export function asPatch(exported: unknown, file: string): unknown {
  const isInvariant =
    typeof exported === "object" && exported !== null && ("on" in exported || "settled" in exported);
  if (!isInvariant && !Array.isArray(exported)) return exported;
  const invariants = [exported].flat() as Invariant[];
  return { id: basename(file), summary: "Adds invariants", invariants } satisfies Patch;
}

/** What is wrong, and the name in the user's code that it is about. */
export interface Flaw {
  readonly message: string;
  readonly name: string;
}

/** A slip that would otherwise leave a user's invariant silently unchecked. */
export function flawInInvariant(value: unknown): Flaw | null {
  const { id, on = {}, settled } = (value ?? {}) as Partial<Invariant>;
  if (typeof id !== "string" || id === "") {
    return {
      message: "each invariant must be defineInvariant({ id, summary, on, settled })",
      name: "default",
    };
  }
  const flaw = (name: string, fault: string): Flaw => ({
    message: `the invariant ${quote(id)} ${fault}`,
    name,
  });
  for (const [key, given] of Object.entries(value as object)) {
    if (!Object.hasOwn(shapes, key))
      return flaw(key, `has an unknown key, ${quote(key)}${suggest(key, Object.keys(shapes))}`);
    const shape = shapes[key as keyof Invariant];
    if (given !== undefined && (given === null || typeof given !== shape))
      return flaw(key, `needs its "${key}" to be of type ${shape}`);
  }
  for (const [type, watcher] of Object.entries(on)) {
    if (!eventTypes.includes(type))
      return flaw(type, `watches an unknown event, ${quote(type)}${suggest(type, eventTypes)}`);
    if (typeof watcher !== "function") return flaw(type, `needs a function for ${quote(type)}`);
  }
  for (const [key, hook] of Object.entries({ ...(value as object), ...on })) {
    if (typeof hook === "function" && /Async|Generator/.test(hook.constructor.name))
      return flaw(key, `makes ${quote(key)} async or a generator; it must give its answer at once`);
  }
  return settled || Object.keys(on).length > 0 ? null : flaw(id, 'checks nothing: give it "on" or "settled"');
}

/** What a patch says that it breaks must be a built-in invariant, and have a reason. */
export function flawInBreaks({ id, breaks = {} }: Patch): Flaw | null {
  const known = builtInInvariants.map((invariant) => invariant.id);
  for (const [name, reason] of Object.entries(breaks)) {
    const flaw = (fault: string): Flaw => ({ message: `the patch ${quote(id)} ${fault}`, name });
    if (!known.includes(name))
      return flaw(`breaks an unknown invariant, ${quote(name)}${suggest(name, known)}`);
    if (typeof reason !== "string" || reason === "")
      return flaw(`needs a reason for breaking ${quote(name)}`);
  }
  return null;
}
