import {
  type BodyInit,
  type Bytes,
  currentUrl,
  type Document,
  type Environment,
  type Header,
  HeaderList,
  headerKey,
  isOneOf,
  noBytes,
  type Origin,
  present,
  type Reservation,
  type ReservedClient,
  type ReservedEnvironment,
  type Response,
  removeItem,
  restoreResponse,
  type StoredResponse,
  type StructuredFieldValue,
  type Url,
} from "../../../model-entry.ts";
import { request } from "./ambient.ts";

export const lists = {
  "for each": [
    (list: HeaderList): readonly Header[] => list.all,
    <T>(list: readonly T[]): readonly T[] => list,
    <T>(set: Set<T>): T[] => [...set],
  ],
  "[]": <T>(list: readonly T[], index: number): T | undefined => list[index],
  "new list": (): never[] => [],
  "list/contains": [
    (list: HeaderList, name: string): boolean => list.has(headerKey(name)),
    (urls: readonly Url[], url: Url): boolean => urls.map(({ href }) => href).includes(url.href),
    <T>(list: readonly T[], item: T): boolean => list.includes(item),
    <T>(set: Set<T>, item: T): boolean => set.has(item),
    (words: readonly string[], word: string): boolean => isOneOf(words, word),
  ],
  "contains header name": (names: readonly string[], name: string): boolean =>
    names.map(headerKey).includes(headerKey(name)),
  "list/is empty": [
    (list: HeaderList): boolean => list.all.length === 0,
    <T>(list: readonly T[]): boolean => list.length === 0,
    <T>(set: Set<T>): boolean => set.size === 0,
    (text: string): boolean => text === "",
  ],
  "list/size": [
    (list: HeaderList): number => list.all.length,
    <T>(list: readonly T[]): number => list.length,
  ],
  "list/clone": [(list: HeaderList): HeaderList => list.clone(), <T>(list: readonly T[]): T[] => [...list]],
  "list/append": [
    (name: string, value: string, list: HeaderList): void => list.append(name, value),
    <T>(item: T, list: T[]): void => {
      list.push(item);
    },
    <T>(item: T, set: Set<T>): void => {
      set.add(item);
    },
    <T>(item: T, target: readonly T[]): T[] => [...target, item],
  ],
  "list/prepend": <T>(item: T, list: T[]): void => {
    list.unshift(item);
  },
  "list/remove": <T>(item: T, list: T[]): void => removeItem(list, item),
  "list/empty": (list: HeaderList): void => list.clear(),
};

export const strings = {
  "string/length": (text: string): number => text.length,
  "byte sequence/length": (bytes: string | Bytes): number => bytes.length,
  "string/starts with": (text: string, prefix: string): boolean => text.startsWith(prefix),
  "byte sequence/starts with": (text: string, prefix: string): boolean => text.startsWith(prefix),
  "string/ends with": (text: string, suffix: string): boolean => text.endsWith(suffix),
  // The model keeps header names and values as strings, with one byte to a character.
  "isomorphic encode": (text: string): string => text,
  "isomorphic decode": (text: string): string => text,
  "serialize an integer": (integer: number): string => String(integer),
  "byte-lowercase": (target: string): string => headerKey(target),
  "ascii lowercase": (target: string): string => headerKey(target),
  "byte-case-insensitive": (a: string, b: string): boolean => headerKey(a) === headerKey(b),
  "ascii case-insensitive": (a: string, b: string): boolean => headerKey(a) === headerKey(b),
};

export const conversions = {
  as: [
    (_empty: ""): Bytes => noBytes,
    (bytes: Uint8Array): Bytes => bytes,
    (bytes: Bytes): BodyInit => ({ kind: "byte sequence", bytes }),
    (name: string, value: string): [string, string] => [name, value],
    (headers: readonly [string, string][]): HeaderList => HeaderList.from(headers),
    (client: Environment): Document => present(client.document),
    (reserved: ReservedClient): Environment | ReservedEnvironment =>
      reserved.parent ?? { topLevelOrigin: null, topLevelCreationUrl: currentUrl(request) },
    (document: Document): Origin => document.origin,
    (stored: StoredResponse): Response => restoreResponse(stored),
    (bare: boolean | number | string): StructuredFieldValue => [bare, new Map()],
    (_none: 0): Reservation => "none",
  ],
};
