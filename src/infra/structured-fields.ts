import { type Dictionary, type List, parseDictionary, parseItem, parseList, Token } from "structured-headers";

function attempt<Value>(parse: (text: string) => Value, text: string | null): Value | null {
  if (text === null) return null;
  try {
    return parse(text);
  } catch {
    return null;
  }
}

/** Each of these gives null for a header that is absent or malformed. */
export function parseStructuredDictionary(text: string | null): Dictionary | null {
  return attempt(parseDictionary, text);
}

export function parseStructuredList(text: string | null): List | null {
  return attempt(parseList, text);
}

export function parseStructuredToken(text: string | null): string | null {
  return tokenText(attempt(parseItem, text)?.[0]);
}

export function parseStructuredTokenList(text: string | null): string[] {
  return (parseStructuredList(text) ?? []).flatMap(([value]) => tokenText(value) ?? []);
}

export function tokenText(value: unknown): string | null {
  return value instanceof Token ? value.toString() : null;
}

/** The bare values of an inner list, or null for a member that is a single item. */
export function innerListValues(value: unknown): unknown[] | null {
  return Array.isArray(value) ? value.map((item: unknown[]) => item[0]) : null;
}
