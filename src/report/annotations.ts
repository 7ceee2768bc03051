// https://docs.github.com/en/actions/reference/workflows-and-actions/workflow-commands
import { relative, resolve, sep } from "node:path";
import { type Case, explanation, headline, type Problem } from "./cases.ts";
import { safeText } from "./style.ts";

function escapeMessage(text: string): string {
  return text.replace(/[%\n]/g, encodeURIComponent);
}

function escapeProperty(value: string | number): string {
  return safeText(String(value)).replace(/[%:,]/g, encodeURIComponent);
}

function annotation(level: string, { name, file }: Case, problem: Problem, workspace: string): string {
  const { place } = problem;
  const path = place?.file ?? file;
  const properties = {
    ...(path && { file: relative(workspace, resolve(path)).replaceAll(sep, "/") }),
    ...(place && { line: place.line, col: place.column, endColumn: place.column + place.length }),
    title: name,
  };
  const spelled = Object.entries(properties).map(([key, value]) => `${key}=${escapeProperty(value)}`);
  const message = [headline(problem), ...explanation(problem)].join("\n");
  return `::${level} ${spelled.join(",")}::${escapeMessage(message)}`;
}

/** A GitHub Actions command for each problem and warning. GitHub wants paths from the `workspace` folder. */
export function formatAnnotations(cases: readonly Case[], workspace: string): string[] {
  return cases.flatMap((item) => [
    ...item.problems.map((problem) => annotation("error", item, problem, workspace)),
    ...item.warnings.map((warning) => annotation("warning", item, warning, workspace)),
  ]);
}
