import { expect, it } from "vitest";
import { feedOf } from "../../../src/check/diff/feed.ts";
import { feedingsOf } from "../../../src/check/diff/feeding.ts";
import { seededRandom } from "../../../src/check/generate/random.ts";
import { createModel } from "../../../src/model.ts";

const scenario = {
  steps: [
    { verb: "open", url: "https://a.example/" },
    { verb: "fetch", url: "https://b.example/" },
  ],
};

/** The fetch, once it has been fed from an edited statement that has these names in it. */
function fedFetch(shape) {
  const model = createModel([]);
  const edits = { all: [{ shape, guards: "" }], names: [] };
  const feed = feedOf({ changes: [], edits, base: model, head: model }, { algorithms: {} }, []);
  const material = { feed, random: seededRandom(1) };
  return feedingsOf(feed, scenario).reduce((fed, feeding) => feeding(fed, material), scenario).steps[1];
}

it("an edit that goes by one of the spec's lists of headers gets requests that have them", () => {
  expect(fedFetch("<ua> <corsNonWildcardRequestHeaderNames>").headers).toEqual({ authorization: "a" });
});

it("an edit that compares sites gets other origins of one site", () => {
  expect(fedFetch("<isSameSite>").url).toBe("https://b.a.example/");
});

it("any other edit gets neither", () => {
  expect(fedFetch("<isSameOrigin> <corsUnsafeRequestHeaderNames>")).toEqual(scenario.steps[1]);
});
