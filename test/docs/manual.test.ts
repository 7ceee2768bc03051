import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { defaultSettings } from "../../src/agent/settings.ts";
import { passes } from "../support/scenario.ts";
import { scratch } from "../support/scratch.ts";
import { uasim } from "../support/uasim.ts";

const pages = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(page, "utf8");
const prose = (page) => read(page).replaceAll(/```.*?```/gs, "");

const anchorsOf = (page) =>
  Array.from(prose(page).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replaceAll(/\]\(.*?\)|[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

/** The blocks of a language that hold `word`, as [page, code]. Those that are shown with their output have their own tests. */
const examples = (language, word) =>
  pages.flatMap((page) =>
    Array.from(read(page).matchAll(/```(\w*)\n(.*?)```(?=(\n\n```console)?)/gs))
      .filter(([, tag, code, output]) => tag === language && word.test(code) && !output)
      .map(([, , code]) => [page, code]),
  );

test.each(pages)("every link in %s leads somewhere", (page) => {
  const dead = Array.from(prose(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g))
    .filter(([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
    })
    .map(([link]) => link);
  expect(dead).toEqual([]);
});

test.each(examples("yaml", /^steps:/m).filter(([page]) => page !== "docs/errata.md"))(
  "a scenario in %s passes",
  (_, code) => passes(code),
  60_000,
);

test.each(examples("ts", /export default definePatch/))(
  "a patch in %s applies",
  async (_, code) => {
    const folder = scratch({
      "patch.ts": code,
      "a.yaml": "steps: [open: https://a.example/, fetch: /x, close: tab]",
    });
    expect(await uasim("run", join(folder, "a.yaml"), "--spec", join(folder, "patch.ts"))).toMatchObject({
      status: 0,
      stderr: "",
    });
  },
  60_000,
);

test("the manual's index lists every page", () => {
  const index = read("docs/README.md");
  const unlisted = pages.filter(
    (page) => !page.endsWith("README.md") && !index.includes(`](${basename(page)})`),
  );
  expect(unlisted).toEqual([]);
});

test("the scenario reference has a row for every setting of the agent", () => {
  const firstCells = read("docs/scenarios.md")
    .match(/^\|[^|]*/gm)
    .join("");
  expect(Object.keys(defaultSettings).filter((key) => !firstCells.includes(`\`${key}\``))).toEqual([]);
});

test("the failure in Getting started reads as the page shows it", async () => {
  const [, scenario, file, printed] = /```yaml\n(.*?)```\n\n```console\n\$ uasim run (.*?)\n(.*?)```/s.exec(
    read("docs/getting-started.md"),
  );
  const folder = scratch({ [file]: scenario });
  const { stdout } = await uasim("run", join(folder, file));
  expect(stdout.replaceAll(join(folder, "/"), "")).toBe(printed);
});
