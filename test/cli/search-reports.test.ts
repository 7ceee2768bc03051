import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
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
  });
});
