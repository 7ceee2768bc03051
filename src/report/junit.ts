import { getOrCreate } from "../infra/lists.ts";
import { safeText } from "../infra/safe-text.ts";
import { type Case, explanation, headline, type Problem, quotation } from "./cases.ts";
import { escapeMarkup, SIGNATURE } from "./markup.ts";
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
function testCase({ name, file, verdict, problems, warnings, browsers = [] }: Case, suite: string): string[] {
  const [first] = problems;
  const tag = verdict === "failed" ? "failure" : "error";
  const warned = [
    ...browsers.flatMap(describe),
    ...warnings.map((warning) => `warning: ${headline(warning)}`),
  ];
  return element("testcase", { name, classname: suite, file, line: first?.place?.line }, [
    ...(verdict === "passed"
      ? []
      : [textElement(tag, { message: first && headline(first) }, problems.flatMap(describe))]),
    ...(warned.length > 0 ? [textElement("system-out", {}, warned)] : []),
  ]);
}

function counts(name: string, cases: readonly Case[]): Attributes {
  const count = (wanted: Case["verdict"]) => cases.filter(({ verdict }) => verdict === wanted).length;
  return {
    name,
    tests: cases.length,
    failures: count("failed"),
    errors: count("error") + count("interrupted") + count("incomplete"),
  };
}

/** GitLab keeps only the first test of a name. A later one gets its file, if that helps, and else a number. */
function withUniqueNames(cases: readonly Case[]): Case[] {
  const written = (name: string) => escapeMarkup(safeText(name)).trim();
  const taken = new Set(cases.map(({ name }) => written(name)));
  const firstFiles = new Map<string, string>();
  const counts = new Map<string, number>();
  return cases.map((item) => {
    const firstFile = firstFiles.get(written(item.name));
    if (firstFile === undefined) {
      firstFiles.set(written(item.name), item.file);
      return item;
    }
    const stem = item.file && item.file !== firstFile ? `${item.name} (${item.file})` : item.name;
    let name = stem;
    for (let count = counts.get(stem) ?? 2; taken.has(written(name)); counts.set(stem, ++count))
      name = `${stem} (${count})`;
    taken.add(written(name));
    return { ...item, name };
  });
}

/** A suite for each file. It has no dates or durations, so the same results give the same bytes. */
export function formatJUnit(title: string, cases: readonly Case[]): string {
  const byFile = new Map<string, Case[]>();
  for (const item of withUniqueNames(cases)) getOrCreate(byFile, item.file || title, () => []).push(item);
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
