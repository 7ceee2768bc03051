import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { loadCodeIndex } from "../../src/editing/code-index.ts";
import { pinnedAlgorithms } from "../../src/editing/specs/step-coverage.ts";
import { numbersOf } from "../../src/editing/specs/step-map.ts";
import { endsOf, namedSteps, stepList } from "../../src/editing/specs/step-numbers.ts";

const page = readFileSync("docs/errata.md", "utf8");
const algorithms = pinnedAlgorithms(await loadCodeIndex());
const entries = page.split(/^(?=##)/m).filter((text) => text.startsWith("### "));
const citation = new RegExp(String.raw`\[([^\]]+)\]\((\S+)\), steps? (${stepList})`, "g");

/** Where a link leads to several algorithms, its text tells which. */
function algorithmAt(link, text) {
  const linked = algorithms.filter((one) => one.link === link);
  return linked.length === 1
    ? linked[0]
    : linked.find(({ outline }) => outline.name.toLowerCase() === text.toLowerCase());
}

const citations = page.split(/^(?=##)/m).flatMap((section) =>
  [...section.matchAll(citation)].map(([, text, link, steps]) => ({
    name: `${text}, ${steps}`,
    algorithm: algorithmAt(link, text),
    steps,
    isSlip: section.includes("**Slip:**"),
  })),
);

const marksOf = ({ algorithm, steps }) =>
  namedSteps(steps, numbersOf(algorithm.outline)).map((number) => algorithm.homes.get(number).mark);

test("each erratum says where it is, what goes wrong, and how to word it", () => {
  const form =
    /\*\*Where:\*\* .*(, steps? \d|no pin|no steps).*\n- \*\*As written:\*\* [^]*\*\*Proposed wording:\*\* /;
  expect(entries.filter((text) => !form.test(text))).toEqual([]);
});

test("each step that the errata cite is in its pinned spec", () => {
  const exists = ({ algorithm, steps }) =>
    algorithm && endsOf(steps).every((number) => numbersOf(algorithm.outline).includes(number));
  expect(citations.filter((one) => !exists(one)).map(({ name }) => name)).toEqual([]);
});

test("each of those steps is marked as an erratum in the model, unless it is only a slip", () => {
  const isMarked = (one) => marksOf(one).every(({ kind }) => kind === "erratum");
  expect(citations.filter((one) => isMarked(one) === one.isSlip).map(({ name }) => name)).toEqual([]);
});

test("each mark of an erratum in the model is on the page", () => {
  const cited = new Set(citations.flatMap(marksOf));
  const missing = algorithms.flatMap(({ homes, outline }) =>
    [...homes].flatMap(([number, { mark }]) =>
      mark.kind === "erratum" && !cited.has(mark) ? `${outline.key} ${number}` : [],
    ),
  );
  expect(missing).toEqual([]);
});
