import { type TermName, type Token, textOfTokens } from "../prose/tokens.ts";
import type { Algorithm } from "./algorithm.ts";
import type { Inference } from "./inference.ts";
import type { Finding } from "./problem.ts";
import type { Spec } from "./spec.ts";
import { isWord, runsOfStep } from "./words.ts";

/** A field's `for` spells an interface as IDL does, and most other records in lower case. */
function scopesFor({ text, type }: TermName): string[] {
  return type === "idl" ? [text] : [text.toLowerCase(), text];
}

/** The rest of the message, if a field cannot be the record's. */
function faultOf(record: TermName, field: TermName, spec: Spec, { passage }: Algorithm): string | undefined {
  const defined = spec.terms.find(field)?.definition;
  const scopes = field.scope ? (defined?.scopes ?? [field.scope]) : (defined?.scopes ?? []);
  const [scope] = scopes;
  if (!scope || field.type !== "dfn") return undefined;
  const [own, other] = [record, { scope: "", text: scope, type: "dfn" }].map(
    (term) => spec.terms.find(term)?.definition,
  );
  const names = [...scopesFor(record), ...(own?.texts ?? [])];
  const twin = scopesFor(record).find((name) => spec.hasField(name, field.text));
  const areBothHere =
    twin !== undefined && defined && spec.terms.find({ ...field, scope: twin }) && !scopes.includes(twin);
  if (!areBothHere && scopes.some((one) => names.some((name) => name.toLowerCase() === one.toLowerCase())))
    return undefined;
  // The algorithm may have made sure that it is the other kind of record, or one kind may be a case of the other.
  const isTested = passage.steps.some(({ text }) =>
    new RegExp(String.raw`\b(is|implements) (not )?(an? )?${scope.replace(/\W/g, ".")}\b`).test(text),
  );
  if (isTested || (own && other && (spec.isDescribedBy(own, other) || spec.isDescribedBy(other, own))))
    return undefined;
  const fault = `is a field of ${scope}, not of ${record.text}`;
  if (twin !== undefined) return `${fault}; did you mean "${twin}/${field.text}"?`;
  return own && other && own.type === "dfn" && defined ? fault : undefined;
}

/** Fields that are asked of a record which does not have them. */
export function checkRecords(algorithm: Algorithm, spec: Spec, inference: Inference): Finding[] {
  const ownerOf = (run: readonly Token[], at: number) =>
    isWord(run[at - 1], "'s") && (run[at - 2]?.kind === "variable" || isWord(run[at - 3], "'s"))
      ? inference.typeAt(run, at - 2)
      : undefined;
  return algorithm.passage.steps.flatMap((step) =>
    runsOfStep(step).flatMap((run) =>
      run.flatMap((field, at): Finding[] => {
        const owner = field.kind === "link" ? ownerOf(run, at) : undefined;
        if (field.kind !== "link" || !owner || !("link" in owner)) return [];
        const fault = faultOf(owner.link.term, field.term, spec, algorithm);
        const subject = textOfTokens(field.shown);
        return fault
          ? [{ rule: "wrong-record", message: `this "${subject}" ${fault}`, step, line: field.line, subject }]
          : [];
      }),
    ),
  );
}
