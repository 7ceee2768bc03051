import { createHash } from "node:crypto";
import { type Case, type Problem, quotation } from "../cases.ts";
import { escapeMarkup, SIGNATURE } from "../markup.ts";
import { loadAssets } from "./assets.ts";
import type { CaseView, ExitsTable, ProblemView, Report } from "./data.ts";

export type RecordedCase = Case & Pick<CaseView, "description" | "runs" | "partsAt">;

function problemView(problem: Problem): ProblemView {
  const { message, reason, spec, step, position, invariant, notes = [] } = problem;
  return {
    text: message,
    reason,
    spec,
    step,
    position,
    invariant,
    quotation: quotation(problem).join("\n"),
    notes,
  };
}

function caseView({ problems, warnings, browsers = [], ...rest }: RecordedCase): CaseView {
  return {
    ...rest,
    problems: problems.map(problemView),
    warnings: warnings.map(problemView),
    // The line of a failure is quoted once.
    browsers: browsers.map((one) => problemView(problems.length > 0 ? { ...one, place: undefined } : one)),
  };
}

function hashSource(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

/** One file that needs no other. Its policy lets only the viewer run, and lets nothing be fetched. */
export async function formatHtml(
  title: string,
  summary: string,
  cases: readonly RecordedCase[],
  exits?: ExitsTable,
): Promise<string> {
  const { script, style } = await loadAssets();
  const report: Report = { title, summary, cases: cases.map(caseView), exits };
  const policy = `default-src 'none'; script-src ${hashSource(script)}; style-src ${hashSource(style)}; img-src data:; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
${SIGNATURE}
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<link rel="icon" href="data:,">
<title>${escapeMarkup(title)}</title>
<style>${style}</style>
<body>
<noscript>${escapeMarkup(summary)}. The rest of this report needs JavaScript.</noscript>
<script type="application/json" id="report">${JSON.stringify(report).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</body>
</html>
`;
}
