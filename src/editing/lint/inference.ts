import { getOrCreate } from "../../infra/lists.ts";
import type { TermName, Token } from "../prose/tokens.ts";
import type { Algorithm } from "./algorithm.ts";
import type { Mention } from "./mentions.ts";
import type { Spec } from "./spec.ts";
import { readType, type Type } from "./types.ts";
import { isWord, shapeOf } from "./words.ts";

const keyOf = (type: Type): string => ("link" in type ? type.link.term.text : type.values.join());

/** The types of an algorithm's variables and of their fields, where the prose leaves no doubt. */
export class Inference {
  readonly #spec: Spec;
  readonly #variables = new Map<string, Type>();

  constructor({ mentions, signature }: Algorithm, spec: Spec) {
    this.#spec = spec;
    const found = new Map<string, (Type | undefined)[]>();
    const typesOf = (name: string) => getOrCreate(found, name, () => []);
    for (const { name, type } of signature.parameters) typesOf(name).push(readType(type));
    for (const mention of mentions) {
      const { role, variable, run, at } = mention;
      const types = typesOf(variable.name);
      if (role === "loop")
        types.push(readType(run.slice(at - 1, at).filter((token) => shapeOf([token]).startsWith("["))));
      else if (role === "named" || (role === "maybe" && types.length === 0)) types.push(undefined);
      else if (role === "let") types.push(this.#assigned(mention));
      else if (role === "set") types.push(this.#assigned(mention) ?? types[0]);
    }
    for (const [name, [first, ...rest]] of found)
      if (first && rest.every((type) => type && keyOf(type) === keyOf(first)))
        this.#variables.set(name, first);
  }

  #assigned({ run, at }: Mention): Type | undefined {
    const value = run.slice(at + 2, at + 30);
    const shape = shapeOf(value);
    if (!isWord(run[at + 1], "be", "to") || !isWord(run[at - 1], "let", "set")) return undefined;
    if (/^a (new )?\[\S*\]( object)? (\.|whose|with)( |$)/.test(shape))
      return readType(value.slice(0, isWord(value[1], "new") ? 3 : 2));
    const isPath = /^(\$|\[this\])( 's \[\S*\])+ \.$/.test(shape);
    return isPath ? this.typeAt(value, value.length - 2) : undefined;
  }

  /** The type of the variable or the field that stands at some place. */
  typeAt(run: readonly Token[], at: number): Type | undefined {
    const token = run[at];
    if (token?.kind === "variable") return this.#variables.get(token.name);
    return token?.kind === "link" ? this.#spec.typeOf(token.term) : undefined;
  }

  /** The strings that a type allows, if it is an enumeration or the name of one. */
  valuesOf(type: Type | undefined, seen: readonly TermName[] = []): readonly string[] | undefined {
    if (type === undefined || "values" in type) return type?.values;
    const { term } = type.link;
    return seen.includes(term) ? undefined : this.valuesOf(this.#spec.typeOf(term), [...seen, term]);
  }
}
