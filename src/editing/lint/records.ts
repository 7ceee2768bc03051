import { type TermName, type Token, textOfTokens } from "../prose/tokens.ts";
import type { Algorithm } from "./algorithm.ts";
import type { Inference } from "./inference.ts";
import type { Finding } from "./problem.ts";
import type { Spec } from "./spec.ts";
import { termOf } from "./types.ts";
import { isWord, runsOfStep } from "./words.ts";

/** A field's `for` spells an interface as IDL does, and most other records in lower case. */
function scopesFor({ text, type }: TermName): string[] {
  return type === "idl" ? [text] : [text.toLowerCase(), text];
}

/** If a field cannot be a record's: whose it is, and the record's own field of that name, if it has one. */
function mismatchOf(
  record: TermName,
  field: TermName,
  spec: Spec,
): { scope: string; twin: string | undefined } | undefined {
  const definitionOf = (term: TermName) => spec.terms.find(term)?.definition;
  const defined = definitionOf(field);
  const scopes = defined?.scopes ?? [field.scope ?? ""];
  const [scope] = scopes;
  // Infra's lists are kinds of each other.
  if (!scope || field.type !== "dfn" || /^(list|set|queue|stack)$/.test(scope)) return undefined;
  const owner = { scope: "", text: scope, type: "dfn" };
  const [own, other] = [definitionOf(record), definitionOf(owner)];
  const twin = scopesFor(record).find((name) => spec.hasField(name, field.text));
  // A request and a Request are two records only if the spec defines the field for each.
  const areTwo =
    twin !== undefined && defined && definitionOf({ ...field, scope: twin }) && !scopes.includes(twin);
  const names = [record.text, ...(own?.texts ?? [])].map((name) => name.toLowerCase());
  if (!areTwo && scopes.some((one) => names.includes(one.toLowerCase()))) return undefined;
  if (own && other && (spec.isKindOf(record, other) || spec.isKindOf(owner, own))) return undefined;
  // A "live range" is a range.
  const lower = scope.toLowerCase();
  if (names.some((name) => name.endsWith(` ${lower}`) || lower.endsWith(` ${name}`))) return undefined;
  if (twin !== undefined) return { scope, twin };
  // With no twin, only a spec that defines and makes both records shows that neither is a kind of the other.
  const areStructs = [own, other].every((one) => one && spec.isStruct(one));
  return defined && areStructs ? { scope, twin } : undefined;
}

/** Whether the algorithm asks if something is a record of another kind, as it does before it takes that kind's fields. */
function isTested({ passage }: Algorithm, owner: Token, record: string): boolean {
  const subject = textOfTokens([owner]);
  const tests = ["is a", "is an", "is not a", "is not an", "implements"].map((verb) =>
    `${subject} ${verb} ${record}`.toLowerCase(),
  );
  return passage.steps.some(({ text }) => tests.some((test) => text.toLowerCase().includes(test)));
}

/** Fields that are asked of a record which does not have them. */
export function checkRecords(algorithm: Algorithm, spec: Spec, inference: Inference): Finding[] {
  return algorithm.passage.steps.flatMap((step) =>
    runsOfStep(step).flatMap((run) =>
      run.flatMap((field, at): Finding[] => {
        const owner = run[at - 2];
        if (field.kind !== "link" || !owner || !isWord(run[at - 1], "'s")) return [];
        const isPath = owner.kind === "variable" || isWord(run[at - 3], "'s");
        const record = isPath ? termOf(inference.typeAt(run, at - 2)) : undefined;
        const found = record && mismatchOf(record, field.term, spec);
        if (!found || isTested(algorithm, owner, found.scope)) return [];
        const subject = textOfTokens(field.shown);
        const advice = found.twin ? `; did you mean "${found.twin}/${field.term.text}"?` : "";
        const message = `this "${subject}" is a field of ${found.scope}, not of ${record.text}${advice}`;
        return [{ rule: "wrong-record", message, step, line: field.line, subject }];
      }),
    ),
  );
}
