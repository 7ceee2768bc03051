import { jest } from "@jest/globals";
import * as uasim from "uasim";
import * as model from "uasim/model";
import checks from "./checks.cjs";

describe.each(["fake", "real"])("with %s timers", (timers) => {
  beforeEach(() => { if (timers === "fake") jest.useFakeTimers(); });
  afterEach(() => void jest.useRealTimers());
  it.each(Object.entries(checks(uasim, model)))("%s", (_, check) => check());
});
