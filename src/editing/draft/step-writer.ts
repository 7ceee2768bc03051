import type { Passage } from "../prose/passages.ts";
import type { Step } from "../prose/steps.ts";
import type { Hole, Site, Translator } from "../translate/index.ts";
import { asOperand, type HoleBook, type HoleRequest } from "./holes.ts";
import type { ProsePlace } from "./results.ts";
import { block, hanging, indentAt } from "./syntax.ts";

/** A step with its substeps, a line for each. */
export const proseOf = (step: Step): string[] => [
  step.text,
  ...step.descendants.map(({ number, text }) => `${number} ${text}`),
];

export function placeOf(file: string, { name }: Passage, { line, number, text }: Step): ProsePlace {
  return { file, line, passage: name, step: number, text };
}

/** The translator of one source, with the holes that it leaves written out for the editor. */
export class StepWriter {
  readonly file: string;
  readonly book: HoleBook;
  /** The new algorithms that have an open hole, or call one that has, with their names in the prose. */
  readonly unfinished = new Map<string, string>();
  readonly #holes: Hole[] = [];
  translator!: Translator;

  constructor(file: string, book: HoleBook) {
    this.file = file;
    this.book = book;
  }

  /** What stands for a hole in the translator's code, until `withHoles`. */
  readonly spellHole = (hole: Hole): string => `$hole${this.#holes.push(hole) - 1}$`;

  readonly waitsIn = (passage: Passage, hole: Hole): boolean =>
    /\byield\b/.test(
      this.book.fillOf(this.book.idOf(this.requestFor(passage, hole)))?.replace(/\/\/.*/g, "") ?? "",
    );

  /** The name in the prose of an unfinished algorithm that some code calls. */
  unfinishedIn(code: string): string | undefined {
    return [...this.unfinished].find(([name]) => code.includes(`ua.${name}(`))?.[1];
  }

  /** The site between two pieces of code. */
  siteBetween(before: string, after: string): Site {
    return this.translator.siteAt(`${before}\n\n${after}`, before.length + 1);
  }

  requestFor(passage: Passage, { step, part, reason }: Omit<Hole, "need">, code?: string): HoleRequest {
    const isTest = part === "condition";
    const wanted = isTest
      ? "Write the condition in place of the one below."
      : "Write the step's code here, and delete this comment.";
    return {
      key: passage.key,
      place: placeOf(this.file, passage, step),
      prose: isTest ? [step.text] : proseOf(step),
      occurrence: passage.steps.filter(({ text }) => text === step.text).indexOf(step),
      reason,
      wanted,
      code: code ?? (isTest ? "Boolean(false)" : undefined),
    };
  }

  withHoles(passage: Passage, code: string, markOf?: (step: Step) => string): string {
    return code.replace(
      /\$hole(\d+)\$(;( *\/\/ [§\d].*)?)?/g,
      (whole, index, _end, mark = "", offset: number) => {
        const hole = this.#holes[Number(index)] as Hole;
        const indent = indentAt(code, offset);
        const request = this.requestFor(passage, hole);
        if (hole.part === "condition" || whole.endsWith("$"))
          return asOperand(this.book.write(request), indent) + whole.replace(/^\$\w+\$/, "");
        const isAlone = code.slice(0, offset).endsWith(`\n${indent}`) || offset === 0;
        const isBare = /(\)|else)\s*$/.test(code.slice(0, offset).replace(/\/\/.*/g, ""));
        const text = this.book.write({ ...request, mark: markOf?.(hole.step) ?? "" });
        return hanging(isAlone && !isBare ? text : `${block(text)}${mark}`, indent);
      },
    );
  }
}
