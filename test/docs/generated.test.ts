import { expect, test } from "vitest";
import { lifeCycles } from "../../src/agent/life-cycles.ts";
import { reasonsByTopic } from "../../src/agent/reasons.ts";

const notice = "<!-- Made from the code by `npx vitest run test/docs --update`. -->";
const capitalized = (text) => text[0].toUpperCase() + text.slice(1);

test("the manual's reason codes are those of the code", async () => {
  const sections = Object.entries(reasonsByTopic).map(([topic, reasons]) => {
    const rows = Object.entries(reasons).map(
      ([code, [text, spec]]) => `| [\`${code}\`](${spec}) | ${text.replaceAll("*", "\\*")} |`,
    );
    return [`## ${capitalized(topic)}`, "", "| Code | Meaning |", "| --- | --- |", ...rows].join("\n");
  });
  const intro = [
    "Every request that is blocked, rule that is dropped, prefetch that goes unused and header that does nothing has one",
    "of these codes. `--trace` and failed expectations show it, and an expectation's `reason` checks it. Each links to its spec.",
  ].join("\n");
  await expect(`${[notice, "# Reason codes", intro, ...sections].join("\n\n")}\n`).toMatchFileSnapshot(
    "../../docs/reasons.md",
  );
});

test("the manual's diagrams are those of the machines", async () => {
  const sections = lifeCycles.map(({ name, spec, initial, table }) => {
    const arrows = [...table].flatMap(([from, row]) =>
      [...row].map(([trigger, to]) => `  ${from} --> ${to}: ${trigger}`),
    );
    return [
      `## [${capitalized(name)}](${spec})`,
      "",
      "```mermaid",
      "stateDiagram-v2",
      "  direction LR",
      `  [*] --> ${initial}`,
      ...arrows,
      "```",
    ].join("\n");
  });
  const intro =
    "The log has each of these moves as a `transition` event. Any other move is a spec violation.";
  await expect(`${[notice, "# Life cycles", intro, ...sections].join("\n\n")}\n`).toMatchFileSnapshot(
    "../../docs/life-cycles.md",
  );
});
