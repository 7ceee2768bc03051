import type { Document } from "../../navigables/records.ts";
import { quote } from "../../scenario/bad-input.ts";
import { BadStep, failed, type StepCheck } from "../failure.ts";
import type { InputResult, InputStep } from "../pages.ts";
import type { Session } from "../session.ts";

/** Whether the user could do to an element what a step says. */
export function judgeInput(
  result: InputResult,
  verb: string,
  selector: string,
  document: Document,
): StepCheck | undefined {
  if (result === "done") return undefined;
  if (result === "bad-selector") throw new BadStep(`${quote(selector)} is not a valid selector`, verb);
  if (result === "no-match")
    return failed(verb, `nothing in ${document.url.href} matches ${quote(selector)}`);
  return failed(
    verb,
    `cannot ${verb === "key" ? "press a key in" : verb} ${quote(selector)}: ${result.obstacle}`,
  );
}

function input({ ua, names, pages }: Session, step: InputStep): StepCheck | undefined {
  const { verb } = step;
  if (pages === null) throw new BadStep(`${verb} needs a DOM; open the browser with { dom: true }`, verb);
  const document = names.document(step.in);
  return judgeInput(
    pages.input(ua, document, step),
    verb,
    verb === "key" ? step.target : step.selector,
    document,
  );
}

export const inputVerbs = { fill: input, select: input, check: input, key: input };
