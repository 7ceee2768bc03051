import { livingConstants } from "../../agent/constants.ts";
import type { Passage } from "../prose/passages.ts";
import type { Definition } from "../prose/terms.ts";
import { textOfTokens } from "../prose/tokens.ts";
import type { World } from "./context.ts";
import { statedValue, upTo, wordsAround } from "./definitions.ts";
import { camelCase, importsOf, isReservedWord } from "./names.ts";
import { predicateOf, type Written, writeAlgorithm, writePredicate } from "./new-algorithms.ts";
import { addField, ownerOf, widenField } from "./new-fields.ts";
import { addIdl, textOf } from "./new-idl.ts";
import type { Additions } from "./results.ts";
import { widened } from "./site.ts";
import { spell } from "./types.ts";
import { fail, Level, Rank, type Value } from "./values.ts";
import { callTemplate, nameOfDefinition } from "./vocabulary.ts";

/** The value in "The limit is 64 kibibytes.", where that is all that is said of it. */
function constantOf(world: World, passage: Passage, definition: Definition): Value | undefined {
  const { after } = wordsAround(passage, definition);
  const lead = /^(is|, which is) /.exec(textOfTokens(after))?.[1];
  const stated = upTo(after.slice(lead?.split(" ").length), lead === "is" ? /^\.$/ : /^[.,]$/);
  const value = lead ? statedValue(world, passage, stated) : undefined;
  return value && /^[\d"[]/.test(value.code) && !value.type.includes("Tuple") ? value : undefined;
}

/** Binds all that a revision defines and the model lacks. Algorithms are written when they are first needed. */
class Binder {
  readonly declarations: [name: string, member: string][] = [];
  readonly constants: Record<string, string> = {};
  readonly changedConstants: Record<string, string> = {};
  readonly algorithms: (() => Written)[] = [];
  readonly #world: World;
  readonly #names = new Set<string>();

  constructor(world: World) {
    this.#world = world;
  }

  /** How many things it has for the patch. */
  get count(): number {
    return this.declarations.length + this.algorithms.length + Object.keys(this.changedConstants).length;
  }

  /** It says whether the definition is now bound. */
  addNew(passage: Passage, definition: Definition): boolean {
    const world = this.#world;
    if (definition.type !== "dfn") return false;
    if (passage.kind === "algorithm") {
      // Its other definitions are its named parameters.
      if (definition === passage.definitions[0])
        this.#addAlgorithm(definition, "", (name) => writeAlgorithm(world, passage, name));
      return true;
    }
    const value = constantOf(world, passage, definition);
    const predicate = predicateOf(world, passage, definition);
    const owner = ownerOf(world, passage, definition);
    if (value) this.#addConstant(definition, value);
    else if (predicate)
      this.#addAlgorithm(definition, "is ", (name) => writePredicate(world, passage, name, predicate));
    else {
      const member = owner && addField(world, passage, definition, owner);
      if (!owner || !member) return false;
      this.declarations.push([owner, member]);
    }
    return true;
  }

  /** It says whether the model will now follow the definition. */
  addChanged(passage: Passage, old: Passage, definition: Definition): boolean {
    const world = this.#world;
    const [now, then] = [passage, old].map((one) => textOfTokens(wordsAround(one, definition).after));
    if (now === then) return true;
    const [template] = world.vocabulary.named(nameOfDefinition(definition));
    const [, constant] =
      /^ua\.constants\.(\w+)$/.exec(
        template?.parts.filter((part) => typeof part === "string").join("") ?? "",
      ) ?? [];
    const value = constantOf(world, passage, definition);
    if (constant && value) this.changedConstants[constant] = value.code;
    const owner = ownerOf(world, passage, definition);
    return (
      Boolean(constant && value) ||
      (owner !== undefined && widenField(world, passage, old, definition, owner))
    );
  }

  #freeName(words: string, isTaken: (name: string) => boolean): string {
    let name = camelCase(words.replace(/\b(an?|the) /gi, "").replace(/^is is /, "is "));
    while (isTaken(name) || isReservedWord(name) || this.#names.has(name)) name += "2";
    this.#names.add(name);
    return name;
  }

  #addConstant(definition: Definition, value: Value): void {
    const name = this.#freeName(definition.texts[0] ?? "", (one) => one in livingConstants);
    const item = this.#world.types.itemOf(value.type);
    const returns = item
      ? `readonly (${spell(widened(item))})[]`.replace(/\((\w+)\)/, "$1")
      : spell(widened(value.type));
    this.constants[name] = value.code;
    this.declarations.push(["Constants", `${name}: ${returns};`]);
    const template = { parameters: [], returns, parts: [`ua.constants.${name}`], level: Level.tight };
    this.#world.vocabulary.add(nameOfDefinition(definition), () => [template]);
  }

  #addAlgorithm(definition: Definition, prefix: string, write: (name: string) => Written): void {
    const { index, vocabulary, types } = this.#world;
    const isTaken = (one: string) =>
      Object.hasOwn(index.functions, one) ||
      Object.hasOwn(index.exports, one) ||
      types.member("Agent", one) !== undefined;
    const name = this.#freeName(prefix + definition.texts[0], isTaken);
    let written: Written | "writing" | undefined;
    const get = (): Written => {
      if (written === "writing")
        return fail(
          "it calls the new algorithm that it is part of, whose result is not known yet",
          Rank.model,
        );
      if (written) return written;
      written = "writing";
      return (written = write(name));
    };
    this.algorithms.push(get);
    vocabulary.add(nameOfDefinition(definition), () => [callTemplate(name, get().signature)]);
  }
}

