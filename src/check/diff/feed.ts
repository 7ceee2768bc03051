import type { HeaderSample, Samples } from "../../agent/patch.ts";
import type { CodeIndex } from "../../editing/code-index.ts";
import { isToken } from "../../infra/http-syntax.ts";
import { isOneOf } from "../../infra/lists.ts";
import type { Model } from "../../model.ts";
import type { Json } from "../../scenario/types.ts";
import { isHash } from "./header-values.ts";
import type { Models } from "./models.ts";

export type Choice = readonly [key: string, value: string | boolean];

/** The kinds of input that a change is about: its `samples`, and what its edited code reads. */
export interface Feed {
  readonly headers: ReadonlyMap<string, HeaderSample>;
  /** The members of the spec's lists of request headers that the edited code goes by. */
  readonly requestHeaders: readonly string[];
  /** Whether it compares sites, which differs from comparing origins only among the origins of one site. */
  readonly comparesSites: boolean;
  readonly rules: ReadonlyMap<string, readonly Json[]>;
  readonly options: ReadonlyMap<string, readonly Json[]>;
  /** Options of steps that go together: those that lead to one edited statement, or a new value of an enumeration. */
  readonly choices: readonly (readonly Choice[])[];
  readonly words: readonly (string | number)[];
}

const keysByEnumeration: Readonly<Record<string, string>> = {
  ReferrerPolicy: "referrerPolicy",
  RequestCache: "cache",
  RequestCredentials: "credentials",
  RequestDestination: "destination",
  RequestMode: "mode",
  RequestPriority: "priority",
  RequestRedirect: "redirect",
};

/** The key of a step that sets each field of a request. */
const keysByField: Readonly<Record<string, string>> = {
  method: "method",
  mode: "mode",
  credentialsMode: "credentials",
  cacheMode: "cache",
  redirectMode: "redirect",
  referrerPolicy: "referrerPolicy",
  priority: "priority",
  destination: "destination",
  initiatorType: "initiatorType",
};

const choicesByField: Readonly<Record<string, Choice>> = {
  keepalive: ["keepalive", true],
  integrityMetadata: ["integrity", "sha256-AAAA"],
};

// These read the shapes of statements, in which a name is in angle brackets and a string in quotes.
const string = /\("StringLiteral" "([ -~]*?)"\)/g;
const readsHeaders = /<\w*[hH]eader\w*>|<\w*StructuredField\w*>/;
const writesHeader = /<(append|set|delete|combine)\w*>/;
const headerName = /^[A-Z][A-Za-z\d]*(-[A-Z][A-Za-z\d]*)+$/;
const dictionaryKey = /^[a-z][a-z\d_.-]{0,40}$/;
const fieldTypes = ["dictionary", "list", "item"] as const;

const stringsIn = (shape: string): string[] => Array.from(shape.matchAll(string), ([, text = ""]) => text);

/** The first string in a statement that reads headers, and any string that is spelt as a header's name. */
function headerNamesIn(shape: string): string[] {
  const [, first] = /"StringLiteral" "([\w-]+)"/.exec(shape.split(readsHeaders).slice(1).join()) ?? [];
  const isName = (text: string) => headerName.test(text) || (text === first && !isOneOf(fieldTypes, text));
  return stringsIn(shape).filter((text) => isName(text) && isToken(text));
}

/** The headers that are read. Any other word may be a member, and those that follow the header's name are likeliest. */
function headersIn(shapes: readonly string[]): [string, HeaderSample][] {
  const taken = new Set([
    ...shapes.flatMap(headerNamesIn).map((name) => name.toLowerCase()),
    ...fieldTypes,
    "proposal",
  ]);
  const wordsFrom = (at: number) =>
    [...shapes.slice(at), ...shapes.slice(0, at)]
      .flatMap(stringsIn)
      .filter((text) => dictionaryKey.test(text) && !taken.has(text));
  return shapes.flatMap((shape, at) => {
    const type = fieldTypes.find((name) => stringsIn(shape).includes(name));
    const names = writesHeader.test(shape) ? [] : headerNamesIn(shape);
    return names.map((name): [string, HeaderSample] => [
      name,
      { members: [...new Set(wordsFrom(at))], ...(type && { type }) },
    ]);
  });
}

