import { stepList } from "./step-numbers.ts";

/** A comment that says which steps a statement carries out, or which are not carried out where it stands. */
export interface StepMark {
  /** As written, such as `7-9`. It is empty if a whole algorithm is left out. */
  readonly steps: string;
  readonly kind: "implemented" | "left out" | "erratum";
  readonly remark: string;
  readonly line: number;
}

/** A stretch of code that follows one algorithm of a spec. */
export interface MarkedCode {
  readonly file: string;
  readonly line: number;
  readonly link: string;
  /** The algorithm's name, where a link leads only to a section that has several. */
  readonly title?: string | undefined;
  /** The entry of the table that it is, if it is one. */
  readonly entry?: string | undefined;
  /** The entries whose code has it, their private helpers included. Ejecting one of them reaches it. */
  readonly holders: string[];
  /** The steps that it declares, if it is a part of a longer algorithm. */
  range?: { readonly steps: string; readonly line: number };
  readonly marks: StepMark[];
}

const specLine = /^(\w+)\.spec =\s+"([^"]+)"/;
const rangeLine = /^\w+\.steps = "([^"]*)"/;
const docLink = /^\s*(?:\/\*\*| \*).*?(https:\/\/[^\s#]+#[^\s"]+)(?: "([^"]+)")?/;
const ownLineLink = /^\s*\/\/ (https:\/\/[^\s#]+#[^\s"]+)(?: "([^"]+)")?(?: left out: (.+))?$/;
const markComment = new RegExp(String.raw`(?:^|\s)// (${stepList})(?: (left out|erratum))?(?:: (.+))?$`);

/**
 * Reads the step numbers in a source file. A mark belongs to the latest link above it in the same top-level declaration:
 * that of `name.spec`, of a doc comment, or of a comment that holds nothing else.
 */
export function readStepMarks(file: string, source: string): MarkedCode[] {
  const found: MarkedCode[] = [];
  const lines = source.split(/\r?\n/);
  let open: MarkedCode | null = null;
  for (const [index, text] of lines.entries()) {
    const line = index + 1;
    const [, entry, spec] = specLine.exec(`${text} ${lines[index + 1]}`) ?? [];
    const [, link = spec, title, whyLeftOut] = ownLineLink.exec(text) ?? docLink.exec(text) ?? [];
    const [, range] = rangeLine.exec(text) ?? [];
    const [, steps, kind = "implemented", remark = ""] = markComment.exec(text) ?? [];
    if (link && whyLeftOut) {
      found.push({
        file,
        line,
        link,
        title,
        holders: [],
        marks: [{ steps: "", kind: "left out", remark: whyLeftOut, line }],
      });
    } else if (link) {
      found.push((open = { file, line, link, title, entry, holders: [], marks: [] }));
    } else if (range !== undefined && open) {
      open.range = { steps: range, line };
    } else if (steps) {
      open?.marks.push({ steps, kind: kind as StepMark["kind"], remark, line });
    }
    if (/^\}[;)]*$/.test(text)) open = null;
  }
  return found;
}
