import { expect, test } from "vitest";
import { profiles } from "../../src/browsers/index.ts";
import { codeCell } from "../../src/check/diff/markdown.ts";
import { stepsPhrase } from "../../src/compare/interop/sentences.ts";
import { loadSpecSteps } from "../../src/compare/interop/spec-steps.ts";
import { tabledDepartures } from "../compare/interop/fixtures.ts";

const row = (cells) => `| ${cells.join(" | ")} |`;
const table = (heads, rows) => [heads, heads.map(() => "---"), ...rows].map(row).join("\n");
const names = profiles.map(({ name }) => name);

test("the manual's table of the specs against the browsers is what the model gives", async () => {
  const departures = await tabledDepartures();
  const specStepsOf = await loadSpecSteps();
  expect(departures.length).toBeGreaterThanOrEqual(10);
  expect(departures.filter(({ group }) => !group).map(({ source }) => source.name)).toEqual([]);
  const rows = departures.map(({ scenario, source, group }) => [
    `[${source.name}](../${source.file.replaceAll("\\", "/")})`,
    `${scenario.description} ${specStepsOf(group)
      .map((one) => `[${stepsPhrase(one)}](${one.link})`)
      .join("; ")}`,
    group.observable.replace(/https?:\S+/g, "`$&`"),
    codeCell(group.specs),
    ...group.browsers.map(({ value }) => codeCell(value)),
    [...new Set(group.browsers.flatMap(({ quirks }) => quirks.map(({ id }) => `\`${id}\``)))].join(", "),
  ]);
  const lacksOf = ({ quirks }) => quirks.flatMap(({ lacks }) => lacks ?? []);
  const features = [...new Set(profiles.flatMap(lacksOf))].map((feature) => [
    feature,
    ...profiles.map((profile) => (lacksOf(profile).includes(feature) ? "No" : "Yes")),
  ]);
  const parts = [
    "<!-- Made from the code by `npm run test:long -- test/docs/interop-table --update`. -->",
    "# The specs against the browsers",
    "## Where both browsers depart from the text",
    [
      "Each row is a scenario in which [`uasim interop`](interop.md) finds that the specs stand alone. Each has been confirmed in",
      "a real Chromium 156 and a real Firefox 153. `npx uasim interop scenarios/interop --confirm` confirms them again, and writes a report for each.",
    ].join("\n"),
    table(["Case", "The text", "What differs", "Specs", ...names, "Quirk"], rows),
    "## Features that a browser lacks",
    table(["Feature", ...names], features),
    "## Where one browser departs",
    "[Chromium's quirks](chromium-quirks.md) and [Firefox's quirks](firefox-quirks.md) list all that each browser is known to do in its own way.",
  ];
  await expect(`${parts.join("\n\n")}\n`).toMatchFileSnapshot("../../docs/interop-table.md");
});
