import type { Step } from "../prose/steps.ts";
import type { Terms } from "../prose/terms.ts";
import { type TermName, type Token, textOfTokens } from "../prose/tokens.ts";
import { align } from "./alignment.ts";

/** The definitions of the two revisions that are compared. */
export interface TermsOfBoth {
  readonly old: Terms;
  readonly now: Terms;
}

/** A link whose words stay, and which leads somewhere else. Its targets are written `scope/text`. */
export interface Retargeting {
  readonly text: string;
  readonly from: string;
  readonly to: string;
}

/** A sentence, or an item of a list. */
export type Piece = readonly Token[];

export interface Rewording {
  readonly went: readonly Piece[];
  readonly came: readonly Piece[];
  readonly links: readonly Retargeting[];
}

/** IDL has no full stops. A run with more tokens than this is cut at its semicolons. */
const LONGEST_SENTENCE = 100;

function cutAfter(tokens: Piece, mark: string): Piece[] {
  const pieces: Token[][] = [[]];
  for (const token of tokens) {
    pieces.at(-1)?.push(token);
    if (token.kind === "word" && token.text === mark) pieces.push([]);
  }
  return pieces.filter((piece) => piece.length > 0);
}

function cut(tokens: Piece): Piece[] {
  const at = tokens.findIndex(({ kind }) => kind === "list" || kind === "pairs" || kind === "steps");
  const list = tokens[at];
  if (list === undefined)
    return cutAfter(tokens, ".").flatMap((one) =>
      one.length > LONGEST_SENTENCE ? cutAfter(one, ";") : [one],
    );
  const colon: Token = { kind: "word", text: ":", line: list.line };
  const pairs = list.kind === "pairs" ? list.pairs : [];
  const items =
    list.kind === "list"
      ? list.items
      : pairs.map(({ names, value }) => [...names.flatMap((name) => [...name, colon]), ...value]);
  return [tokens.slice(0, at), ...items, tokens.slice(at + 1)].flatMap(cut);
}

/** A step's own words, without its substeps. */
export function piecesOf({ conditions, tokens }: Step): Piece[] {
  return [...conditions, tokens].flatMap(cut);
}

/** What a reader sees, however it is spaced. */
const lettersOf = (piece: Piece): string => textOfTokens(piece).replace(/\s/g, "");

/** Pairs the tokens that begin at the same letter of two runs that read the same. */
function tokensInStep(old: Piece, now: Piece): [Token, Token][] {
  function byOffset(tokens: Piece): Map<number, Token> {
    let end = 0;
    return new Map(
      tokens.map((token) => {
        const start = end;
        end += lettersOf([token]).length;
        return [start, token];
      }),
    );
  }
  const later = byOffset(now);
  return [...byOffset(old)].flatMap(([at, token]) =>
    later.has(at) ? [[token, later.get(at) as Token]] : [],
  );
}

/** A link into another spec that gains or loses its `for` is taken to mean what it did. */
function leadsToSame(a: TermName, b: TermName, { old, now }: TermsOfBoth): boolean {
  const [before, after] = [old.find(a), now.find(b)];
  if (before && after && before.definition.id === after.definition.id) return true;
  const isVague = !before && !after && (a.scope === undefined || b.scope === undefined);
  const [first, second] = isVague
    ? [
        { ...a, scope: "" },
        { ...b, scope: "" },
      ]
    : [a, b];
  const names = now.namesOf(second);
  if (old.namesOf(first).some((name) => names.includes(name))) return true;
  return a.scope === b.scope && a.text === b.text && !(before && after);
}

function targetOf(term: TermName, terms: Terms): string {
  const scope = term.scope ?? terms.find(term)?.definition.scopes[0];
  return scope ? `${scope}/${term.text}` : term.text;
}

function retargetings(old: Piece, now: Piece, terms: TermsOfBoth): Retargeting[] {
  return tokensInStep(old, now).flatMap(([a, b]) => {
    if (b.kind !== "link") return [];
    const isNewTerm = a.kind === "word" && terms.now.find(b.term) && !terms.old.find(b.term);
    const from =
      a.kind === "link" && !leadsToSame(a.term, b.term, terms)
        ? targetOf(a.term, terms.old)
        : isNewTerm && "nothing";
    return from ? { text: textOfTokens([b]), from, to: targetOf(b.term, terms.now) } : [];
  });
}

/** Inside a literal, white space counts. */
function readsTheSame(old: Piece, now: Piece): boolean {
  const differ = ([a, b]: [Token, Token]) =>
    a.kind === "literal" && b.kind === "literal" && a.value !== b.value && lettersOf([a]) === lettersOf([b]);
  return lettersOf(old) === lettersOf(now) && !tokensInStep(old, now).some(differ);
}

/** How a step's own words differ, or null if only their markup does. To make a link of a word is markup, unless its term is new. */
export function rewordingOf(before: Step, after: Step, terms: TermsOfBoth): Rewording | null {
  const [old, now] = [piecesOf(before), piecesOf(after)];
  if (readsTheSame(old.flat(), now.flat())) {
    const links = retargetings(old.flat(), now.flat(), terms);
    return links.length > 0 ? { went: [], came: [], links } : null;
  }
  const [went, came, links]: [Piece[], Piece[], Retargeting[]] = [[], [], []];
  for (const [i, j] of align(old.map(lettersOf), now.map(lettersOf))) {
    const [a, b] = [old[i ?? -1], now[j ?? -1]];
    if (a && b && readsTheSame(a, b)) links.push(...retargetings(a, b, terms));
    else {
      if (a) went.push(a);
      if (b) came.push(b);
    }
  }
  return { went, came, links };
}
