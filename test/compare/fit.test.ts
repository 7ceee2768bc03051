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

  it("leaves out scripts in an error page or a blank tab, but not what the user does there", () => {
    const routes = '{ "https://a.example/x": { fail: true } }';
    expect(verbs("{ navigate: /x }, { fetch: /1 }, { back: tab }, { fetch: /2 }", routes)).toBe(
      "open navigate back fetch",
    );
    expect(verbs('{ popup: "about:blank", as: p }, { fetch: /1, in: p }, { close: p }')).toBe(
      "open popup close",
    );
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
