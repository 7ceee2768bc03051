import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { Scene } from "../../src/report/html/viewer/scene.ts";
import { patchFile } from "../support/patches.ts";
import { scratch } from "../support/scratch.ts";
import { uasim } from "../support/uasim.ts";

/** Runs a command with both report files, and gives what they hold. */
async function reportOf(folder, ...args) {
  const [html, xml] = [join(folder, "r.html"), join(folder, "j.xml")];
  const { status } = await uasim(...args, "--out", join(folder, "out"), "--report", html, "--junit", xml);
  const data = JSON.parse(/id="report">(.*)<\/script>/.exec(readFileSync(html, "utf8"))[1]);
  return { status, junit: readFileSync(xml, "utf8"), ...data };
}

describe("the reports of a search", () => {
  it("from fuzz, have one passing test if nothing is found", async () => {
    const { summary, junit } = await reportOf(scratch(), "fuzz", "--runs", "3");
    expect(summary).toBe("0 findings from 3 cases, seed 1");
    expect(junit).toContain('tests="1" failures="0"');
  });

  it("from fuzz, show each finding's run and the line at which it fails", async () => {
    const { status, cases } = await reportOf(
      scratch(),
      "fuzz",
      "--spec",
      "terminate-kills-keepalive",
      "--runs",
      "100",
    );
    expect(status).toBe(1);
    expect(cases[0].problems[0].quotation).toMatch(/\.yaml:\d+:\d+\n/);
    expect(cases[0].runs.at(-1).requests.length).toBeGreaterThan(0);
  });

  it("from explore, put a failing schedule and each other outcome beside the default order", async () => {
    const folder = scratch({
      "race.yaml": `
routes:
  https://a.example/one: { headers: { Set-Cookie: last=one } }
  https://a.example/two: { headers: { Set-Cookie: last=two } }
steps:
  - open: https://a.example/
  - { fetch: /one, settle: false }
  - fetch: /two
  - fetch: /check
  - expect: { request: https://a.example/check, headers: { Cookie: last=two } }`,
    });
    const { cases } = await reportOf(folder, "explore", join(folder, "race.yaml"));
    const cookieIn = ({ requests, tables }) => new Map(tables[requests.at(-1).hops[0].headers]).get("Cookie");
    expect([cases[0].verdict, ...cases[0].runs.map(cookieIn)]).toEqual(["failed", "last=two", "last=one"]);
    expect(cases[1]).toMatchObject({ name: "race", description: expect.stringMatching(/^Complete/) });
    expect(cases[2].runs.map(({ label }) => label)).toEqual(["outcome 1", "outcome 2"]);
    for (const { runs, verdict } of cases.slice(2))
      expect(verdict).toBe(cookieIn(runs[1]) === "last=two" ? "passed" : "failed");
    expect(cases[1].verdict).toBe("failed");
  });

  it("from explore, fail an outcome of the default order at its own line, in JUnit too", async () => {
    const steps =
      "open: https://a.example/, { repeat: 2, steps: [fetch: /x] }, expect: { request: https://b.example/ }";
    const folder = scratch({ "a.yaml": `steps: [${steps}]` });
    const { cases, junit } = await reportOf(folder, "explore", join(folder, "a.yaml"));
    expect(junit).toContain('tests="2" failures="2"');
    expect(cases[1].problems).toMatchObject([{ step: 3, quotation: expect.stringContaining("a.yaml:1:") }]);
    expect(cases[1].runs[0].steps.map(({ number }) => number)).toEqual([1, 2, 2, 3]);
  });

  it("from fuzz, lead with each finding's own invariant, whichever others break before it", async () => {
    const { cases } = await reportOf(scratch(), "fuzz", "--spec", "deferred-draft-per-group", "--runs", "10");
    expect(cases.filter(({ problems }) => problems.length > 1).length).toBeGreaterThan(0);
    expect(cases.map(({ problems }) => problems[0].invariant)).toEqual(cases.map(({ name }) => name));
  });

  it.each([
    ["timing", "timing-on-abort", "{ fetch: /held, as: it }, abort: it", "abort", "/held"],
    ["exception", "deferred-draft-640k", "fetchLater: /later", "fetchLater", "/later"],
    ["quota", "deferred-draft-640k", "wait: 1s", "open", undefined],
    ["header-referer", "referrer-2016", "fetch: https://b.example/", "fetch", "/"],
    ["request-outcome", "terminate-kills-keepalive", "sendBeacon: /held, close: tab", "close", "/held"],
    [
      "return-value",
      "algorithms: () => ({ admitBeacon: () => false })",
      "{ sendBeacon: /, body: { bytes: 40KiB } }",
      "sendBeacon",
      "/",
    ],
    [
      "cookies",
      "algorithms: () => ({ storeResponseCookies() {} })",
      "open: https://a.example/cookie",
      "open",
      undefined,
    ],
  ])(
    "from diff, open a finding in %s at the step where it shows, marked",
    async (kind, head, steps, verb, path) => {
      const routes =
        "https://a.example/held: { hold: true }, https://a.example/cookie: { headers: { Set-Cookie: a=b } }";
      const folder = scratch({
        "a.yaml": `routes: { ${routes} }\nsteps: [open: https://a.example/page, ${steps}]`,
      });
      const patch = head.includes(" ") ? patchFile(head) : head;
      const { cases } = await reportOf(folder, "diff", join(folder, "a.yaml"), "--head", patch);
      const scene = new Scene(cases.find(({ name }) => name === kind));
      const { step, request } = scene.choice;
      expect([scene.steps[step - 1].text.split(":")[0], scene.comparison.differingSteps.has(step)]).toEqual([
        verb,
        true,
      ]);
      expect(request && [new URL(request.url).pathname, scene.comparison.differs(request)]).toEqual(
        path && [path, true],
      );
    },
  );
});
