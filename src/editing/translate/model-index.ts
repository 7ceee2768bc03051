import { URL } from "node:url";
import { builtOrMade } from "../../package/built.ts";

export interface Parameter {
  readonly name: string;
  readonly type: string;
  readonly isOptional: boolean;
}

export interface Signature {
  /** An algorithm's agent is not among them. */
  readonly parameters: readonly Parameter[];
  readonly returns: string;
}

/** Where an argument goes in some code. An operand needs brackets unless it is a name or a call. */
export interface Slot {
  readonly name: string;
  readonly isOperand: boolean;
}

/** One meaning of a term: the body of one of the table's functions, cut at each use of a parameter. */
export interface Template extends Signature {
  readonly parts: readonly (string | Slot)[];
  /** How tightly the code binds, as `Level` has it. */
  readonly level: number;
  /** For a comparison, its opposite. */
  readonly opposite?: readonly (string | Slot)[] | undefined;
}

export interface Member {
  readonly type: string;
  readonly isReadonly: boolean;
}

export interface Shape {
  readonly bases: readonly string[];
  readonly members: Readonly<Record<string, Member>>;
}

/** What the translator knows of the model's types, and the table of bindings, as read from their TypeScript. */
export interface ModelIndex {
  readonly shapes: Readonly<Record<string, Shape>>;
  readonly aliases: Readonly<Record<string, string>>;
  /** Every top-level function and algorithm, by name. */
  readonly functions: Readonly<Record<string, Signature>>;
  /** What `uasim/model` exports, with the way to import each. */
  readonly exports: Readonly<Record<string, string>>;
  readonly templates: Readonly<Record<string, readonly Template[]>>;
}

export const modelIndexFile = new URL("./model-index.json", import.meta.url);

export const loadModelIndex: () => Promise<ModelIndex> = builtOrMade(modelIndexFile, async () =>
  (await import("./build-model-index.ts")).buildModelIndex(),
);
