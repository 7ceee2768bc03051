import { textOf } from "../translate/syntax-trees.ts";
import type { AlgorithmCode } from "./algorithm-code.ts";
import { hasCode } from "./locate.ts";
import { fitted, rangeOf } from "./syntax.ts";
import { type Unit, unitsIn } from "./units.ts";

/**
 * Parts whose call does what the text says only while no step comes after it: they wait where the text goes on, or
 * end their algorithm by merely returning. Each has the code that calls it once a step does follow.
 */
export const lastCalls: Readonly<Record<string, string>> = {
  verifyIntegrity: `// Ours: a response with no body ends these steps, and any other is read while they go on.
if (response.body === null) {
  yield* ua.verifyIntegrity(fetchParams, response);
  return response;
}
ua.runtime.inParallel(fetchActor(request), "fetch", ua.verifyIntegrity(fetchParams, response));`,
};

function isFollowed(unit: Unit): boolean {
  const { units, owner } = unit.list;
  const isStep = (one: Unit) => hasCode(one) && !one.isElse && one.marks.length > 0;
  const isHole = (one: Unit) => !hasCode(one) && one.marks.some(({ change }) => change === "added");
  return (
    units.slice(units.indexOf(unit) + 1).some((one) => isStep(one) || isHole(one)) ||
    (owner !== null && isFollowed(owner))
  );
}

export function mendLastCalls(code: AlgorithmCode): void {
  for (const routine of code.edited) {
    const unit = unitsIn(routine.body).find(
      (one) => one.calls.some((name) => name in lastCalls) && isFollowed(one),
    );
    const [name = ""] = unit?.calls ?? [];
    const call = unit?.statements.find((statement) =>
      textOf(routine.text, statement).startsWith(`yield* ua.${name}(`),
    );
    if (call) code.edit(routine, fitted(routine.text, rangeOf(call), lastCalls[name] as string));
  }
}
