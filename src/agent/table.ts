import type * as fetch from "../fetch/algorithms.ts";
import type * as navigables from "../navigables/algorithms.ts";
import type * as serviceWorkers from "../service-workers/algorithms.ts";
import type * as speculation from "../speculation/algorithms.ts";
import type * as storage from "../storage/algorithms.ts";
import type * as workers from "./workers.ts";

type LivingAlgorithms = typeof workers &
  typeof fetch &
  typeof navigables &
  typeof serviceWorkers &
  typeof speculation &
  typeof storage;

/** Every algorithm by name. A patch that adds one declares it here, by module augmentation. */
export interface Algorithms extends LivingAlgorithms {}

/** What the table knows of any algorithm. The agent is always the first argument. */
export interface Algorithm {
  (ua: never, ...args: never[]): unknown;
  /** The link to its definition. */
  readonly spec?: string;
  /** The steps of that definition that it carries out, such as `5-11`, if it is only a part. */
  readonly steps?: string;
  /** What of that definition is not modelled. */
  readonly omits?: string;
}

/** The algorithms as methods of the agent. */
export type Bound<Table> = {
  readonly [Name in keyof Table]: Table[Name] extends (ua: never, ...args: infer Args) => infer Result
    ? (...args: Args) => Result
    : never;
};

/** The algorithms as plain functions, without their `spec`. */
export type Plain<Table> = {
  readonly [Name in keyof Table]: Table[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Result
    : never;
};
