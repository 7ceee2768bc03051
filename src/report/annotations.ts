// https://docs.github.com/en/actions/reference/workflows-and-actions/workflow-commands
import { relative, resolve, sep } from "node:path";
import { safeText } from "../infra/safe-text.ts";
import { type Case, explanation, headline, type Problem } from "./cases.ts";
import { formatPlace } from "./excerpt.ts";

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
  // GitHub shows ten errors of a step, which the rounds of one `repeat` or the outcomes of one race could use up.
  const told = new Set<string>();
  const isNews = ({ place, message }: Problem) => {
    const key = place && `${formatPlace(place)} ${message}`;
    if (key === undefined) return true;
    if (told.has(key)) return false;
    told.add(key);
    return true;
  };
  return cases.flatMap((item) => [
    ...item.problems.filter(isNews).map((problem) => annotation("error", item, problem, workspace)),
    ...[...(item.browsers ?? []), ...item.warnings].map((warning) =>
      annotation("warning", item, warning, workspace),
    ),
  ]);
}
