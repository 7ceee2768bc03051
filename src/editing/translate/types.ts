import { parseExpression } from "@babel/parser";
import type { Node } from "@babel/types";
import { getOrCreate } from "../../infra/lists.ts";
import type { Member, ModelIndex } from "./model-index.ts";
import { annotationOf, childrenOf, textOf } from "./syntax-trees.ts";

/** The members of a union, each as TypeScript spells it. A list is always `Array<…>` or `ReadonlyArray<…>`. */
export type Type = readonly string[];

export const booleanType: Type = ["true", "false"];

export const union = (...types: Type[]): Type => [...new Set(types.flat())];
export const without = (type: Type, ...atoms: string[]): Type => type.filter((atom) => !atoms.includes(atom));
export const isNullish = (atom: string): boolean => atom === "null" || atom === "undefined";
export const isText = (atom: string): boolean => atom === "string" || atom.startsWith('"');
export const isFunction = (atom: string): boolean => atom.startsWith("(");
export const isPrimitive = (atom: string): boolean => /^("|[a-z]+$)/.test(atom);
export const isBoolean = (type: Type): boolean =>
  type.length > 0 && type.every((atom) => booleanType.includes(atom));

function joined(type: Type): string {
  const hasBoth = booleanType.every((atom) => type.includes(atom));
  const atoms = (hasBoth ? ["boolean", ...without(type, ...booleanType)] : type)
    .filter((atom) => !atom.startsWith('"') || !type.includes("string"))
    .toSorted((a, b) => Number(isNullish(a)) - Number(isNullish(b)));
  return (
    atoms.map((atom) => (isFunction(atom) && atoms.length > 1 ? `(${atom})` : atom)).join(" | ") || "never"
  );
}

export const listOf = (item: Type, kind = "Array"): Type => [`${kind}<${joined(item)}>`];

/** As one would write it. */
export function spell(type: Type): string {
  return joined(type)
    .replace(/ReadonlyArray<(\w+)>/g, "readonly $1[]")
    .replace(/\bArray<(\w+)>/g, "$1[]");
}

/** Enough of TypeScript's types to tell which reading of a step makes sense, and where a null must be ruled out. */
export class Types {
  readonly #index: ModelIndex;
  readonly #parsed = new Map<string, Type>();
  /** What a revision adds: members by interface. */
  readonly #added = new Map<string, Member>();

  readonly #values = new Map<string, Type>();

  constructor(index: ModelIndex) {
    this.#index = index;
  }

  parse(text: string): Type {
    return getOrCreate(this.#parsed, text, () => {
      if (/^asserts |^\w+ is /.test(text)) return text.startsWith("asserts") ? ["void"] : booleanType;
      const [source, node] = this.#tree(text);
      return this.#read(source, node);
    });
  }

  /** Gives a field to an interface, or a wider type to one of its fields. */
  addMember(owner: string, name: string, member: Member): void {
    this.#added.set(`${owner}.${name}`, member);
  }

  /** Gives words to one of the interfaces that extend an enumeration. */
  addValues(name: string, words: Type): void {
    this.#values.set(name, words);
    this.#parsed.clear();
  }

  member(owner: string, name: string): Member | undefined {
    const added = this.#added.get(`${owner}.${name}`);
    if (added) return added;
    const enumerated = owner === "RequestInit" && this.member("EnumeratedMembers", name);
    if (enumerated) return enumerated;
    if (name === "length" && (isText(owner) || owner === "Bytes" || /Array</.test(owner)))
      return { type: "number", isReadonly: true };
    const [, how, base = "", names = ""] = /^(Pick|Omit|Readonly)<(\w+)(.*)>$/s.exec(owner) ?? [];
    if (how) return names.includes(`"${name}"`) === (how === "Pick") ? this.member(base, name) : undefined;
    const { members = {}, bases = [] } = this.#index.shapes[owner] ?? {};
    if (Object.hasOwn(members, name)) return members[name];
    return bases.map((one) => this.member(one, name)).find(Boolean);
  }

  /** The type of a member that everything in `owner` has. */
  memberType(owner: Type, name: string): Type | undefined {
    const members = owner.map((atom) => this.member(atom, name));
    if (members.length === 0 || members.includes(undefined)) return undefined;
    return union(...members.map((member) => this.parse(member?.type ?? "")));
  }

  /** The records of a union that are left where their `kind` is one of some words, or where it is none of them. */
  withKind(type: Type, words: Type, isAmong: boolean): Type {
    return type.filter((atom) => {
      const kinds = this.memberType([atom], "kind");
      return kinds === undefined || (isAmong ? this.overlaps(kinds, words) : !this.fits(kinds, words));
    });
  }

  /** What a list or a set holds. */
  itemOf(type: Type): Type | undefined {
    const items = type.map((atom) => /^(?:Readonly)?(?:Array|Set)<(.*)>$/s.exec(atom)?.[1]);
    if (items.length === 0 || items.includes(undefined)) return undefined;
    return union(...items.map((item) => this.parse(item ?? "")));
  }

  signatureOf(atom: string): { parameters: Type[]; returns: Type } | undefined {
    if (!isFunction(atom)) return undefined;
    const [source, node] = this.#tree(atom);
    if (node.type !== "TSFunctionType") return undefined;
    return {
      parameters: node.parameters.map((one) => this.parse(annotationOf(source, one) ?? "unknown")),
      returns: this.parse(annotationOf(source, node) ?? "unknown"),
    };
  }

  fits(type: Type, wanted: Type): boolean {
    return type.every((atom) => wanted.some((other) => this.#atomFits(atom, other)));
  }

  /** Whether a value could have both types. */
  overlaps(a: Type, b: Type): boolean {
    return a.some((atom) => this.fits([atom], b)) || b.some((atom) => this.fits([atom], a));
  }

  #atomFits(atom: string, wanted: string): boolean {
    if (atom === wanted || wanted === "unknown" || (wanted === "string" && isText(atom))) return true;
    const [item, wantedItem] = [this.itemOf([atom]), this.itemOf([wanted])];
    if (item && wantedItem) {
      const [kind = "", wantedKind = ""] = [atom, wanted].map((one) => one.slice(0, one.indexOf("<")));
      return (kind === wantedKind || `Readonly${kind}` === wantedKind) && this.fits(item, wantedItem);
    }
    const [given, needed] = [this.signatureOf(atom), this.signatureOf(wanted)];
    if (given && needed)
      return (
        given.parameters.every((type, at) => this.fits(needed.parameters[at] ?? ["undefined"], type)) &&
        (needed.returns.includes("void") || this.fits(given.returns, needed.returns))
      );
    if (/^(Pick|Readonly)</.test(wanted)) return /<(\w+)/.exec(wanted)?.[1] === atom;
    return this.#index.shapes[atom]?.bases.some((base) => this.#atomFits(base, wanted)) ?? false;
  }

  #tree(text: string): [source: string, node: Node] {
    const source = `0 as ${text}`;
    const node = parseExpression(source, { plugins: ["typescript"] });
    return [source, node.type === "TSAsExpression" ? node.typeAnnotation : node];
  }

  #read(source: string, node: Node): Type {
    const read = (inner: Node | undefined) => (inner ? this.#read(source, inner) : []);
    const text = textOf(source, node).replace(/\s+/g, " ");
    switch (node.type) {
      case "TSUnionType":
        return union(...node.types.map(read));
      case "TSParenthesizedType":
      case "TSOptionalType":
        return read(node.typeAnnotation);
      case "TSBooleanKeyword":
        return booleanType;
      case "TSNeverKeyword":
        return [];
      case "TSArrayType":
        return listOf(read(node.elementType));
      case "TSTupleType":
        return listOf(union(...node.elementTypes.map(read)));
      case "TSNamedTupleMember":
        return read(node.elementType);
      case "TSRestType":
        return this.itemOf(read(node.typeAnnotation)) ?? [];
      case "TSTypeOperator":
        if (node.operator === "readonly") return read(node.typeAnnotation).map((atom) => `Readonly${atom}`);
        return Object.keys(this.#index.shapes[text.slice("keyof ".length)]?.members ?? {}).map(
          (key) => `"${key}"`,
        );
      case "TSTypeQuery":
        return this.parse(this.#index.aliases[text] ?? "unknown");
      case "TSIndexedAccessType": {
        const [owner, [key = ""]] = [read(node.objectType), read(node.indexType)];
        return (
          (key === "number" ? this.itemOf(owner) : this.memberType(owner, key.slice(1, -1))) ?? ["unknown"]
        );
      }
      case "TSTypeReference": {
        const name = textOf(source, node.typeName).replace(/^\w+\./, "");
        const [first, second] = node.typeParameters ? childrenOf(node.typeParameters) : [];
        if (name === "Extended")
          return union(
            this.itemOf(read(first)) ?? [],
            this.#values.get(
              read(second)
                .join()
                .replace(/^\w+\./, ""),
            ) ?? [],
          );
        if (/^(Readonly)?(Array|Set)$/.test(name)) return listOf(read(first), name);
        return this.#expand(text);
      }
      default:
        return [text];
    }
  }

  /** An alias stands for its members, unless they have no names of their own that a patch could use. */
  #expand(name: string): Type {
    if (!Object.hasOwn(this.#index.aliases, name)) return [name];
    this.#parsed.set(name, [name]);
    const type = this.parse(this.#index.aliases[name] as string);
    const isPlain = (atom: string) => isPrimitive(atom) || atom in this.#index.shapes || this.itemOf([atom]);
    this.#parsed.delete(name);
    return type.every(isPlain) ? type : [name];
  }
}
