export { builtInInvariants } from "./built-in.ts";
export { Checker, InvariantSet } from "./checker.ts";
export {
  type Check,
  defineInvariant,
  type Invariant,
  InvariantError,
  type Violation,
} from "./invariant.ts";
