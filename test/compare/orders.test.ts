import { describe, expect, it } from "vitest";
import { Comparer } from "../../src/compare/comparer.ts";
import { predict, withNames } from "../../src/compare/predict.ts";
import { comparisonReport, formatTotals } from "../../src/compare/report.ts";
import { createModel } from "../../src/model.ts";
import { loadScenarioText } from "../../src/scenario/load.ts";

const model = createModel();
const [{ scenario, source }] = loadScenarioText(`
routes:
  https://a.example/1: [{ headers: { Set-Cookie: a=1 } }]
  https://a.example/2: [{ headers: { Set-Cookie: a=2 } }]
steps:
  - open: https://a.example/
  - rules: { prefetch: [{ urls: [/1, /2] }] }
  - fetch: /3
`);
const cookieOf = ({ requests }) => requests.find(({ url }) => url.endsWith("/3"))?.headers.cookie;
const usual = predict(withNames(scenario), model).predictions;

/** A browser that does as the model's default order does, but for the cookie of the last request. */
function compareWithCookie(cookie) {
  const change = (request) =>
    request.url.endsWith("/3") ? { ...request, headers: { ...request.headers, cookie } } : request;
  const begin = async () => {
    let step;
    return {
      perform: async (index) => {
        step = usual[index];
        return {};
      },
      observe: async () => ({ ...step, requests: step.requests.map(change) }),
      end: async () => {},
    };
  };
  return new Comparer({ begin }, { tries: 1, longestWait: 0 }).compare(scenario, model);
}

describe("a race in the browser", () => {
  it("needs no schedule if it goes the model's usual way", async () => {
    const { verdict, schedule } = await compareWithCookie("a=2");
    expect([verdict, schedule]).toEqual(["agrees", undefined]);
  });

  it("agrees if it goes another way that the model allows, with a schedule that replays it", async () => {
    const outcome = await compareWithCookie("a=1");
    expect(outcome).toMatchObject({ verdict: "agrees", differences: [] });
    expect(cookieOf(predict({ ...scenario, schedule: outcome.schedule }, model).predictions[2])).toBe("a=1");
    const style = { plain: String, dim: String };
    expect(formatTotals([comparisonReport(outcome, source)], "B", style)[0]).toBe(
      "1 scenario in B: 1 the same (1 by a race, under another schedule of the model)",
    );
  });

  it("differs if no order gives what was seen", async () => {
    expect(await compareWithCookie("a=3")).toMatchObject({
      verdict: "differs",
      differences: [{ model: "a=2", browser: "a=3" }],
    });
  });
});
