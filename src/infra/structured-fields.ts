import {
  type BareItem,
  type Dictionary,
  type InnerList,
  type Item,
  type List,
  type Parameters,
  parseDictionary,
  parseItem,
  parseList,
  serializeBareItem,
  serializeDictionary,
  serializeList,
  Token,
} from "structured-headers";

/** The value of a structured field, by its type. https://www.rfc-editor.org/rfc/rfc9651#section-3 */
export interface StructuredFields {
  dictionary: Dictionary;
  list: List;
  item: Item;
}

export type StructuredFieldValue = StructuredFields[keyof StructuredFields];
export type StructuredDictionary = Dictionary;
/** An item or an inner list, with its parameters. */
export type StructuredMember = Item | InnerList;
export type StructuredBareItem = BareItem | Item[];
export type StructuredParameters = Parameters;

const parsers = { dictionary: parseDictionary, list: parseList, item: parseItem };

/** Null for a value that is malformed. */
export function parseStructuredField<Type extends keyof StructuredFields>(
  type: Type,
  text: string,
): StructuredFields[Type] | null {
  try {
    return parsers[type](text) as StructuredFields[Type];
  } catch {
    return null;
  }
}

/** Every request has three plain tokens, and the library is slow to check those and to serialize no parameters. */
function serializeMember(member: StructuredMember): string {
  const [bare, parameters] = member;
  if (parameters.size > 0 || Array.isArray(bare)) return serializeList([member]);
  return tokenText(bare) ?? serializeBareItem(bare);
}

export function serializeStructuredField(value: StructuredFieldValue): string {
  if (!Array.isArray(value)) return serializeDictionary(value);
  return value.every(Array.isArray)
    ? (value as List).map(serializeMember).join(", ")
    : serializeMember(value as Item);
}

export function tokenItem(text: string): Item {
  return [new Token(text), new Map()];
}

/** The members of a list that are tokens. */
export function tokensOf(list: List | null): string[] {
  return (list ?? []).flatMap(([value]) => tokenText(value) ?? []);
}

export function tokenText(value: unknown): string | null {
  return value instanceof Token ? value.toString() : null;
}

/** Specs write a token as they do a string. */
export function bareItemEquals(bare: StructuredBareItem, value: string | number | boolean): boolean {
  return (tokenText(bare) ?? bare) === value;
}

/** The bare values of an inner list, or null for a member that is a single item. */
export function innerListValues(value: unknown): unknown[] | null {
  return Array.isArray(value) ? value.map((item: unknown[]) => item[0]) : null;
}
