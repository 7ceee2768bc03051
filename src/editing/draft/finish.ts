import { boundNames } from "../../infra/bound-names.ts";
import type { AlgorithmCode, Routine } from "./algorithm-code.ts";

import { toFinalMarks } from "./marks.ts";
import type { PlannedStep } from "./plan.ts";
import { HOLE_START, nodesIn, parseCode, type Replacement, replaced } from "./syntax.ts";
import { unitsIn } from "./units.ts";

/** Marks the two ends of some code until the file is whole, when their lines are known. */
export const bookends = (tag: number): [string, string] => [`/*<${tag}*/`, `/*${tag}>*/`];

/** An early return that only saves time. It holds for the pinned steps, and need not for edited ones. */
const shortcut = /^ *if \(.*\) return.*; \/\/ Ours: a shortcut.*\n/gm;

/** A function's text with the newer revision's numbers, and with bookends round each step that has a tag. */
export function finishRoutine(
  code: AlgorithmCode,
  routine: Routine,
  tagOf: (step: PlannedStep) => number | undefined,
): string {
  const ends = unitsIn(routine.body).flatMap((unit) =>
    unit.marks.flatMap((step): Replacement[] => {
      const tag = tagOf(step);
      // The lines of a step are those of its own words, which end where its substeps begin.
      const end =
        unit.lists.find(({ units }) => code.stepsIn(...units).some((one) => one.isUnder(step)))?.start ??
        unit.end;
      const [open, close] = bookends(tag ?? 0);
      return tag === undefined
        ? []
        : [
            { start: unit.start, end: unit.start, text: open },
            { start: end, end, text: close },
          ];
    }),
  );
  return toFinalMarks(code.plan, replaced(routine.text, ends).replace(shortcut, "")).replace(
    /\}\n *((?:\/\*<\d+\*\/)*)else\b/g,
    "} $1else",
  );
}

/** Makes a `let` of each constant that is now set, and names the agent where that is now needed. `fills` is the editor's code. */
export function withDeclarationsMended(text: string, fills: string): string {
  const [root] = parseCode(text).statements;
  if (root?.type !== "FunctionDeclaration") return text;
  const nodes = nodesIn(root);
  const targets = nodes.flatMap((node) =>
    node.type === "AssignmentExpression"
      ? boundNames(node.left)
      : node.type === "UpdateExpression"
        ? boundNames(node.argument)
        : [],
  );
  const hasHole = text.includes(HOLE_START);
  const isSet = (name: string) =>
    targets.includes(name) ||
    (hasHole && new RegExp(`(?<![.\\w]|let |const )${name} ([-+?|]*=(?![=>]))`).test(fills));
  const edits = nodes.flatMap((node): Replacement[] => {
    const start = node.start ?? 0;
    return node.type === "VariableDeclaration" && node.kind === "const" && boundNames(node).some(isSet)
      ? [{ start, end: start + "const".length, text: "let" }]
      : [];
  });
  const [agent] = root.params;
  const needsAgent = hasHole || nodes.some((node) => node.type === "Identifier" && node.name === "ua");
  if (agent?.type === "Identifier" && agent.name === "_ua" && needsAgent)
    edits.push({ start: agent.start ?? 0, end: (agent.start ?? 0) + 1, text: "" });
  return replaced(text, edits);
}
