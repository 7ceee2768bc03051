import { getOrCreate } from "../../infra/lists.ts";
import type { Token } from "../prose/tokens.ts";
import type { Algorithm } from "./algorithm.ts";
import type { Mention } from "./mentions.ts";
import type { Spec } from "./spec.ts";
import { readType, type Type } from "./types.ts";
import { isWord, shapeOf } from "./words.ts";

const keyOf = ({ strings, terms }: Type): string => [...strings, ...terms.map(({ text }) => text)].join();

/** As in `httpRequest`, where its algorithm asks it for a field of a request. */
function namedType({ variable: { name }, run, at }: Mention): Type | undefined {
  const field = run[at + 2];
  const record = isWord(run[at + 1], "'s") && field?.kind === "link" ? field.term.scope : undefined;
  const words = name.replace(/(?<=[a-z])(?=[A-Z])/g, " ").toLowerCase();
  return record && ` ${words}`.endsWith(` ${record}`)
    ? { strings: [], terms: [{ scope: "", text: record, type: "dfn" }] }
    : undefined;
}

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
      if (role === "loop") types.push(readType(run.slice(at - 1, at)));
      else if (role === "named" || (role === "maybe" && types.length === 0)) types.push(undefined);
      else if (role === "let") types.push(this.#assigned(mention));
      // A record stays what it is, but a variable that held one of some strings may be set to any other.
      else if (role === "set")
        types.push(this.#assigned(mention) ?? (types[0]?.strings.length ? undefined : types[0]));
    }
    for (const [name, [first, ...rest]] of found)
      if (first && rest.every((type) => type && keyOf(type) === keyOf(first)))
        this.#variables.set(name, first);
    for (const mention of mentions) {
      const { name } = mention.variable;
      const type = this.#variables.has(name) ? undefined : namedType(mention);
      if (type && typesOf(name).every((other) => !other || keyOf(other) === keyOf(type)))
        this.#variables.set(name, type);
    }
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
}
