import type { Passage } from "../prose/passages.ts";
import { readSignature } from "../prose/signature.ts";
import { allTokens, textOfTokens } from "../prose/tokens.ts";
import { stepsOf } from "../specs/changes.ts";

/** A passage's words and links, with each variable known only by the order in which it first appears. */
function shapeOf(passage: Passage): string {
  const names: string[] = [];
  const words = stepsOf(passage).flatMap(({ number, conditions, tokens }) => [
    number,
    ...allTokens([...conditions.flat(), ...tokens]).map((token) => {
      if (token.kind === "variable")
        return `$${names.includes(token.name) ? names.indexOf(token.name) : names.push(token.name) - 1}`;
      if (token.kind === "link")
        return `${token.term.scope}/${token.shown.some(({ kind }) => kind === "variable") ? "" : token.term.text}`;
      return token.kind === "word" || token.kind === "literal" ? textOfTokens([token]) : token.kind;
    }),
  ]);
  return words.join(" ");
}

/** Whether two revisions of an algorithm differ in the names of its variables, and in nothing else. */
export function onlyRenames(before: Passage, after: Passage): boolean {
  const text = (passage: Passage) =>
    stepsOf(passage)
      .map((step) => step.text)
      .join();
  return text(before) !== text(after) && shapeOf(before) === shapeOf(after);
}

/** Whether an algorithm's own words only introduce its steps, in both revisions, and give it the same parameters. */
export function keepsSignature(before: Passage, after: Passage): boolean {
  const onlyIntroduces = ({ body }: Passage) =>
    body.tokens.at(-1)?.kind === "steps" &&
    !/\. \p{Lu}|\b(if|unless|must|may|should|parallel)\b/iu.test(body.text);
  const parametersOf = (passage: Passage) =>
    readSignature(passage).parameters.map(({ name, isOptional, fallback }) =>
      [name, isOptional, fallback && textOfTokens(fallback)].join(),
    );
  return (
    [before, after].every(onlyIntroduces) && parametersOf(before).join(";") === parametersOf(after).join(";")
  );
}
