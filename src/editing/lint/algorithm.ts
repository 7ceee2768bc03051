import { getOrCreate } from "../../infra/lists.ts";
import type { Passage } from "../prose/passages.ts";
import { leadInOf, readSignature, type Signature } from "../prose/signature.ts";
import { allTokens, textOfTokens } from "../prose/tokens.ts";
import { type Mention, mentionsIn } from "./mentions.ts";
import { type Spelling, spellingsIn } from "./spellings.ts";
import { isWhole, openingOf } from "./wholeness.ts";
import { isWord, runsOfStep, shapeOf } from "./words.ts";

/** A passage, with what the rules need to know of it. */
export interface Algorithm {
  readonly passage: Passage;
  readonly signature: Signature;
  readonly mentions: readonly Mention[];
  readonly spellings: readonly Spelling[];
  /** Variables that it has from the prose around it, or that it defines without marking them. Nothing is said of these. */
  readonly given: ReadonlySet<string>;
  /** The parameters that its opening sentence, or its list of inputs, surely declares. */
  readonly declared: ReadonlySet<string>;
  /** Whether it is one algorithm, with all of its variables in sight. */
  readonly isWhole: boolean;
}

/** Some specs mark these as variables, for the italics. */
const constants = ["this", "true", "false", "null", "undefined"];

/** Names that are defined in plain words or as code: in "method(a, b)", in a list of inputs, or after "Let". */
function unmarkedNames(passage: Passage, { parameters }: Signature, mentions: readonly Mention[]): string[] {
  const marked = new Set(
    mentions.flatMap(({ role, variable }) => (role === "parameter" ? variable.name : [])),
  );
  const lead = leadInOf(passage).flatMap((token) => (token.kind === "link" ? [token] : allTokens([token])));
  const inLead = lead.flatMap((token, at) => {
    if (token.kind === "literal") return token.type === "code" ? token.value.split(/\W+/) : [];
    // As in "given request:".
    const isLast = /^(given|with|\[\S*\]) \S+ [:,]$/.test(shapeOf(lead.slice(Math.max(0, at - 1), at + 2)));
    return token.kind === "word" && (isLast || /[a-z][A-Z]/.test(token.text)) ? token.text : [];
  });
  const afterLet = passage.steps.flatMap(runsOfStep).flatMap((run) =>
    run.flatMap((token, at) => {
      const end = isWord(token, "let") ? run.slice(at, at + 6).findIndex((one) => isWord(one, "be")) : -1;
      const name = run
        .slice(at + 1, at + end)
        .filter((one) => one.kind !== "variable" && !isWord(one, "*", "_"));
      return end < 0 ? [] : textOfTokens(name);
    }),
  );
  return [...constants, ...parameters.map(({ name }) => name), ...inLead, ...afterLet].filter(
    (name) => !marked.has(name),
  );
}

function declaredBy(passage: Passage, signature: Signature): Set<string> {
  const opening = openingOf(passage, signature) ?? [];
  const names = allTokens(opening).flatMap((token) => (token.kind === "variable" ? token.name : []));
  const isListed = opening.some((token) => token.kind === "pairs" && /^input/i.test(textOfTokens([token])));
  return new Set(
    signature.parameters.map(({ name }) => name).filter((name) => isListed || names.includes(name)),
  );
}

const namesOf = (mentions: readonly Mention[]): string[] => mentions.map(({ variable }) => variable.name);

export function algorithmsOf(source: string, passages: readonly Passage[]): Algorithm[] {
  const lines = source.split("\n");
  const read = passages.map((passage) => ({ passage, mentions: mentionsIn(passage.body) }));
  // One paragraph of a section may say what the steps take, and another lead up to them.
  const prose = new Map<string, typeof read>();
  for (const one of read) {
    const { steps, key, section } = one.passage;
    if (one.mentions.length > 0 && (steps.length === 0 || key === section))
      getOrCreate(prose, section, () => []).push(one);
  }
  return read.map(({ passage, mentions }, at) => {
    const signature = readSignature(passage);
    const standsAlone = passage.key !== passage.section && signature.title && signature.parameters.length > 0;
    const others = standsAlone || mentions.length === 0 ? [] : (prose.get(passage.section) ?? []);
    const own = new Set(namesOf(mentions.filter(({ role }) => role === "let" || role === "parameter")));
    const around = others.flatMap((one) => (one.passage === passage ? [] : namesOf(one.mentions)));
    const given = new Set([
      ...unmarkedNames(passage, signature, mentions),
      ...around.filter((name) => !own.has(name)),
    ]);
    // The prose of a section goes on between the definitions in it.
    const next =
      passage.key === passage.section
        ? passages.find((one, index) => index > at && one.section !== passage.section)
        : passages[at + 1];
    const spellings =
      passage.steps.length > 0
        ? spellingsIn(passage, lines.slice(passage.line - 1, next && next.line - 1).join("\n"))
        : [];
    return {
      passage,
      signature,
      mentions,
      spellings,
      given,
      declared: declaredBy(passage, signature),
      isWhole: isWhole(passage, signature),
    };
  });
}
