import type { Statement } from "../prose/grammar/syntax.ts";
import type { Step } from "../prose/steps.ts";
import type { Algorithm } from "./algorithm.ts";
import type { Finding } from "./problem.ts";
import { readingsOf } from "./readings.ts";
import { runsOfStep, shapeOf } from "./words.ts";

/**
 * What some statements do to the flow. They always leave it, or may go on, or are an "If" or an "Otherwise" that leaves it
 * whenever it applies. An "Otherwise, if" is an `else if`.
 */
type Effect = "leaves" | "goes on" | "if" | "else if" | "else";

const jumps = /(^| )(return|throw|abort these steps|continue|break)( |$)/;
const qualifiers =
  /(^| )(if|unless|when|whenever|while|once|after|before|but|and|then|otherwise|or|[.;↓] \S|↓)( |$)|in parallel/;

/** The effect of one thing after another. */
function join(first: Effect, next: Effect): Effect {
  if (first === "leaves") return first;
  if (next !== "else" && next !== "else if") return next;
  if (first === "if") return next === "else" ? "leaves" : "if";
  return first === "else if" ? next : "goes on";
}

const inTurn = ([first = "goes on", ...rest]: readonly Effect[]): Effect => rest.reduce(join, first);

function effectOf(statement: Statement): Effect {
  if (/^(return|throw|abort|continue|break)$/.test(statement.kind)) return "leaves";
  if (statement.kind === "substeps")
    return inTurn(statement.steps.map(effectOfStep)) === "leaves" ? "leaves" : "goes on";
  if (statement.kind !== "if" && statement.kind !== "otherwise") return "goes on";
  const body = inTurn(statement.body.map(effectOf));
  if (statement.kind === "if") return body === "leaves" ? "if" : "goes on";
  return body === "leaves" ? "else" : body === "if" && statement.body.length === 1 ? "else if" : "goes on";
}

const effects = new WeakMap<Step, Effect>();

function effectOfStep(step: Step): Effect {
  const known = effects.get(step);
  if (known) return known;
  const shape = shapeOf(step.tokens);
  if (/in parallel|remaining|asynchronous|continue (running|with|the|these)/.test(shape)) return "goes on";
  // A plain "Return" leaves, whatever it returns.
  if (
    /^(return|throw) /.test(shape) &&
    !qualifiers.test(shape.replace(/ \.$/, "").replaceAll(" . ", " and "))
  )
    return "leaves";
  const mayJump =
    step.conditions.length === 0 &&
    [step, ...step.substeps].some(({ tokens }) => jumps.test(shapeOf(tokens)));
  const [first = "goes on", ...rest] = mayJump
    ? readingsOf(step).map((reading) => inTurn(reading.map(effectOf)))
    : [];
  const effect = rest.every((one) => one === first) ? first : "goes on";
  effects.set(step, effect);
  return effect;
}

/** Older prose returns a promise and carries on, and a step with a label may be jumped to. */
const carriesOn = /in parallel|asynchronous|remaining steps|^(\* )?\S+( \S+){0,3}?( \*)? : \S/;

function firstUnreachable(steps: readonly Step[]): Finding[] {
  let effect: Effect = "goes on";
  for (const [at, step] of steps.slice(0, -1).entries()) {
    const next = steps[at + 1] as Step;
    // Most steps that leave are an "If" with no "Otherwise", and need not be parsed.
    const isLoneIf =
      /^if (?!.*(otherwise|else))/.test(shapeOf(step.tokens)) &&
      !/^(otherwise|else)/.test(shapeOf(next.tokens));
    effect = join(effect, isLoneIf ? "goes on" : effectOfStep(step));
    if (effect !== "leaves") continue;
    const shape = shapeOf(next.tokens).replace(/^assert : /, "");
    if (next.tokens.length === 0 || carriesOn.test(shape) || /not (be )?reached|unreachable/.test(shape))
      return [];
    const message = `step ${next.number} cannot be reached: nothing goes on past step ${step.number}`;
    return [
      { rule: "unreachable-step", message, step: next, line: next.tokens[0]?.line ?? next.line, subject: "" },
    ];
  }
  return [];
}

/** In each list, the first step that comes after one which always returns, throws, continues or breaks. */
export function checkReachability({ passage }: Algorithm): Finding[] {
  if (
    passage.steps.length === 0 ||
    passage.steps.some(({ text }) => /\b(jump|go|skip|return) (back )?to (the )?step|labell?ed/i.test(text))
  )
    return [];
  return [passage.body, ...passage.steps]
    .flatMap(runsOfStep)
    .flat()
    .flatMap((token) =>
      token.kind === "steps" && token.steps[0]?.conditions.length === 0 ? firstUnreachable(token.steps) : [],
    );
}
