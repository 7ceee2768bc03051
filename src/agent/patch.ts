import type { Enumerations } from "../fetch/enumerations.ts";
import type { Constants } from "./constants.ts";
import type { Settings } from "./settings.ts";
import type { Algorithms, Plain } from "./table.ts";

/** Algorithms by name. `base` has them as they were before the patch. */
export type Replacements = (base: Plain<Algorithms>) => Partial<Plain<Algorithms>>;

/** What a request option takes. A duration is in milliseconds, a list is an enumeration, and an object is a dictionary. */
export type OptionType = "boolean" | "number" | "duration" | "string" | readonly string[] | RequestOptions;

/** New members of the dictionary that `fetch()`, `fetchLater()` and `new Request()` take. */
export interface RequestOptions {
  readonly [name: string]: OptionType;
}

/** A method that returns a promise rejects where others throw. */
export type MemberKind = "getter" | "method" | "promise";

/**
 * New members of Fetch's interfaces, such as `"Request.priority": { getter: "getRequestPriority" }`. The
 * algorithm is given the object, the script's realm, and then the arguments of the call.
 */
export type ApiMembers = {
  readonly [path: `${"Headers" | "Request" | "Response" | "Body"}.${string}`]: {
    [Kind in MemberKind]: { readonly [Key in Kind]: keyof Algorithms };
  }[MemberKind];
};

/** What a patch brings that the model lacks. It is kept apart, so that a misspelt name is an error. */
export interface Additions {
  readonly algorithms?: Partial<Plain<Algorithms>>;
  readonly constants?: Partial<Constants>;
  readonly requestOptions?: RequestOptions;
  /** Further values for Fetch's enumerations. */
  readonly enumerations?: Partial<Enumerations>;
  readonly members?: ApiMembers;
}

/** What a patch, or one of its parts, does to the model beneath it. */
export interface Change {
  readonly constants?: Partial<Constants>;
  /** Defaults for the agent's settings. A scenario's `agent` wins over them. */
  readonly settings?: Partial<Settings>;
  readonly algorithms?: Replacements;
  readonly adds?: Additions;
}

/** What is known of a header's values. `diff` makes up what is not given. */
export interface HeaderSample {
  /** Its type, if it is a structured field. */
  readonly type?: "item" | "list" | "dictionary";
  /** A dictionary's keys, or the words of a list or an item. One that names a hash is given the body's digest. */
  readonly members?: readonly string[];
  /** Whole values. */
  readonly values?: readonly string[];
}

/** Input that a change is about, for `diff` to try. For an empty list it makes values up. */
export interface Samples {
  readonly headers?: Readonly<Record<string, HeaderSample>>;
  /** Values by the key of a speculation rule. */
  readonly rules?: Readonly<Record<string, readonly unknown[]>>;
  /** Values by the name of a request option that is added. */
  readonly options?: Readonly<Record<string, readonly unknown[]>>;
  readonly words?: readonly (string | number)[];
}

/** A change to the model: an old spec revision, a browser's own ways, or a proposal. */
export interface Patch extends Change {
  readonly id: string;
  readonly summary: string;
  /** Further changes, each over the last. One that an earlier patch has made is not made again. */
  readonly parts?: readonly Omit<Change, "adds">[];
  /** Written by `uasim eject`: a fingerprint of the code that each algorithm was copied from. */
  readonly ejectedFrom?: Readonly<Record<string, string>>;
  readonly samples?: Samples;
}

declare module "./agent.ts" {
  interface Agent {
    /** The options that its model's patches add. */
    readonly requestOptions: RequestOptions;
    /** Fetch's enumerations, with the values that those patches add. */
    readonly enumerations: Enumerations;
    readonly members: ApiMembers;
  }
}

export function definePatch(patch: Patch): Patch {
  return patch;
}

/** Stands for no patch, so that the specs can be asked for where a browser would otherwise apply. */
export const living: Patch = { id: "living", summary: "Today's specs, with no browser's own ways" };

/** The name in a patch that is at fault, and the names that could stand there. */
export interface Culprit {
  readonly name: string;
  readonly known?: readonly string[];
}

/** A patch is not usable as it stands. */
export class PatchError extends Error {
  override readonly name = "PatchError";
  readonly patch: Patch;
  readonly culprit: Culprit;

  constructor(patch: Patch, message: string, culprit: Culprit) {
    super(`the patch "${patch.id}" ${message}`);
    this.patch = patch;
    this.culprit = culprit;
  }
}
