import { basename } from "node:path";
import { codeCell, fenced, inert } from "../../check/diff/markdown.ts";
import { pinnedSpecs } from "../../editing/specs/pinned.ts";
import { writeScenario } from "../../scenario/write.ts";
import { culpritsOf } from "./group.ts";
import type { Finding } from "./result.ts";
import * as say from "./sentences.ts";
import type { SpecSteps } from "./spec-steps.ts";

const pinOf = ({ link }: SpecSteps) => pinnedSpecs.find(({ url }) => link.startsWith(`${url}#`));

function passageItem(passage: SpecSteps): string[] {
  const pin = pinOf(passage);
  const numbering = pin
    ? `as numbered at ${pin.repository}@${pin.commit}`
    : "which uasim does not follow step by step, so check the text";
  return [
    `- [${inert(say.stepsPhrase(passage))}](${passage.link}), ${numbering}.`,
    ...passage.caveats.map((caveat) => `  - uasim ${inert(caveat)}`),
  ];
}

function testSection({ test, whyNoTest }: Finding, source: string | null): string[] {
  if (source === null) return [`No web-platform test could be exported: ${inert(whyNoTest ?? "")}.`];
  return [
    `${codeCell(basename(test ?? ""))} asserts what the browsers do, so it goes with a change to the text. It needs the \`resources\` folder that uasim wrote beside it.`,
    "",
    ...fenced(source.trimEnd().split("\n"), "js"),
  ];
}

/** A confirmed finding as an issue for a spec's tracker, with the source of its test. */
export function formatIssue(finding: Finding, testSource: string | null): string {
  const { observable, specs, specSteps, confirmations, scenario } = finding;
  const browsers = culpritsOf(finding);
  const summaries = [...new Set(browsers.flatMap(({ quirks }) => quirks.map(({ summary }) => summary)))];
  const versionOf = (id: string) => confirmations.find(({ browser }) => browser === id)?.version ?? id;
  const trackers = new Set(specSteps.flatMap((passage) => pinOf(passage)?.repository ?? []));
  const sources = browsers.flatMap(({ name, quirks }) =>
    quirks.flatMap(({ source }) => (source === "observed" ? [] : `- ${name}: ${codeCell(source)}`)),
  );
  const { name: _name, description: _description, ...bare } = scenario;
  const section = (title: string, lines: readonly string[]) =>
    lines.length > 0 ? [`## ${title}`, "", ...lines, ""] : [];
  return [
    ...[...trackers].flatMap((repository) => [
      `<!-- To file this: https://github.com/${repository}/issues/new -->`,
      "",
    ]),
    // A quirk's summary is the project's own Markdown.
    `# ${say.namesOf(browsers)} agree against the text: ${summaries[0]}`,
    "",
    ...summaries.slice(1).flatMap((summary) => [summary, ""]),
    ...section("What differs", [
      `| | ${codeCell(observable)} |`,
      "| --- | --- |",
      `| The text, as uasim runs it | ${codeCell(specs)} |`,
      ...browsers.map(({ browser, value }) => `| ${inert(versionOf(browser))} | ${codeCell(value ?? "")} |`),
      "",
      "The browsers' results were seen in those real browsers.",
    ]),
    ...section("Where in the text", specSteps.flatMap(passageItem)),
    ...section("Where in the browsers", sources),
    ...section("To reproduce", [
      "This uasim scenario passes under the text, and its last check fails in the browsers.",
      "",
      ...fenced(writeScenario(bare).trimEnd().split("\n")),
    ]),
    ...section("Test", testSection(finding, testSource)),
  ].join("\n");
}
