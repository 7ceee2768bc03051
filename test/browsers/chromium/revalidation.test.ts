import { expect, it } from "vitest";
import { chromium } from "../../support/chromium.ts";
import { holds } from "../../support/scenario.ts";

it("sends the revalidation of a resource in memory to the server, though the HTTP cache could serve it stale", async () => {
  const routes = `routes:
  https://a.example/s: { headers: { Content-Type: text/css, Cache-Control: "max-age=0, stale-while-revalidate=60" } }`;
  const steps = `load: /s, element: stylesheet
    load: /s, element: stylesheet
    expect: { request: https://a.example/s, count: 2 }`;
  const { trace } = await holds(steps, routes, chromium);
  expect(trace.filter((line) => line.includes("starts revalidation"))).toHaveLength(1);
});
