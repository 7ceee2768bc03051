import { describe, expect, it } from "vitest";
import { chromium } from "../../src/browsers/chromium/profile.ts";
import { fitForBrowser } from "../../src/compare/fit.ts";
import { createModel } from "../../src/model.ts";
import { loadScenarioText } from "../../src/scenario/load.ts";

const verbs = (steps, routes = "{}") => {
  const [{ scenario }] = loadScenarioText(
    `routes: ${routes}\nsteps: [{ open: "https://a.example/" }, ${steps}]`,
  );
  return fitForBrowser(scenario, createModel(), chromium)
    .steps.map(({ verb }) => verb)
    .join(" ");
};

describe("fitting a scenario for a browser", () => {
  it("leaves out what a navigating document does, and what depends on that", () => {
    const steps = '{ navigate: /h }, { fetch: /1, as: f }, { abort: f }, { release: "*" }, { fetch: /2 }';
    expect(verbs(steps, '{ "https://a.example/h": { hold: true } }')).toBe("open navigate release fetch");
  });

  it("leaves out waits only when a lifetime would end in them", () => {
    const routes = '{ "*": { headers: { Cache-Control: max-age=60 } } }';
    expect([verbs("{ wait: 59s }", routes), verbs("{ wait: 60s }", routes)]).toEqual(["open wait", "open"]);
  });

  it("names a prerendered page before a step acts in it", () => {
    expect(verbs("{ rules: { prerender: [{ urls: [/1] }] } }, { fetch: /2, in: prerender1 }")).toBe(
      "open rules name fetch",
    );
  });
});