/** Such a list is an algorithm with no parameters, as `corsNonWildcardRequestHeaderNames` is. */
function listedHeadersIn(shapes: readonly string[], { algorithms }: Model): string[] {
  const lists = new Set(shapes.join().match(/(?<=<)\w+HeaderNames(?=>)/g));
  return [...lists].flatMap((name) => {
    const list: unknown = Reflect.get(algorithms, name);
    return typeof list === "function" && list.length <= 1 ? (list() as string[]) : [];
  });
}

/** A string is taken for a value of the field that is named last before it, or else of the first that is named. */
function choicesIn(shape: string): Choice[] {
  const tokens = Array.from(shape.matchAll(/<(\w+)>|"StringLiteral" "([\w-]+)"/g), ([, name = "", text]) => ({
    name,
    text,
  }));
  const fields = tokens.map(({ name }) => (Object.hasOwn(keysByField, name) ? keysByField[name] : undefined));
  return tokens.flatMap(({ name, text }, at): Choice[] => {
    if (text === undefined)
      return Object.hasOwn(choicesByField, name) ? [choicesByField[name] as Choice] : [];
    const key = fields.slice(0, at).findLast(Boolean) ?? fields.find(Boolean);
    return key === undefined || text === "proposal" ? [] : [[key, text]];
  });
}

/** Rules spell their keys with underscores, unless they are one word. */
function ruleKeysIn(shapes: readonly string[], newWords: readonly string[]): string[] {
  const text = shapes.join();
  const read = Array.from(text.matchAll(/<input> (?:false )?<([a-z_]+)>/g), ([, key = ""]) => key);
  const spelt = text.match(/(?<=["<])[a-z]+(_[a-z]+)+(?=[">])/g) ?? [];
  const keys = [...read, ...spelt, ...newWords.filter((word) => /^[a-z]+(_[a-z]+)+$/.test(word))];
  return [...new Set(keys)].filter((key) => key !== "prerender_until_script");
}

/** One entry for each header, however it is spelt. What is said first of its type and members wins. */
function merged(headers: readonly [string, HeaderSample][]): Map<string, HeaderSample> {
  const byKey = new Map<string, [string, HeaderSample]>();
  for (const [name, sample] of headers) {
    const [spelt = name, old = {}] = byKey.get(name.toLowerCase()) ?? [];
    const known = old.members?.length ? old.members : (sample.members ?? []);
    // HTTP's digest fields all take this member.
    const members = /digest$/i.test(name) && !known.some(isHash) ? ["sha-256", ...known] : known;
    byKey.set(name.toLowerCase(), [spelt, { ...sample, ...old, members }]);
  }
  return new Map(byKey.values());
}

/** `newWords` are the strings that only the head's code has. */
export function feedOf({ changes, edits, base, head }: Models, index: CodeIndex, newWords: string[]): Feed {
  const samples = changes.map((patch): Samples => patch.samples ?? {});
  const given = <Value>(pick: (one: Samples) => Readonly<Record<string, Value>> | undefined) =>
    samples.flatMap((one) => Object.entries(pick(one) ?? {}));
  const shapes = [...new Set(edits.all.map(({ shape }) => shape))];
  const read = edits.all.map(({ guards, shape }) => choicesIn(guards + shape));
  const parsesRules = edits.names.some((name) => index.algorithms[name]?.source.includes("/speculation/"));
  const ruleKeys = parsesRules ? ruleKeysIn(shapes, newWords) : [];
  const valuesOf = (enumerations: object, name: string): string[] => Reflect.get(enumerations, name);
  return {
    headers: merged([
      ...given(({ headers }) => headers),
      ...headersIn(shapes).sort(([, a], [, b]) => Number("type" in b) - Number("type" in a)),
    ]),
    requestHeaders: listedHeadersIn(shapes, base),
    comparesSites: shapes.some((shape) => /SameSite>/.test(shape)),
    rules: new Map([
      ...ruleKeys.map((key): [string, Json[]] => [key, []]),
      ...(given(({ rules }) => rules) as [string, Json[]][]),
    ]),
    options: new Map(given(({ options }) => options) as [string, Json[]][]),
    choices: [
      ...[...new Map(read.map((choices) => [choices.join(), choices])).values()].filter(
        ({ length }) => length > 0,
      ),
      ...Object.entries(keysByEnumeration).flatMap(([name, key]) =>
        valuesOf(head.enumerations, name)
          .filter((value) => !valuesOf(base.enumerations, name).includes(value))
          .map((value): Choice[] => [[key, value]]),
      ),
    ],
    words: samples.flatMap(({ words = [] }) => words),
  };
}
