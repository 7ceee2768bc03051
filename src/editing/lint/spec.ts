import { getOrCreate } from "../../infra/lists.ts";
import type { Passage } from "../prose/passages.ts";
import { leadInOf, type Signature } from "../prose/signature.ts";
import { type Definition, Terms } from "../prose/terms.ts";
import { allTokens, type TermName, type Token } from "../prose/tokens.ts";
import type { Algorithm } from "./algorithm.ts";
import { readDescription, type Type } from "./types.ts";
import { isWord, runsOfStep, shapeOf } from "./words.ts";

/** Of the words that describe a term. */
const MOST_TOKENS = 200;

/** What a spec says of its own terms. */
export class Spec {
  readonly terms: Terms;
  readonly #signatures = new Map<Definition, Signature>();
  readonly #descriptions = new Map<Definition, readonly Token[]>();
  /** The fields that it defines or links to, by record. */
  readonly #fields = new Map<string, Set<string>>();
  /** The records whose fields it reads, as in "|request|'s URL". */
  readonly #owners = new Set<string>();
  readonly #made = new Set<Definition>();
  readonly #enumerations = new Map<string, string[]>();

  constructor(algorithms: readonly Algorithm[], source: string) {
    this.terms = new Terms(algorithms.map(({ passage }) => passage));
    for (const algorithm of algorithms) {
      this.#addSignature(algorithm);
      this.#addFields(algorithm.passage);
      this.#addDescriptions(algorithm);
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

  #addFields({ body, definitions }: Passage): void {
    for (const { scopes, texts } of definitions.filter(({ type }) => type === "dfn"))
      for (const scope of scopes) for (const text of texts) this.#addField(scope, text);
    for (const run of [body, ...body.descendants].flatMap(runsOfStep)) {
      for (const [at, token] of run.entries()) {
        if (token.kind !== "link" || token.term.type !== "dfn") continue;
        const { scope, text } = token.term;
        const made = isWord(run[at - 1], "new") && this.terms.find(token.term);
        if (made) this.#made.add(made.definition);
        if (scope) this.#addField(scope, text);
        if (scope && isWord(run[at - 1], "'s")) this.#owners.add(scope);
      }
    }
  }

  #addField(record: string, field: string): void {
    getOrCreate(this.#fields, record, () => new Set()).add(field.toLowerCase());
  }

  #addDescriptions({ passage, signature: { title } }: Algorithm): void {
    const { body } = passage;
    const describe = (token: Token | undefined, description: readonly Token[]) => {
      const found = (token?.kind === "definition" || token?.kind === "link") && this.terms.find(token.term);
      if (found && found.passage === passage && !this.#descriptions.has(found.definition))
        this.#descriptions.set(found.definition, description.slice(0, MOST_TOKENS));
    };
    for (const token of allTokens(body.tokens))
      if (token.kind === "pairs")
        for (const { names, value } of token.pairs)
          for (const [first] of names) if (first?.kind === "definition") describe(first, value);
    for (const run of runsOfStep(body)) {
      for (const [at, token] of run.entries()) {
        const follows = (pattern: RegExp, count: number) =>
          pattern.test(shapeOf(run.slice(Math.max(0, at - count), at)));
        const isDescribed =
          token.kind === "definition"
            ? isWord(run[at + 1], "(", ",", "which", "that", "is")
            : isWord(run[at + 1], "is") && follows(/^\. an?$/, 2);
        if (passage.steps.length === 0 && isDescribed) describe(token, run.slice(at + 1, at + MOST_TOKENS));
        if (isWord(run[at - 1], "return") && follows(/^they return$/, 2))
          describe(title, run.slice(at, at + MOST_TOKENS));
      }
    }
  }

  /** That of the algorithm which a link leads to, if the spec has it and its lead-in is understood. */
  signatureOf(term: TermName): Signature | undefined {
    const definition = this.terms.find(term)?.definition;
    return definition && this.#signatures.get(definition);
  }

  /** What a field holds, or what a term is said to be. */
  typeOf(term: TermName): Type | undefined {
    const values = term.type === "idl" && term.scope === undefined && this.#enumerations.get(term.text);
    if (values) return { strings: values, terms: [] };
    const definition = this.terms.find(term)?.definition;
    const description = definition && this.#descriptions.get(definition);
    return description && readDescription(description);
  }

  /** Whether the sentence that defines a term links to the other term, as that of a kind of response does to "response". */
  isKindOf(term: TermName, other: Definition, depth = 3): boolean {
    const { definition, passage } = this.terms.find(term) ?? {};
    if (!definition || !passage || depth === 0) return false;
    const words =
      this.#descriptions.get(definition) ??
      (passage.definitions[0] === definition ? passage.body.tokens : []);
    const end = words.findIndex((token) => isWord(token, ".", ":"));
    return words
      .slice(0, end < 0 ? undefined : end)
      .some(
        (token, at) =>
          token.kind === "link" &&
          isWord(words[at - 1], "a", "an", "are", "or", "and", ",") &&
          (this.terms.find(token.term)?.definition === other || this.isKindOf(token.term, other, depth - 1)),
      );
  }

  /** Whether a term has fields, and the spec calls it a struct or makes "a new" one. */
  isStruct(definition: Definition): boolean {
    const hasFields = definition.texts.some(
      (text) => this.#owners.has(text) || this.#owners.has(text.toLowerCase()),
    );
    const [first] = this.#descriptions.get(definition)?.filter(({ kind }) => kind === "link") ?? [];
    return (
      hasFields && (this.#made.has(definition) || (first?.kind === "link" && first.term.text === "struct"))
    );
  }

  hasField(record: string, field: string): boolean {
    return this.#fields.get(record)?.has(field.toLowerCase()) ?? false;
  }

  /** All the strings that a type allows, if they are a closed list. Its terms must be enumerations too, or records. */
  stringsOf(type: Type | undefined, depth = 4): readonly string[] | undefined {
    if (type === undefined || depth === 0) return undefined;
    const more = type.terms.map(
      (term) => this.stringsOf(this.typeOf(term), depth - 1) ?? (this.#isRecord(term) ? [] : undefined),
    );
    const strings = [...type.strings, ...more.flatMap((one) => one ?? [])];
    return more.includes(undefined) || !strings.some(Boolean) ? undefined : strings;
  }

  /** Whether the spec asks one for a field. Strings have a few too, such as their length. */
  #isRecord({ text }: TermName): boolean {
    return /^(origin|url|(\w+ )?navigable)$/i.test(text) || (this.#owners.has(text) && !/string/.test(text));
  }
}
