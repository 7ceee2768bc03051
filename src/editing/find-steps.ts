import { BadInput, quote } from "../scenario/bad-input.ts";
import type { CodeIndex } from "./code-index.ts";
import { type PinnedAlgorithm, pinnedAlgorithms } from "./specs/step-coverage.ts";
import { numbersOf, type StepHome } from "./specs/step-map.ts";
import { endsOf, formatSteps, spannedSteps, stepList } from "./specs/step-numbers.ts";

/** The spec's algorithm that a word stands for: by its anchor or link, or by the name of one of its entries. */
function algorithmNamed(word: string, index: CodeIndex): PinnedAlgorithm {
  const all = pinnedAlgorithms(index).filter(({ outline }) => outline.steps.length > 0);
  const anchor = word.replace(/^.*#/, "");
  const found =
    all.find(({ outline }) => outline.anchors.includes(anchor)) ??
    all.find(({ code }) => code.some(({ entry, link }) => entry === word || link.endsWith(`#${anchor}`)));
  if (found) return found;
  throw new BadInput(
    `${quote(word)} is not an algorithm with numbered steps in a pinned spec; "uasim algorithms" lists them`,
  );
}

/** The smallest entries of the table that hold some steps of an algorithm, or would if they were not left out. */
export function entriesHolding(word: string, given: string, index: CodeIndex): string[] {
  const list = given
    .trim()
    .replace(/\s*[-–]\s*/g, "-")
    .replace(/\s*,\s*/g, ", ");
  if (!new RegExp(`^${stepList}$`).test(list))
    throw new BadInput(`--steps takes numbers such as 7, 7-9 or 12.4, not ${quote(given)}`);
  const { outline, homes } = algorithmNamed(word, index);
  const numbers = numbersOf(outline);
  const unknown = endsOf(list).find((number) => !numbers.includes(number));
  if (unknown !== undefined) {
    const top = formatSteps(numbers.filter((number) => !number.includes(".")));
    throw new BadInput(`${quote(outline.name)} has no step ${unknown}; its steps are ${top}`);
  }
  const backwards = list.split(", ").find((range) => spannedSteps(range, numbers).length === 0);
  if (backwards !== undefined) throw new BadInput(`--steps: ${backwards} ends before it begins`);
  const entries = spannedSteps(list, numbers).map((number) => {
    const { code, mark } = homes.get(number) as StepHome;
    if (code.holders.length > 0) return code.holders;
    const where =
      mark.steps === ""
        ? `is left out: ${mark.remark}`
        : `is outside the table, in ${code.file}:${mark.line}`;
    throw new BadInput(`step ${number} of ${quote(outline.name)} ${where}`);
  });
  return [...new Set(entries.flat())];
}
