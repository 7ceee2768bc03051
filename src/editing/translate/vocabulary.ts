import { getOrCreate } from "../../infra/lists.ts";
import { livingAlgorithms } from "../../model.ts";
import type { Link } from "../prose/grammar/syntax.ts";
import type { Passage } from "../prose/passages.ts";
import { type Definition, formsOf, Terms } from "../prose/terms.ts";
import { pinnedSpecs, readOutline } from "../specs/pinned.ts";
import type { ModelIndex, Signature, Slot, Template } from "./model-index.ts";
import { fieldName } from "./names.ts";
import type { Type, Types } from "./types.ts";
import { Level } from "./values.ts";

const keyOf = (scope: string, text: string): string =>
  (scope ? `${scope}/${text}` : text).toLowerCase().replaceAll("’", "'");

/** The table's name for a definition. */
export const nameOfDefinition = ({ scopes, texts }: Definition): string =>
  keyOf(scopes[0] ?? "", texts[0] ?? "");

/** A link as an editor would name it. */
export const describe = ({ term }: Link): string => `"${term.scope ? `${term.scope}/` : ""}${term.text}"`;

export function callTemplate(name: string, signature: Signature): Template {
  const slots = signature.parameters.flatMap((one, at): (string | Slot)[] => [
    ...(at > 0 ? [", "] : []),
    { name: one.name, isOperand: false },
  ]);
  return { ...signature, parts: [`ua.${name}(`, ...slots, ")"], level: Level.tight };
}

export function memberTemplate(owner: string, name: string, returns: string): Template {
  return {
    parameters: [{ name: "owner", type: owner, isOptional: false }],
    returns,
    parts: [{ name: "owner", isOperand: true }, `.${name}`],
    level: Level.tight,
  };
}

/** What the links of one revision of a spec mean in the model: by the table, or else by the model's own links and names. */
export class Vocabulary {
  readonly terms: Terms;
  readonly #index: ModelIndex;
  readonly #types: Types;
  readonly #url: string;
  readonly #passages: readonly Passage[];
  /** What the revision adds, by the table's names. */
  readonly #added = new Map<string, () => readonly Template[]>();
  readonly #addedTypes = new Map<string, Type>();
  readonly #scopes = new Map<string, string[]>();

  #elsewhere: { name: string; links: string[]; isAlgorithm: boolean }[] | undefined;

  constructor(index: ModelIndex, types: Types, url: string, passages: readonly Passage[]) {
    this.#index = index;
    this.#types = types;
    this.#url = url;
    this.#passages = passages;
    this.terms = new Terms(passages);
  }

  add(name: string, templates: () => readonly Template[]): void {
    this.#added.set(name, templates);
  }

  addType(name: string, type: Type): void {
    this.#addedTypes.set(name, type);
  }

  /** The names that the table may have for a link. */
  namesOf({ term }: Link): string[] {
    const definition = this.terms.find(term)?.definition;
    if (definition === undefined)
      return [...formsOf(term.text), term.text.replace(/ed$/, "e")].map((text) =>
        keyOf(term.scope ?? "", text),
      );
    const scopes = definition.scopes.length > 0 ? definition.scopes : [""];
    return scopes.flatMap((scope) => definition.texts.map((text) => keyOf(scope, text)));
  }

  named(name: string): readonly Template[] {
    const { templates } = this.#index;
    return this.#added.get(name)?.() ?? (Object.hasOwn(templates, name) ? (templates[name] ?? []) : []);
  }

  /** The name under which the table has a link, with `suffix` after it. */
  boundName(link: Link, suffix = ""): string | undefined {
    return this.namesOf(link).find((name) => this.named(name + suffix).length > 0);
  }

