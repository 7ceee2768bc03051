import { describe, expect, it } from "vitest";
import { differencesBetween } from "../../src/compare/differences.ts";

const request = (fields = {}) => ({
  method: "GET",
  url: "https://a.example/",
  headers: {},
  bodyBytes: 0,
  outcome: "completed",
  ...fields,
});
const between = (model, browser) =>
  differencesBetween({ requests: model, facts: {} }, { requests: browser, facts: {} }).map(
    ({ kind, model, browser }) => [kind, model, browser],
  );

describe("two observations", () => {
  it("differ in a request that only one has", () => {
    expect(between([], [request()])).toEqual([["request count", 0, 1]]);
  });

  it("differ in a header that either side lacks, in body size and in outcome", () => {
    const model = request({ headers: { referer: "r" }, bodyBytes: 1 });
    const browser = request({ headers: { origin: "o" }, outcome: "canceled" });
    expect(between([model], [browser])).toEqual([
      ["header referer", "r", null],
      ["body bytes", 1, 0],
      ["outcome", "completed", "canceled"],
      ["header origin", null, "o"],
    ]);
  });

  it("do not differ in what describes the browser or the connection", () => {
    const headers = {
      "user-agent": "u",
      "accept-language": "en",
      "sec-ch-ua": "c",
      connection: "keep-alive",
    };
    expect(between([request()], [request({ headers })])).toEqual([]);
  });

  it("do not differ in the order of requests that race", () => {
    const [first, second] = [request({ bodyBytes: 1 }), request({ bodyBytes: 2 })];
    expect(between([first, second], [second, first])).toEqual([]);
  });

  it("differ in facts, but not in those that could not be read", () => {
    const model = { requests: [], facts: { "fetch a: state": "pending", "fetch b: state": "pending" } };
    expect(differencesBetween(model, { requests: [], facts: {}, unread: ["fetch a: "] })).toEqual([
      { subject: "fetch b: state", kind: "fetch state", model: "pending", browser: null },
    ]);
  });
});
