import { scenarioLines } from "../../check/diff/report.ts";
import { formatNumber, plural } from "../../infra/numbers.ts";
import type { Style } from "../../report/style.ts";
import { type BrowserPart, culpritsOf, type GroupKind, groupKinds } from "./group.ts";
import { type Finding, type InteropResult, isConfirmed } from "./result.ts";
import * as say from "./sentences.ts";

const MOST_SOURCES = 3;

const headings: Record<GroupKind, string> = {
  "likely spec bug": "Likely spec bugs",
  "no agreement": "No agreement",
  "one browser differs": "One browser differs",
  "left to browsers": "Left to browsers by the specs",
  "missing feature": "Missing features",
};

function seenIn({ cases, sources }: Finding): string {
  const shown = sources.slice(0, MOST_SOURCES);
  const more = cases - shown.length;
  if (shown.length === 0) return plural(cases, "case");
  return shown.join(", ") + (more > 0 ? ` and ${formatNumber(more)} more` : "");
}

function formatFinding(finding: Finding, style: Style): string[] {
  const { id, kind, observable, specs, browsers, specSteps, confirmations, scenario, file } = finding;
  const width = Math.max("specs".length, ...browsers.map(({ name }) => name.length));
  const row = (label: string, text: string) => style.plain(`    ${label.padEnd(width)}  ${text}`);
  const browserRow = (one: BrowserPart) => {
    const cause = say.causeNames(one).join(", ");
    return row(one.name, say.valueOf(one)) + (cause && style.dim(`  (${cause})`));
  };
  const summaries = new Set(
    culpritsOf(finding).flatMap(({ quirks }) => quirks.map(({ summary }) => summary)),
  );
  const isBug = kind === "likely spec bug";
  return [
    `${style.bold(id)}${style.plain(`: ${say.standingSentence(finding)}`)}`,
    ...[...summaries].map((summary) => style.plain(`  ${summary}`)),
    style.plain(`  ${observable}`),
    row("specs", specs),
    ...browsers.map(browserRow),
    ...specSteps.map((one) => `  ${style.plain(say.stepsPhrase(one))}  ${style.dim(one.link)}`),
    style.plain(
      `  ${file ?? "no file"}: ${plural(scenario.steps.length, "step")}, seen in ${seenIn(finding)}`,
    ),
    ...(isBug ? scenarioLines(scenario).map((line) => style.dim(`    ${line}`)) : []),
    ...confirmations.map((one) =>
      (one.verdict === "confirmed" ? style.green : style.yellow)(`  ${say.confirmationPhrase(one)}`),
    ),
    ...(finding.report ? [style.plain(`  Report: ${finding.report}`)] : []),
    ...(finding.test ? [style.plain(`  Test: ${finding.test}`)] : []),
    ...(finding.whyNoTest ? [style.yellow(`  No test could be exported: ${finding.whyNoTest}`)] : []),
    "",
  ];
}

export function summaryOf({ browsers, findings, runs, seed }: InteropResult): string {
  const between = say.namesOf(["the specs", ...browsers].map((name) => ({ name })));
  const effort = seed === null ? plural(runs, "scenario") : `${plural(runs, "case")}, seed ${seed}`;
  const found =
    findings.length === 0 ? "No difference" : `${plural(findings.length, "group")} of differences`;
  return `${found} between ${between}, in ${effort}`;
}

function evidenceOf(findings: readonly Finding[]): string {
  const bugs = findings.filter(({ kind }) => kind === "likely spec bug");
  const asked = bugs.filter(({ confirmations }) => confirmations.length > 0);
  if (asked.length > 0)
    return `Real browsers confirmed ${asked.filter(isConfirmed).length} of ${plural(bugs.length, "likely spec bug")}. All else is simulated.`;
  return `All of this is simulated.${bugs.length > 0 ? " --confirm runs the likely spec bugs in real browsers, and writes reports." : ""}`;
}

export function formatInterop(result: InteropResult, style: Style): string[] {
  const { findings, gaps } = result;
  const sections = groupKinds
    .map((kind) => ({ heading: headings[kind], own: findings.filter((finding) => finding.kind === kind) }))
    .filter(({ own }) => own.length > 0);
  const tone = findings.length > 0 ? style.red : gaps.length > 0 ? style.yellow : style.green;
  return [
    // The end of the output stays on the screen, so what matters most comes last.
    ...sections
      .toReversed()
      .flatMap(({ heading, own }) => [
        style.bold(heading),
        "",
        ...own.flatMap((finding) => formatFinding(finding, style)).map((line) => line && `  ${line}`),
      ]),
    ...sections.map(({ heading, own }) => style.plain(`${String(own.length).padStart(4)}  ${heading}`)),
    ...gaps.map((gap) => style.yellow(`Incomplete: ${gap}`)),
    tone(summaryOf(result)),
    style.dim(evidenceOf(findings)),
  ];
}

/** An entry of `groups` in `--json`. */
export function jsonOfFinding(finding: Finding): object {
  const { id, kind, alone, scenario, browsers, ...rest } = finding;
  return {
    id,
    kind,
    alone,
    message: say.standingSentence(finding),
    ...rest,
    browsers: browsers.map((one) => ({ ...one, witness: undefined })),
    steps: scenario.steps.length,
    confirmed: isConfirmed(finding),
  };
}
