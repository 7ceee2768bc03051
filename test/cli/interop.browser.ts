import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { scratch } from "../support/scratch.ts";
import { uasim } from "../support/uasim.ts";

it("uasim interop --confirm writes a report and a test for what both real browsers show", async () => {
  const [, scenario] = /```yaml\n(.*?)```/s.exec(readFileSync("docs/interop.md", "utf8"));
  const folder = scratch({ "a.yaml": scenario });
  const { stdout } = await uasim(
    "interop",
    join(folder, "a.yaml"),
    "--confirm",
    "--out",
    join(folder, "out"),
    "--json",
  );
  const [bug, ...others] = JSON.parse(stdout).groups;
  expect(bug).toMatchObject({
    confirmed: true,
    confirmations: [{ browser: "chromium" }, { browser: "firefox" }],
  });
  expect(others.filter(({ confirmed, report }) => confirmed || report)).toEqual([]);
  const [report, test] = [bug.report, bug.test].map((path) => readFileSync(path, "utf8"));
  for (const part of [...bug.confirmations.map(({ version }) => version), "#cors-preflight-fetch", test])
    expect(report).toContain(part);
  expect(test).toContain('{"method":"GET","count":1}');
});
