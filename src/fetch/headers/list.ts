import type { Agent } from "../../agent/agent.ts";
import { assertSpec } from "../../agent/errors.ts";
import { HeaderList, headerKey } from "../../infra/header-list.ts";
import { splitHeaderValue, trimHttpWhitespace } from "../../infra/http-syntax.ts";
import {
  parseStructuredField,
  type StructuredFields,
  type StructuredFieldValue,
  serializeStructuredField,
} from "../../infra/structured-fields.ts";

declare module "../../agent/agent.ts" {
  interface Agent {
    /** The same entry, with a result that follows from `type`. */
    readonly getStructuredFieldValue: <Type extends keyof StructuredFields>(
      name: string,
      type: Type,
      list: HeaderList,
    ) => StructuredFields[Type] | null;
  }
}

getStructuredFieldValue.spec = "https://fetch.spec.whatwg.org/#concept-header-list-get-structured-header";
export function getStructuredFieldValue(
  ua: Agent,
  name: string,
  type: keyof StructuredFields, // 1: by its type
  list: HeaderList,
): StructuredFieldValue | null {
  const value = ua.getHeader(name, list); // 2
  if (value === null) return null; // 3
  const result: StructuredFieldValue | null = parseStructuredField(type, value); // 4
  if (result === null) return null; // 5
  return result; // 6
}

setStructuredFieldValue.spec = "https://fetch.spec.whatwg.org/#concept-header-list-set-structured-header";
export function setStructuredFieldValue(
  ua: Agent,
  name: string,
  structuredValue: StructuredFieldValue,
  list: HeaderList,
): void {
  const serializedValue = serializeStructuredField(structuredValue); // 1
  ua.setHeader(name, serializedValue, list); // 2
}

containsHeader.spec = "https://fetch.spec.whatwg.org/#header-list-contains";
export function containsHeader(_ua: Agent, list: HeaderList, name: string): boolean {
  return list.has(headerKey(name));
}

getHeader.spec = "https://fetch.spec.whatwg.org/#concept-header-list-get";
export function getHeader(ua: Agent, name: string, list: HeaderList): string | null {
  if (!ua.containsHeader(list, name)) return null; // 1
  return list.get(headerKey(name)); // 2
}

getDecodeAndSplit.spec = "https://fetch.spec.whatwg.org/#concept-header-list-get-decode-split";
export function getDecodeAndSplit(ua: Agent, name: string, list: HeaderList): string[] | null {
  const value = ua.getHeader(name, list); // 1
  if (value === null) return null; // 2
  return ua.getDecodeAndSplitValue(value); // 3
}

getDecodeAndSplitValue.spec = "https://fetch.spec.whatwg.org/#header-value-get-decode-and-split";
export function getDecodeAndSplitValue(_ua: Agent, value: string): string[] {
  return splitHeaderValue(value); // 1-5: code that has no agent needs them too
}

appendHeader.spec = "https://fetch.spec.whatwg.org/#concept-header-list-append";
export function appendHeader(_ua: Agent, name: string, value: string, list: HeaderList): void {
  name = list.find(headerKey(name))?.name ?? name; // 1
  list.append(name, value); // 2
}

deleteHeader.spec = "https://fetch.spec.whatwg.org/#concept-header-list-delete";
export function deleteHeader(_ua: Agent, name: string, list: HeaderList): void {
  list.delete(headerKey(name));
}

setHeader.spec = "https://fetch.spec.whatwg.org/#concept-header-list-set";
export function setHeader(ua: Agent, name: string, value: string, list: HeaderList): void {
  // 1
  if (ua.containsHeader(list, name)) list.set(name, value);
  else ua.appendHeader(name, value, list); // 2
}

combineHeader.spec = "https://fetch.spec.whatwg.org/#concept-header-list-combine";
export function combineHeader(ua: Agent, name: string, value: string, list: HeaderList): void {
  const first = list.find(headerKey(name));
  // 1
  if (first !== undefined) list.setValueOf(first, `${first.value}, ${value}`);
  else ua.appendHeader(name, value, list); // 2
}

convertToSortedLowercaseSet.spec =
  "https://fetch.spec.whatwg.org/#convert-header-names-to-a-sorted-lowercase-set";
export function convertToSortedLowercaseSet(_ua: Agent, headerNames: readonly string[]): string[] {
  if (headerNames.length === 0) return []; // Ours: a shortcut, since a set is costly
  const headerNamesSet = new Set<string>(); // 1
  for (const name of headerNames) headerNamesSet.add(headerKey(name)); // 2
  return [...headerNamesSet].sort(); // 3
}

sortAndCombine.spec = "https://fetch.spec.whatwg.org/#concept-header-list-sort-and-combine";
export function sortAndCombine(ua: Agent, list: HeaderList): HeaderList {
  const headers = new HeaderList(); // 1
  const names = ua.convertToSortedLowercaseSet(list.all.map(({ name }) => name)); // 2
  // 3
  for (const name of names) {
    // 3.1
    if (name === "set-cookie") {
      const values: string[] = list.lines(name); // 3.1.1
      for (const value of values) headers.append(name, value); // 3.1.2, 3.1.2.1
    } else {
      const value = ua.getHeader(name, list); // 3.2, 3.2.1
      assertSpec(
        value !== null,
        `The list has no ${name}`,
        "https://fetch.spec.whatwg.org/#concept-header-list-sort-and-combine",
      ); // 3.2.2
      headers.append(name, value); // 3.2.3
    }
  }
  return headers; // 4
}

normalizeHeaderValue.spec = "https://fetch.spec.whatwg.org/#concept-header-value-normalize";
export function normalizeHeaderValue(_ua: Agent, potentialValue: string): string {
  return trimHttpWhitespace(potentialValue);
}
