import * as uasim from "uasim";
import * as model from "uasim/model";
import { afterEach, beforeEach, describe, it, vi } from "vitest";
import checks from "./checks.cjs";

describe.each(["fake", "real"])("with %s timers", (timers) => {
  beforeEach(() => { if (timers === "fake") vi.useFakeTimers(); });
  afterEach(() => void vi.useRealTimers());
  it.each(Object.entries(checks(uasim, model)))("%s", (_, check) => check());
});
