import type { Step } from "../prose/steps.ts";
import { allTokens, type Token } from "../prose/tokens.ts";
import type { ChangeAccount } from "../specs/account.ts";
import { isInModel } from "../specs/standings.ts";

const isHeaderName = (text: string): boolean =>
  /^[A-Z][A-Za-z\d]*(-[A-Za-z\d]+)+$/.test(text) && text !== text.toUpperCase();

const tokensOf = ({ conditions, tokens }: Step): Token[] => allTokens([...conditions.flat(), ...tokens]);

const literalsIn = (tokens: readonly Token[]): string[] =>
  tokens.flatMap((token) => (token.kind === "literal" ? token.value : []));

/** The patch's `samples`, as code: what the new text names, holes included, so that `diff` can try it. */
export function samplesOf(changes: readonly ChangeAccount[]): Record<string, string> {
  const headers: Record<string, { type?: string; members?: string[] }> = {};
  const rules: Record<string, []> = {};
  const words = new Set<string>();
  for (const { passage, steps } of changes) {
    const wanted = steps.filter(
      (step) => step.standing !== "left out" && (isInModel(step) || passage.kind === "algorithm"),
    );
    const came = wanted.flatMap((step) => allTokens(step.came.flat()));
    const strings = literalsIn(came).filter(
      (text) => /^[\w.*/+-]+$/.test(text) && !isHeaderName(text) && !/^(dictionary|list|item)$/.test(text),
    );
    for (const text of strings) words.add(text);
    for (const tokens of wanted.flatMap(({ after }) => (after ? [tokensOf(after)] : []))) {
      const isStructured = tokens.some(
        (token) => token.kind === "link" && /structured field/.test(token.term.text),
      );
      const type = isStructured && literalsIn(tokens).find((text) => /^(dictionary|list|item)$/.test(text));
      for (const [at, token] of tokens.entries()) {
        if (token.kind !== "literal" || !literalsIn(came).includes(token.value)) continue;
        const previous = tokens[at - 1];
        if (isHeaderName(token.value))
          headers[token.value] = type
            ? { type, members: [...new Set(strings)] }
            : (headers[token.value] ?? {});
        else if (/speculation rule/.test(passage.name) && previous?.kind === "word" && previous.text === "[")
          rules[token.value] = [];
      }
    }
  }
  const spelt = (value: object) =>
    JSON.stringify(value, null, 1)
      .replace(/\s+/g, " ")
      .replace(/\[ | \]/g, (bracket) => bracket.trim())
      .replace(/"(\w+)":/g, "$1:");
  const parts = Object.entries({ headers, rules, words: [...words] });
  return Object.fromEntries(
    parts.flatMap(([name, value]) => (Object.keys(value).length > 0 ? [[name, spelt(value)]] : [])),
  );
}
