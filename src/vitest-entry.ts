// "uasim/vitest": importing it gives vitest's `expect` the matchers, and their types.
// The declarations need this import, which they would otherwise lose.
import "vitest";
import { expect } from "vitest";
import { matchers, type UasimMatchers } from "./library/matchers.ts";

declare module "vitest" {
  // oxlint-disable-next-line typescript/no-explicit-any, no-unused-vars -- the parameter must be as vitest declares it
  interface Assertion<T = any> extends UasimMatchers {}
}

expect.extend(matchers);
