import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { scratch } from "../support/scratch.ts";
import { uasim } from "../support/uasim.ts";

async function compare(text, ...flags) {
  const file = join(scratch(), "a.yaml");
  writeFileSync(file, text);
  const { status, stdout } = await uasim("compare", file, "--json", ...flags);
  return { status, ...JSON.parse(stdout) };
}

describe("uasim compare", () => {
  it("shows where the living model and Chromium differ", async () => {
    const { status, scenarios } = await compare(
      "steps: [{ open: https://a.example/ }, { fetchLater: http://b.example/ }]",
    );
    expect(status).toBe(1);
    expect(scenarios[0].differences).toContainEqual(
      expect.objectContaining({ step: 2, subject: "threw", model: "TypeError", browser: "SecurityError" }),
    );
  });

  it("starts each scenario with no cookies and an empty cache", async () => {
    const scenario = `
routes: { https://a.example/1: { headers: { Set-Cookie: a=1, Cache-Control: max-age=600 } } }
steps: [{ open: https://a.example/ }, { fetch: /1 }]
`;
    const { scenarios } = await compare(`${scenario}---${scenario}`, "--spec", "chromium", "--tries", "1");
    expect(scenarios.map(({ verdict }) => verdict)).toEqual(["agrees", "agrees"]);
  });

  it("says what a browser cannot show, and goes on past a bad file", async () => {
    const { status, scenarios } = await compare(
      "steps: [{ open: https://a.example/ }, { discard: tab }]\n---\nsteps: [{ close: none }]",
      "--spec",
      "chromium",
    );
    expect(status).toBe(2);
    expect(scenarios).toMatchObject([
      { verdict: "not observable", notObservable: [{ step: 2 }] },
      { verdict: "bad input" },
    ]);
  });

  it("says that a step crashed the page, and goes on to the next scenario", async () => {
    const { scenarios } = await compare(
      `routes: { https://a.example/: { fail: true } }
steps: [{ open: https://a.example/ }, { iframe: about:blank }]
---
steps: [{ open: https://a.example/ }]`,
      "--spec",
      "chromium",
    );
    expect(scenarios).toMatchObject([
      { notObservable: [{ step: 2, why: "the browser's page crashed" }] },
      { verdict: "agrees" },
    ]);
  });

  it("follows a worker while its script comes, and through the back/forward cache", async () => {
    const { scenarios } = await compare(
      `
routes: { https://a.example/w: { holdAfter: 0, headers: { Content-Type: text/javascript } } }
steps:
  - open: https://a.example/
  - { worker: /w, as: w }
  - release: https://a.example/w
  - { fetch: /1, in: w }
  - navigate: /2
  - back: tab
`,
      "--spec",
      "chromium",
    );
    expect(scenarios).toMatchObject([{ verdict: "agrees" }]);
  });

  it("shrinks a generated scenario that differs, and writes it out", async () => {
    const out = scratch();
    const { status, stdout } = await uasim("compare", "--generate", "1", "--shrink", "5", "--out", out);
    expect([status, readdirSync(out)]).toEqual([1, ["compare-1-1.yaml"]]);
    expect(stdout).toContain("header accept");
  });
});
