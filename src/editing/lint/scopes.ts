import type { Step } from "../prose/steps.ts";
import { isWithin, type Mention, scopesAround } from "./mentions.ts";
import { shapeOf } from "./words.ts";

// Infra scopes a variable to its block, and forbids its use before its "Let". Specs bend both rules where no reader
// could be misled, and these are those places.

/** Whether a step's substeps may not have run by the time that the next step does. */
function isConditional(step: Step): boolean {
  return (
    step.conditions.length > 0 ||
    /^(if|otherwise|else|for each|for every|while (?!true)|let \$ .*(steps|algorithm))/.test(
      shapeOf(step.tokens),
    )
  );
}

const conditionOf = ({ text }: Step): string | undefined => /^If (.*?)(,? then)?[,:]?$/.exec(text)?.[1];

/** Whether a variable has a value although its block has ended: the block always runs, or each of several blocks gives one, or the use is under the same condition. */
export function outlivesItsBlock(declarations: readonly Mention[], use: Mention): boolean {
  const around = scopesAround(use.scope);
  const isRepeated = (step: Step) => {
    const condition = conditionOf(step);
    return condition !== undefined && around.some((scope) => scope.step.text.includes(condition));
  };
  return declarations.some(({ role, scope }) => {
    const ended = scopesAround(scope).flatMap((one) =>
      around.includes(one) || one.step.number === "" ? [] : [one.step],
    );
    const isSure = ended.filter(isConditional).every(isRepeated);
    return role === "let" && (isSure || declarations.filter((one) => one.role === "let").length > 1);
  });
}

/** Whether a use is in steps that are kept for later, and that the "Let" itself needs, so that neither could come first. */
export function isCircular(use: Mention, declaration: Mention, mentions: readonly Mention[]): boolean {
  const holders = scopesAround(use.scope).map(({ step }) => step);
  const kept = mentions.filter(
    ({ role, step }) => role === "let" && step !== use.step && holders.includes(step),
  );
  return mentions.some(
    ({ variable, scope }) =>
      kept.some((one) => one.variable.name === variable.name) &&
      scopesAround(scope).some(({ step }) => step === declaration.step) &&
      isWithin(scope, declaration.scope),
  );
}
