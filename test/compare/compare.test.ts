import { describe, expect, it } from "vitest";
import { NotObservable, Stalled } from "../../src/browsers/observation.ts";
import { compareWithBrowser } from "../../src/compare/compare.ts";

const scenario = { steps: [{ verb: "open" }, { verb: "expect" }, { verb: "fetch" }] };
const predictions = scenario.steps.map(() => ({ time: 0, requests: [], facts: { threw: "A" } }));

/** A browser whose steps give what `perform` says, for each try and step. */
function compare(perform, isLate = false, unread = [], steps = scenario.steps) {
  let tries = 0;
  const begin = async (_, conditions) => {
    const attempt = ++tries;
    const observe = async () => ({ requests: [], facts: {}, unread });
    return {
      perform: async (index) => perform(attempt, index, conditions),
      observe,
      isLate,
      idleTime: 0,
      end: async () => {},
    };
  };
  return compareWithBrowser({ begin }, { steps }, predictions, { tries: 2, longestWait: 0 });
}

const unobservableAt = (step) => (_, index) => {
  if (index === step) throw new NotObservable("hidden");
  return { threw: index === 2 ? "B" : "A" };
};

describe("a comparison", () => {
  it("agrees when a difference does not come back on the second try", async () => {
    expect((await compare((attempt) => ({ threw: attempt === 1 ? "B" : "A" }))).verdict).toBe("agrees");
  });

  it("agrees when sleeping through the last wait before a difference ends it", async () => {
    const waits = ["wait", "wait", "wait"].map((verb) => ({ verb }));
    const perform = (_, index, { sleptWait }) => ({ threw: index === 1 && sleptWait !== 1 ? "B" : "A" });
    expect((await compare(perform, false, [], waits)).verdict).toBe("agrees");
  });

  it("reports the difference that it had, when sleeping only brings another", async () => {
    const waits = ["wait", "wait", "wait"].map((verb) => ({ verb }));
    const perform = (_, __, { sleptWait }) => ({ threw: sleptWait === undefined ? "B" : "C" });
    expect((await compare(perform, false, [], waits)).differences[0]).toMatchObject({ browser: "B" });
  });

  it("reports a difference that comes back, at its step", async () => {
    expect(await compare((_, index) => ({ threw: index === 2 ? "B" : "A" }))).toMatchObject({
      verdict: "differs",
      differences: [{ index: 2, subject: "threw", model: "A", browser: "B" }],
    });
  });

  it("stops at a step that cannot be carried out, and does not call that agreement", async () => {
    expect(await compare(unobservableAt(0))).toMatchObject({
      verdict: "not observable",
      gaps: [{ index: 0, why: "hidden" }],
    });
  });

  it.each([
    [Stalled, "agrees"],
    [NotObservable, "not observable"],
  ])("tries again only where the browser may get further (%#)", async (Gap, verdict) => {
    const perform = (attempt) => {
      if (attempt === 1) throw new Gap("hidden");
      return { threw: "A" };
    };
    expect((await compare(perform)).verdict).toBe(verdict);
  });

  it("goes on after an expectation that cannot be checked", async () => {
    expect(await compare(unobservableAt(1))).toMatchObject({ verdict: "differs", gaps: [{ index: 1 }] });
  });

  it("does not agree on facts that were still unread at the end", async () => {
    expect((await compare(() => ({ threw: "A" }), false, ["fetch a: "])).verdict).toBe("not observable");
  });

  it("does not blame the model when the browser fell behind the clock", async () => {
    expect(await compare(() => ({ threw: "B" }), true)).toMatchObject({
      verdict: "not observable",
      differences: [],
    });
  });
});
