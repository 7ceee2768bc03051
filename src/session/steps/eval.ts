import { isDeepStrictEqual } from "node:util";
import type { Environment } from "../../agent/environment.ts";
import type { Json, Step } from "../../scenario/types.ts";
import { warning } from "../doubts/doubts.ts";
import { BadStep, failed, type StepCheck, type Unfinished } from "../failure.ts";
import type { Evaluation } from "../pages.ts";
import type { Session } from "../session.ts";
import { judgeException } from "./exceptions.ts";

/** How much virtual time a script's promise gets. A page with an interval timer would otherwise never give up. */
const PATIENCE = 3_600_000;

const COMPARISON = /[=!]=| [<>]=? |\.(includes|startsWith|endsWith|test|has)\(/;

function show(value: Json): string {
  const json = JSON.stringify(value);
  return json.length > 2000 ? `${json.slice(0, 2000)}…` : json;
}

function judge({ state, value = null, error }: Evaluation, step: Step<"eval">): StepCheck | undefined {
  if (state === "pending") {
    const hint = { text: "it may be waiting for a held response, or its document may have been left" };
    return failed("eval", "the script's promise did not settle", hint);
  }
  const verdict = judgeException(step, error ?? null);
  if (verdict || step.returns === undefined) return verdict;
  const [wanted, actual] = [show(step.returns), show(value)];
  const asJson = (json: Json): unknown => JSON.parse(JSON.stringify(json));
  if (isDeepStrictEqual(asJson(step.returns), asJson(value))) return undefined;
  return failed("returns", `expected the script to return ${wanted}, but it returned ${actual}`);
}

export function evaluate(session: Session, step: Step<"eval">): StepCheck | Unfinished | undefined {
  const { ua, names, pages } = session;
  if (pages === null) throw new BadStep("eval needs a DOM; open the browser with { dom: true }", "eval");
  const environment = names.actor(step.in);
  let evaluation: Evaluation = { state: "pending" };
  ua.runtime.perform(() => {
    evaluation = pages.evaluate(ua, environment, step.script);
  });
  return awaitValue(session, step, evaluation, environment, ua.now);
}

function awaitValue(
  session: Session,
  step: Step<"eval">,
  evaluation: Evaluation,
  environment: Environment,
  start: number,
): StepCheck | Unfinished | undefined {
  const { ua } = session;
  const isOver = () => evaluation.state !== "pending" || environment.activity === "gone";
  for (;;) {
    while (!isOver() && ua.runtime.runNextJob());
    if (ua.runtime.isPaused) return () => awaitValue(session, step, evaluation, environment, start);
    const { nextDue } = ua.runtime.clock;
    if (isOver() || nextDue > start + Math.min(PATIENCE, session.network.longestStep)) break;
    ua.runtime.clock.now = nextDue;
  }
  const { state, value, error } = evaluation;
  session.completion = { threw: error?.name, returned: value, isPending: state === "pending" };
  if (session.wantsValue) session.completion.value = evaluation.copy?.();
  else if (value === false && step.returns === undefined && COMPARISON.test(step.script)) {
    const text = 'the script gives false, and nothing checks that; did you mean to add "returns: true"?';
    session.suspicions.add(session.steps.length - 1, warning("eval", "nothing-checked", text));
  }
  return judge(evaluation, step);
}
