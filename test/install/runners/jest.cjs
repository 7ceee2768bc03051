const checks = require("./checks.cjs")(require("uasim"), require("uasim/model"));

describe.each(["fake", "real"])("with %s timers", (timers) => {
  beforeEach(() => { if (timers === "fake") jest.useFakeTimers(); });
  afterEach(() => void jest.useRealTimers());
  it.each(Object.entries(checks))("%s", (_, check) => check());
});
