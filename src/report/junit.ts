import { getOrCreate } from "../infra/lists.ts";
import { type Case, explanation, headline, type Problem, quotation } from "./cases.ts";
import { escapeMarkup, SIGNATURE } from "./markup.ts";
import { safeText } from "./style.ts";
import { indent } from "./terminal.ts";

type Attributes = Record<string, string | number | undefined>;

function startTag(name: string, attributes: Attributes): string {
  const spelled = Object.entries(attributes)
    .filter(([, value]) => value !== undefined && value !== "")
    .map(([key, value]) => ` ${key}="${escapeMarkup(safeText(String(value)))}"`);
  return `<${name}${spelled.join("")}`;
}

function element(name: string, attributes: Attributes, children: string[]): string[] {
  const start = startTag(name, attributes);
  return children.length === 0 ? [`${start}/>`] : [`${start}>`, ...indent(children), `</${name}>`];
}

function textElement(name: string, attributes: Attributes, lines: string[]): string {
  return `${startTag(name, attributes)}>${escapeMarkup(lines.join("\n"))}</${name}>`;
}

function describe(problem: Problem): string[] {
  return [headline(problem), ...indent([...quotation(problem), ...explanation(problem)])];
}

/** Most readers show only one failure for a test, so that one holds all the problems. */
function testCase({ name, file, verdict, problems, warnings }: Case, suite: string): string[] {
  const [first] = problems;
  const tag = verdict === "error" ? "error" : "failure";
  const warned = warnings.map((warning) => `warning: ${headline(warning)}`);
  return element("testcase", { name, classname: suite, file, line: first?.place?.line }, [
    ...(verdict === "passed"
      ? []
      : [textElement(tag, { message: first && headline(first) }, problems.flatMap(describe))]),
    ...(warned.length > 0 ? [textElement("system-out", {}, warned)] : []),
  ]);
}

function counts(name: string, cases: readonly Case[]): Attributes {
  const count = (wanted: Case["verdict"]) => cases.filter(({ verdict }) => verdict === wanted).length;
  return { name, tests: cases.length, failures: count("failed"), errors: count("error") };
}

/** A suite for each file. It has no dates or durations, so the same results give the same bytes. */
export function formatJUnit(title: string, cases: readonly Case[]): string {
  const byFile = new Map<string, Case[]>();
  for (const item of cases) getOrCreate(byFile, item.file || title, () => []).push(item);
  const suites = [...byFile].flatMap(([suite, members]) =>
    element(
      "testsuite",
      counts(suite, members),
      members.flatMap((member) => testCase(member, suite)),
    ),
  );
  const root = element("testsuites", counts(title, cases), suites);
  return ['<?xml version="1.0" encoding="UTF-8"?>', SIGNATURE, ...root, ""].join("\n");
}
