import { type CodeIndex, codeOf } from "../code-index.ts";
import type { Passage } from "../prose/passages.ts";
import type { Step } from "../prose/steps.ts";
import type { Definition, Terms } from "../prose/terms.ts";
import { allTokens } from "../prose/tokens.ts";
import { type ChangedStep, stepsOf } from "./changes.ts";
import { isInModel, leftOut, type Standing, type Standings } from "./standings.ts";

// A definition has no step marks, so it is judged by the steps that link to it.

/** One revision of a spec. */
export interface Side {
  readonly passages: readonly Passage[];
  readonly terms: Terms;
  readonly standings: Standings;
}

/** How the steps of other algorithms stand that link to some definitions. */
export function usesOf(definitions: readonly Definition[], { passages, terms, standings }: Side): Standing[] {
  const isUse = ({ conditions, tokens }: Step) =>
    allTokens([...conditions.flat(), ...tokens]).some(
      (token) =>
        token.kind === "link" && definitions.includes(terms.find(token.term)?.definition as Definition),
    );
  return passages
    .filter((user) => user.kind === "algorithm" && !user.definitions.some((one) => definitions.includes(one)))
    .flatMap((user) =>
      stepsOf(user)
        .filter(isUse)
        .map((step) => standings.of(user, step)),
    );
}

/** A record may be modelled without all of its fields. One that only steps outside the model use is left out with them. */
export function leftOutField({ came, went }: ChangedStep, old: Side, now: Side): Standing | undefined {
  const [pieces, side] = came.length > 0 ? [came, now] : [went, old];
  const fields = pieces.flatMap((piece) =>
    allTokens(piece).flatMap(
      (token) => (token.kind === "definition" && side.terms.find(token.term)?.definition) || [],
    ),
  );
  const uses = fields.length > 0 ? usesOf(fields, side) : [];
  if (uses.length === 0 || uses.some(isInModel)) return undefined;
  return leftOut(uses.find((use) => use.reason)?.reason);
}

/** Whether a passage of the pin defines a field that the code of some step reads or writes under the spec's name. */
export function isModelledField(
  passage: Passage,
  side: Side,
  { algorithms, declarations }: CodeIndex,
): boolean {
  if (passage.kind !== "definition" || !side.standings.atPin(passage)) return false;
  return passage.definitions.some((field) => {
    if (field.scopes.includes("")) return false;
    const words = field.texts[0]?.replace(/ flag$/, "").match(/\w+/g) ?? [];
    const property = new RegExp(String.raw`\.${words.join("")}(flag)?\b`, "i");
    return usesOf([field], side)
      .filter(isInModel)
      .flatMap((use) => use.algorithms.flatMap((name) => declarations[algorithms[name]?.key ?? ""] ?? []))
      .some((declaration) => property.test(codeOf(declaration)));
  });
}