/** The words of a passage that belong to none of its definitions. */
function leadOf(passage: Passage): string {
  const [first] = passage.definitions;
  return first ? textOfTokens(wordsAround(passage, first).before) : "";
}

export function findAdditions(
  world: World,
  passages: readonly Passage[],
  before: readonly Passage[],
): () => Additions {
  const idl = addIdl(world, passages, before);
  const binder = new Binder(world);
  const oldPassages = new Map(before.map((passage) => [passage.key, passage]));
  const homes = new Map(
    before.flatMap((passage) => passage.definitions.map((one) => [nameOfDefinition(one), passage])),
  );
  const changed = passages.filter(({ key, source }) => oldPassages.get(key)?.source !== source);
  const codeless: string[] = [];
  const accounted = changed.filter((passage) => {
    const count = binder.count;
    const isBound = bind(passage);
    if (binder.count === count && !idl.addsTo(passage)) codeless.push(passage.key);
    return isBound;
  });
  function bind(passage: Passage): boolean {
    const old = oldPassages.get(passage.key);
    if (old && idl.rest(old) === idl.rest(passage)) return textOf(old) !== textOf(passage);
    if (passage.kind === "section" || (old && passage.kind === "algorithm")) return false;
    const bound = passage.definitions.map((definition) => {
      const home = homes.get(nameOfDefinition(definition));
      return home
        ? passage.kind !== "algorithm" && binder.addChanged(passage, home, definition)
        : binder.addNew(passage, definition);
    });
    const keepsAll = !old || (leadOf(old) === leadOf(passage) && old.definitions.length <= bound.length);
    return bound.length > 0 && bound.every(Boolean) && keepsAll;
  }
  return () => {
    const algorithms = binder.algorithms.map((get) => get());
    const signatures = algorithms.map(({ name, signature: { parameters, returns } }): [string, string] => {
      const declared = parameters.map((one) => `${one.name}${one.isOptional ? "?" : ""}: ${one.type}`);
      return ["Algorithms", `${name}(${["ua: Agent", ...declared].join(", ")}): ${returns};`];
    });
    const declarations: Record<string, string[]> = {};
    for (const [name, member] of [...idl.declarations, ...binder.declarations, ...signatures])
      (declarations[name] ??= []).push(member);
    const imports = importsOf(world.index, Object.values(declarations).join("\n")).filter((name) =>
      /^(type )?[A-Z]/.test(name),
    );
    const { constants, changedConstants } = binder;
    const { enumerations, requestOptions } = idl;
    return {
      declarations,
      algorithms,
      constants,
      changedConstants,
      enumerations,
      requestOptions,
      imports,
      passages: accounted.map(({ key }) => key),
      codeless,
    };
  };
}
