import { livingEnumerations } from "../../fetch/enumerations.ts";
import { getOrCreate } from "../../infra/lists.ts";
import type { Passage } from "../prose/passages.ts";
import type { World } from "./context.ts";
import { without } from "./types.ts";
import { Level } from "./values.ts";

const enumPattern = /\benum\s+(\w+)\s*\{([^}]*)\}\s*;/g;
const dictionaryPattern = /\bdictionary\s+((?:Deferred)?RequestInit)\b[^{]*\{([^}]*)\}\s*;/g;

const knownTexts = new WeakMap<Passage, string>();

export const textOf = (passage: Passage): string =>
  getOrCreate(knownTexts, passage, () =>
    [passage.body, ...passage.body.descendants].map(({ text }) => text).join("\n"),
  );

function enumsOf(passages: readonly Passage[]): Map<string, string[]> {
  const found = passages.flatMap((passage) => [...textOf(passage).matchAll(enumPattern)]);
  return new Map(found.map(([, name = "", values = ""]) => [name, values.match(/"[^"]*"/g) ?? []]));
}

/** The members of the dictionaries that a request is made from, each as its declaration. */
function membersOf(passages: readonly Passage[]): [dictionary: string, declaration: string][] {
  const found = passages.flatMap((passage) => [...textOf(passage).matchAll(dictionaryPattern)]);
  return found.flatMap(([, name = "", members = ""]) =>
    members.split(";").map((member): [string, string] => [name, member.replace(/\s+/g, " ").trim()]),
  );
}

const idlBlock =
  /\b(?:dictionary|interface(?: mixin)?|enum) (\w+)[^{};]*\{.*?\} ?;(?= *(?:$|\[|dictionary|interface|enum|typedef|partial|callback|\w+ includes))/gm;

/** Why a change to a passage's Web IDL cannot be translated, if it has such a change. */
export function idlChangeOf(before: Passage, after: Passage): string | undefined {
  const [old, now] = [before, after].map(
    (passage) => new Map([...textOf(passage).matchAll(idlBlock)].map(([block, name = ""]) => [name, block])),
  ) as [Map<string, string>, Map<string, string>];
  const names = [...new Set([...old.keys(), ...now.keys()])].filter(
    (name) => old.get(name) !== now.get(name),
  );
  const bare = (block = "") => block.replace(/ ?= ?("[^"]*"|\{ ?\}|\[ ?\]|[^,;)]+)/g, "").replace(/\s/g, "");
  if (names.length === 0) return undefined;
  return names.every((name) => bare(old.get(name)) === bare(now.get(name)))
    ? `a default in the Web IDL of ${names.join(" and ")} has changed, and defaults are not translated`
    : `the Web IDL of ${names.join(" and ")} has changed, of which only new values and request options are translated`;
}

const optionTypes: readonly [idl: RegExp, option: string, type: string][] = [
  [/^boolean$/, "boolean", "boolean"],
  [/^(DOM|USV|Byte)String$/, "string", "string"],
  [/^DOMHighResTimeStamp$/, "duration", "number"],
  [/^(unsigned )?(short|long|long long)$|^(double|float|octet)$/, "number", "number"],
];

export interface IdlAdditions {
  readonly declarations: [name: string, member: string][];
  readonly enumerations: Record<string, string>;
  readonly requestOptions: Record<string, string>;
  /** A passage's text without the declarations that these account for. */
  rest(passage: Passage): string;
  /** Whether any of these is declared in a passage. */
  addsTo(passage: Passage): boolean;
}

/** Binds the values and the members that a revision's Web IDL has gained. */
export function addIdl(
  { types, vocabulary }: World,
  passages: readonly Passage[],
  before: readonly Passage[],
): IdlAdditions {
  const [enums, oldEnums] = [enumsOf(passages), enumsOf(before)];
  const declarations: IdlAdditions["declarations"] = [];
  const [enumerations, requestOptions]: [Record<string, string>, Record<string, string>] = [{}, {}];
  const bound = new Set<string>();
  for (const [name, values] of enums) {
    const added = without(values, ...(oldEnums.get(name) ?? []));
    if (!oldEnums.has(name)) vocabulary.addType(name, values);
    if (added.length === 0 || !Object.hasOwn(livingEnumerations, name)) continue;
    enumerations[name] = `[${added.join(", ")}]`;
    types.addValues(`${name}Values`, added);
    declarations.push(...added.map((value): [string, string] => [`${name}Values`, `${value}: true;`]));
    for (const value of added) bound.add(`${name} ${value}`);
  }
  const old = new Set(membersOf(before).map(String));
  for (const [dictionary, member] of membersOf(passages).filter((one) => !old.has(String(one)))) {
    const [, idl = "", name = "", initial] = /^([\w ]+) (\w+)(?: = (.+))?$/.exec(member) ?? [];
    const words = enums.get(idl);
    const [, option, type = words?.join(" | ")] = optionTypes.find(([pattern]) => pattern.test(idl)) ?? [];
    if (type === undefined || types.member(dictionary, name)) continue;
    requestOptions[name] = option ? `"${option}"` : `[${words?.join(", ")}]`;
    declarations.push([dictionary, `${name}?: ${type};`]);
    types.addMember(dictionary, name, { type: `${type} | undefined`, isReadonly: true });
    bound.add(`${dictionary} ${member}`);
    if (initial === undefined) continue;
    const parameters = [{ name: "init", type: dictionary, isOptional: false }];
    const parts = [{ name: "init", isOperand: true }, `.${name} ?? ${initial}`];
    vocabulary.add(`["${name}"]`, () => [{ parameters, returns: type, parts, level: Level.fallback }]);
  }
  const unbound = (name: string, items: readonly string[]) =>
    items.filter((item) => !bound.has(`${name} ${item}`)).join();
  const rest = (passage: Passage) =>
    textOf(passage)
      .replace(enumPattern, (_, name: string, values: string) =>
        oldEnums.has(name) ? unbound(name, values.match(/"[^"]*"/g) ?? []) : "",
      )
      .replace(dictionaryPattern, (_, name: string, members: string) =>
        unbound(
          name,
          members.split(";").map((one) => one.replace(/\s+/g, " ").trim()),
        ),
      )
      .replace(/\s+/g, "");
  const addsTo = (passage: Passage) =>
    [...enumsOf([passage])].some(([name]) => name in enumerations) ||
    membersOf([passage]).some((member) => bound.has(member.join(" ")));
  return { declarations, enumerations, requestOptions, rest, addsTo };
}