  meaningsOf(link: Link): readonly Template[] {
    const name = this.boundName(link);
    return name === undefined ? [...this.#members(link), ...this.#algorithms(link)] : this.named(name);
  }

  /** The terms that a link with no `for` could stand for, each with its own. */
  scopedForms(link: Link): Link[] {
    const { term } = link;
    if (term.scope !== undefined || term.type !== "dfn") return [];
    return getOrCreate(this.#scopes, term.text, () => {
      const bound = Object.keys(this.#index.templates).map((name) => name.replace(/\/?[^/]*$/, ""));
      const records = Object.keys(this.#index.shapes.SpecTypes?.members ?? {});
      return [...new Set([...bound, ...records])].filter((scope) => {
        const scoped = { ...link, term: { ...term, scope } };
        // A record of this spec has only the fields that the spec gives it, whatever else ours has.
        const isForeign = !this.terms.find({ ...term, scope: "", text: scope }) && !/^[A-Z]/.test(scope);
        const exists = isForeign || this.terms.find(scoped.term) || this.boundName(scoped);
        return scope !== "" && exists && this.meaningsOf(scoped).length > 0;
      });
    }).map((scope) => ({ ...link, term: { ...term, scope } }));
  }

  /** The type that a link names, if it names one. */
  typeOf(link: Link): Type | undefined {
    const names = link.term.type === "idl" ? [link.term.text] : this.namesOf(link);
    return names.map((name) => this.typeNamed(name)).find(Boolean);
  }

  typeNamed(name: string): Type | undefined {
    return this.#addedTypes.get(name) ?? this.#types.memberType(["SpecTypes"], name);
  }

  /** What a definition is for. One that does not say is for the record in "A request has an associated …". */
  scopesOf({ scopes }: Definition, { body }: Passage): readonly string[] {
    if (scopes.some(Boolean)) return scopes;
    const [, owner, verb] = body.tokens;
    return owner?.kind === "link" && verb?.kind === "word" && verb.text === "has"
      ? [owner.term.text.toLowerCase()]
      : [];
  }

  /** A field of one of the spec's records is the member of ours that has its name. */
  #members({ term }: Link): Template[] {
    const found = this.terms.find(term);
    const names = (found?.definition.texts ?? [term.text]).map(fieldName);
    return (found ? this.scopesOf(found.definition, found.passage) : [term.scope ?? ""]).flatMap((scope) =>
      (this.typeNamed(scope) ?? this.typeNamed(scope.toLowerCase()) ?? []).flatMap((owner) =>
        names.flatMap((name) => {
          const member = this.#types.member(owner, name);
          return member ? [memberTemplate(owner, name, member.type)] : [];
        }),
      ),
    );
  }

  /** The link to a term's definition, in this spec or another pinned one. */
  #definitionOf({ term }: Link): { links: string[]; isAlgorithm: boolean } | undefined {
    const found = this.terms.find(term);
    const passage = found?.passage ?? this.#passages.find(({ id }) => `#${id}` === term.text);
    if (passage) {
      // An algorithm that is a section of its own is linked to by the section's id.
      const isTitle = passage.steps.length > 0 && found?.definition === passage.definitions[0];
      const ids = [found?.definition.id ?? passage.id, ...(isTitle ? passage.anchors : [])];
      return {
        links: ids.map((id) => `${this.#url}#${id}`),
        isAlgorithm: passage.kind === "algorithm" || isTitle,
      };
    }
    this.#elsewhere ??= pinnedSpecs
      .filter(({ url }) => url !== this.#url)
      .flatMap((spec) =>
        readOutline(spec).map(({ id, name, kind }) => ({
          name: name.toLowerCase(),
          links: [`${spec.url}#${id}`],
          isAlgorithm: kind === "algorithm",
        })),
      );
    const names = formsOf(term.text).map((text) => keyOf(term.scope ?? "", text));
    const [only, ...others] = this.#elsewhere.filter(({ name }) => names.includes(name));
    return others.length === 0 ? only : undefined;
  }

  /** An algorithm or a predicate is the entry that links to its definition and carries out all of it. */
  #algorithms(link: Link): Template[] {
    const definition = this.#definitionOf(link);
    if (definition === undefined) return [];
    const entriesAt = (link: string) =>
      Object.keys(livingAlgorithms).filter(
        (one) => livingAlgorithms[one]?.spec === link && !livingAlgorithms[one].steps,
      );
    const [name, ...others] = definition.links.map(entriesAt).find(({ length }) => length > 0) ?? [];
    const signature = this.#index.functions[name ?? ""];
    if (name === undefined || signature === undefined || others.length > 0) return [];
    // An entry that links to a mere definition may only cite it.
    return definition.isAlgorithm || /^is[A-Z]/.test(name) ? [callTemplate(name, signature)] : [];
  }
}
