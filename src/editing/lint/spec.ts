import type { Passage } from "../prose/passages.ts";
import { leadInOf, type Signature } from "../prose/signature.ts";
import { type Definition, Terms } from "../prose/terms.ts";
import { allTokens, type TermName, type Token } from "../prose/tokens.ts";
import type { Algorithm } from "./algorithm.ts";
import { readDescription, type Type } from "./types.ts";
import { isWord, runsOfStep } from "./words.ts";

/** What a spec says of its own terms. */
export class Spec {
  readonly terms: Terms;
  readonly #signatures = new Map<Definition, Signature>();
  readonly #descriptions = new Map<Definition, readonly Token[]>();
  /** The fields that it defines or links to, as `record/field`. */
  readonly #fields = new Set<string>();
  readonly #enumerations = new Map<string, string[]>();

  constructor(algorithms: readonly Algorithm[], source: string) {
    this.terms = new Terms(algorithms.map(({ passage }) => passage));
    for (const algorithm of algorithms) {
      this.#addSignature(algorithm);
      this.#addTerms(algorithm.passage);
    }
    for (const [, name = "", body = ""] of source.matchAll(/^[ \t]*enum (\w+)\s*\{([^{}<]*)\};/gm))
      this.#enumerations.set(
        name,
        [...body.replace(/(?<!:)\/\/.*/g, "").matchAll(/"(.*?)"/g)].map(([, value = ""]) => value),
      );
  }

  #addSignature({ passage, signature, isWhole, given, mentions }: Algorithm): void {
    const { title, parameters, isBracketed } = signature;
    // IDL says which of a method's arguments are optional, and it may have several forms.
    if (!title || !isWhole || title.term.type === "idl" || (parameters.length === 0 && !isBracketed)) return;
    if (mentions.some(({ variable }) => given.has(variable.name))) return;
    const definition = this.terms.find(title.term);
    if (definition?.passage === passage && leadInOf(passage).includes(title))
      this.#signatures.set(definition.definition, signature);
  }

  #addTerms({ body, definitions }: Passage): void {
    for (const { scopes, texts } of definitions)
      for (const scope of scopes)
        for (const text of texts) this.#fields.add(`${scope}/${text.toLowerCase()}`);
    for (const token of [body, ...body.descendants].flatMap(runsOfStep).flat())
      if (token.kind === "link" && token.term.scope)
        this.#fields.add(`${token.term.scope}/${token.term.text.toLowerCase()}`);
    const describe = (token: Token | undefined, description: readonly Token[]) => {
      const found = token?.kind === "definition" && this.terms.find(token.term);
      if (found) this.#descriptions.set(found.definition, description);
    };
    for (const run of runsOfStep(body))
      for (const [at, token] of run.entries())
        if (token.kind === "definition" && isWord(run[at + 1], "(", ",", "which", "that", "is"))
          describe(token, run.slice(at + 1, at + 200));
    for (const token of allTokens(body.tokens))
      if (token.kind === "pairs")
        for (const { names, value } of token.pairs) for (const [first] of names) describe(first, value);
  }

  /** That of the algorithm which a link leads to, if the spec has it and its lead-in is understood. */
  signatureOf(term: TermName): Signature | undefined {
    const definition = this.terms.find(term)?.definition;
    return definition && this.#signatures.get(definition);
  }

  /** What a field holds, or what a term is said to be. */
  typeOf(term: TermName): Type | undefined {
    const values = term.type === "idl" && term.scope === undefined && this.#enumerations.get(term.text);
    if (values) return { values };
    const definition = this.terms.find(term)?.definition;
    const description = definition && this.#descriptions.get(definition);
    return description && readDescription(description);
  }

  /** Whether the words that say what a term is link to the other term, as those of a kind of response do to "response". */
  isDescribedBy(term: Definition, other: Definition, depth = 3): boolean {
    const description = this.#descriptions.get(term) ?? [];
    const end = description.findIndex((token) => isWord(token, "."));
    return description.slice(0, end < 0 ? undefined : end).some((token) => {
      const linked = token.kind === "link" ? this.terms.find(token.term)?.definition : undefined;
      return (
        linked !== undefined &&
        (linked === other || (depth > 1 && this.isDescribedBy(linked, other, depth - 1)))
      );
    });
  }

  hasField(record: string, field: string): boolean {
    return this.#fields.has(`${record}/${field.toLowerCase()}`);
  }
}
