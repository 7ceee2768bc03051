import type { Passage } from "../prose/passages.ts";
import type { Definition } from "../prose/terms.ts";
import { type Token, textOfTokens } from "../prose/tokens.ts";
import type { World } from "./context.ts";
import { describedType, statedValue, upTo, wordOf, wordsAround } from "./definitions.ts";
import type { Template } from "./model-index.ts";
import { fieldName } from "./names.ts";
import { widened } from "./site.ts";
import { booleanType, spell, type Type, union, without } from "./types.ts";
import { at, Level } from "./values.ts";
import { memberTemplate, nameOfDefinition } from "./vocabulary.ts";

/** Records that never change, and so are shared between those that the prose takes to have one each. */
const sharedRecords = /^(Url|Origin|PolicyContainer|MimeType|Header|string|number)$/;

const defaultLead =
  /\b(initially( it is| set to)?|(stated|specified|noted)( otherwise)?,? it is|defaults?( to| is)?)$/i;

/** Where the words that lead up to a default value end. */
function defaultStart(tokens: readonly Token[]): number {
  return tokens.findLastIndex((_, end) => defaultLead.test(textOfTokens(tokens.slice(0, end))));
}

/** The record of ours that a definition is a field of. */
export function ownerOf({ vocabulary }: World, passage: Passage, definition: Definition): string | undefined {
  const [owner, ...others] = vocabulary
    .scopesOf(definition, passage)
    .flatMap((scope) => vocabulary.typeNamed(scope) ?? []);
  return others.length === 0 && passage.kind === "definition" ? owner : undefined;
}

/** Binds a new field, and gives its declaration. It is optional, since the model makes records without it. */
export function addField(
  world: World,
  passage: Passage,
  definition: Definition,
  owner: string,
): string | undefined {
  const { types, vocabulary } = world;
  const [text = ""] = definition.texts;
  const { after } = wordsAround(passage, definition);
  const start = defaultStart(after);
  const stated = upTo(after.slice(start), /^[.)]$/);
  const initial = start < 0 ? undefined : statedValue(world, passage, stated);
  const words = upTo(after, /^\.$/).filter((token) => !stated.includes(token) || start < 0);
  const described = text.endsWith(" flag") ? booleanType : describedType(world, words);
  if (sharedRecords.test(owner) || described === undefined || (start >= 0 && initial === undefined))
    return undefined;
  const own = without(initial?.type ?? [], "Array<never>");
  const type: Type = union(described, described.length === 0 ? widened(own) : own);
  const isFunctionOrPredicate = /^(is|if|when)$/.test(wordOf(after[0]));
  if (without(type, "null").length === 0 || isFunctionOrPredicate) return undefined;
  let name = fieldName(text);
  while (types.member(owner, name)) name += "2";
  types.addMember(owner, name, { type: spell(union(type, ["undefined"])), isReadonly: false });
  const plain = memberTemplate(owner, name, spell(type));
  let read: Template = { ...plain, parts: ["present(", ...plain.parts, ")"] };
  if (initial?.code === "[]") read = { ...plain, parts: ["(", ...plain.parts, " ??= [])"] };
  else if (initial && type.includes("null") && initial.code !== "null")
    read = {
      ...plain,
      parts: [...plain.parts, ` === undefined ? ${initial.code} : `, ...plain.parts],
      level: Level.loose,
    };
  else if (initial)
    read = { ...plain, parts: [...plain.parts, ` ?? ${at(Level.equality, initial)}`], level: Level.fallback };
  const write: Template = {
    parameters: [...plain.parameters, { name: "value", type: spell(type), isOptional: false }],
    returns: "void",
    parts: [...plain.parts, " = ", { name: "value", isOperand: false }],
    level: Level.loose,
  };
  vocabulary.add(nameOfDefinition(definition), () => [read]);
  vocabulary.add(`${nameOfDefinition(definition)} =`, () => [write]);
  return `${name}?: ${spell(type)};`;
}

/** Lets an old field take the words that its definition has gained. It says whether nothing else there has changed. */
export function widenField(
  world: World,
  passage: Passage,
  old: Passage,
  definition: Definition,
  owner: string,
): boolean {
  const [now, then] = [passage, old].map((one) => wordsAround(one, definition).after) as [Token[], Token[]];
  const wordsOf = (tokens: readonly Token[]) =>
    tokens.flatMap((token) => (token.kind === "literal" ? JSON.stringify(token.value) : []));
  const added = without(wordsOf(now), ...wordsOf(then));
  const name = fieldName(definition.texts[0] ?? "");
  const member = world.types.member(owner, name);
  if (member === undefined || added.length === 0) return false;
  world.types.addMember(owner, name, { ...member, type: [member.type, ...added].join(" | ") });
  const rest = (tokens: readonly Token[]) =>
    textOfTokens(
      tokens.filter((token) => !/^(,|or)$/.test(wordOf(token)) && !added.includes(wordsOf([token])[0] ?? "")),
    );
  return rest(now) === rest(then);
}
