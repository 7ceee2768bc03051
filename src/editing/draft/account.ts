import type { Step } from "../prose/steps.ts";
import type { ChangeAccount, StepAccount } from "../specs/account.ts";
import type { PlacedHole } from "./holes.ts";
import type { EditedStep, Lines, Outcome, PassageAccount } from "./results.ts";
import type { Fate } from "./source.ts";
import { placeOf } from "./step-writer.ts";

/** A passage has the first of these that any of its steps has. */
const precedence: readonly Outcome[] = [
  "hole",
  "does not carry over",
  "filled",
  "translated",
  "left out",
  "not modelled",
  "needs no code",
  "editorial",
];

/** What is known once the file is written. */
export interface Written {
  readonly fates: ReadonlyMap<StepAccount, Fate>;
  readonly holes: readonly PlacedHole[];
  readonly lines: ReadonlyMap<number, Lines>;
}

function holeOver(
  { passage }: ChangeAccount,
  file: string,
  step: Step,
  { hole }: Fate,
  holes: readonly PlacedHole[],
): PlacedHole | undefined {
  const own = holes.filter(({ key, place }) => key === passage.key && place.file === file);
  const isOver = ({ place, prose }: PlacedHole) =>
    place.step === step.number || (prose.length > 1 && step.number.startsWith(`${place.step}.`));
  return (
    own.find(({ id }) => id === hole) ??
    own.find(
      (one) =>
        isOver(one) &&
        one.place.text ===
          passage.steps.concat(passage.body).find(({ number }) => number === one.place.step)?.text,
    )
  );
}

export function accountOf(
  file: string,
  url: string,
  change: ChangeAccount,
  { fates, holes, lines }: Written,
): PassageAccount {
  const { passage, how } = change;
  const steps = change.steps.map((changed): EditedStep => {
    const fate = fates.get(changed) ?? { outcome: "editorial" };
    const step = (changed.after ?? changed.before) as Step;
    const mayBeHole =
      fate.hole !== undefined || (fate.outcome === "translated" && changed.after !== undefined);
    const hole = mayBeHole ? holeOver(change, file, step, fate, holes) : undefined;
    const outcome = hole ? (hole.isFilled ? "filled" : "hole") : fate.outcome;
    return {
      ...placeOf(file, passage, step),
      how: changed.how,
      outcome,
      reason: outcome === "hole" ? hole?.reason : fate.reason,
      within: fate.within,
      lines: hole?.lines ?? lines.get(fate.tag ?? -1),
    };
  });
  const [worst] = steps.toSorted((a, b) => precedence.indexOf(a.outcome) - precedence.indexOf(b.outcome));
  const { kind, name, line } = passage;
  return {
    kind,
    name,
    line,
    how,
    file,
    link: `${url}#${passage.id}`,
    outcome: worst?.outcome ?? "editorial",
    reason: worst?.reason,
    steps,
  };
}
