import type { Passage } from "../prose/passages.ts";
import { leadInOf, readSignature, type Signature } from "../prose/signature.ts";
import { allTokens, textOfTokens } from "../prose/tokens.ts";
import { type Mention, mentionsIn } from "./mentions.ts";

/** A passage, with what the rules need to know of it. */
export interface Algorithm {
  readonly passage: Passage;
  readonly signature: Signature;
  readonly mentions: readonly Mention[];
  /** Variables that it may take from the prose around it. */
  readonly given: ReadonlySet<string>;
  /** Whether it is all here. Steps that are to be put into another spec's algorithm share variables that we cannot see. */
  readonly isWhole: boolean;
}

const patching =
  /\b(modif(y|ied|ications?)|amend(ed)?|(monkey-?)?patch(ed)?|updated? .*(steps?|algorithm)|(replace|insert|add|append|prepend|change|extend|remove)\w* .*\b(sub)?steps?\b(?!\W*$)|(after|before) (the )?step|step \d)/i;

function isWhole(passage: Passage, { title, parameters }: Signature): boolean {
  if (passage.steps.length === 0) return false;
  const lead = leadInOf(passage);
  const text = textOfTokens(lead.filter(({ kind }) => kind === "word"));
  if (text.startsWith("To ") && title) return true;
  return !patching.test(text) && (title !== undefined || parameters.length > 0 || /\bsteps are\b/.test(text));
}

export function algorithmsOf(passages: readonly Passage[]): Algorithm[] {
  const headings = new Map(
    passages.filter(({ key, section }) => key === section).map((one) => [one.key, one]),
  );
  return passages.map((passage) => {
    const signature = readSignature(passage);
    const heading = headings.get(passage.section);
    const around =
      heading && heading !== passage && !(signature.title && signature.parameters.length > 0)
        ? heading.body.tokens
        : [];
    const mentions = mentionsIn(passage.body);
    const unmarked = signature.parameters
      .map(({ name }) => name)
      .filter(
        (name) => !mentions.some(({ role, variable }) => role === "parameter" && variable.name === name),
      );
    const outer = allTokens(around).flatMap((token) => (token.kind === "variable" ? [token.name] : []));
    return {
      passage,
      signature,
      mentions,
      given: new Set([...unmarked, ...outer]),
      isWhole: isWhole(passage, signature),
    };
  });
}
