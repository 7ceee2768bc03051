import {
  bareItemEquals,
  type HeaderList,
  parseStructuredField,
  type StructuredBareItem,
  type StructuredDictionary,
  type StructuredFields,
  type StructuredFieldValue,
  type StructuredMember,
  type StructuredParameters,
  serializeStructuredField,
  tokenText,
} from "../../../model-entry.ts";
import { ua } from "./ambient.ts";

export const structuredFields = {
  "header list/get a structured field value": [
    (name: string, type: "item", list: HeaderList): StructuredMember | null =>
      ua.getStructuredFieldValue(name, type, list),
    (name: string, type: "list", list: HeaderList): StructuredMember[] | null =>
      ua.getStructuredFieldValue(name, type, list),
    (name: string, type: "dictionary", list: HeaderList): StructuredDictionary | null =>
      ua.getStructuredFieldValue(name, type, list),
  ],
  "serializing structured fields": (value: StructuredFieldValue): string => serializeStructuredField(value),
  "parsing structured fields": (
    inputString: string,
    headerType: keyof StructuredFields,
  ): StructuredFieldValue | null => parseStructuredField(headerType, inputString),
  "[]": [
    (member: StructuredMember, _first: 0): StructuredBareItem => member[0],
    (member: StructuredMember, _second: 1): StructuredParameters => member[1],
    (dictionary: StructuredDictionary, key: string): StructuredMember | undefined => dictionary.get(key),
    (parameters: StructuredParameters, key: string): StructuredBareItem | undefined => parameters.get(key),
  ],
  "bare item": (member: StructuredMember): StructuredBareItem => member[0],
  "map/exists": (map: StructuredDictionary | StructuredParameters, key: string): boolean => map.has(key),
  "map/is empty": (map: StructuredDictionary | StructuredParameters): boolean => map.size === 0,
  "map/size": (map: StructuredDictionary | StructuredParameters): number => map.size,
  "list/contains": [
    (map: StructuredDictionary | StructuredParameters, key: string): boolean => map.has(key),
    (list: StructuredMember[], value: string | number | boolean): boolean =>
      list.some(([bare]) => bareItemEquals(bare, value)),
  ],
  "structured field token": (bare: StructuredBareItem): boolean => tokenText(bare) !== null,
  "structured field string": (bare: StructuredBareItem): boolean => typeof bare === "string",
  "structured field boolean": (bare: StructuredBareItem): boolean => typeof bare === "boolean",
  "structured field integer": (bare: StructuredBareItem): boolean => Number.isInteger(bare),
  // The prose often speaks of a member where it means its bare item.
  "is equal to": [
    (bare: StructuredBareItem, value: string | number | boolean): boolean => bareItemEquals(bare, value),
    (member: StructuredMember, value: string | number | boolean): boolean => bareItemEquals(member[0], value),
  ],
};
