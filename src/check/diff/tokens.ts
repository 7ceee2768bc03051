import { parse } from "@babel/parser";

/** A piece of code's text. A literal has its value too, and a template or a regular expression its `phrase`. */
export interface Token {
  readonly text: string;
  readonly value?: string | number;
  readonly phrase?: string;
}

interface ParsedToken {
  /** A comment's is a string. */
  readonly type: string | { readonly label: string };
  readonly value: unknown;
  readonly start: number;
  readonly end: number;
}

/** The keys of a patch that tell nothing of what it does. */
const labels = new Set(["id", "summary", "ejectedFrom"]);

function tokenOf({ type, value, start, end }: ParsedToken, code: string): Token {
  const text = code.slice(start, end);
  const kind = typeof type === "string" ? type : type.label;
  if (kind === "string") return { text, value: value as string, phrase: value as string };
  if (kind === "num") return { text, value: value as number };
  if (kind === "template") return { text, phrase: text };
  return kind === "regexp" ? { text, phrase: (value as { pattern: string }).pattern } : { text };
}

/** Leaves out each label whose value is a string or an object. */
function withoutLabels(tokens: readonly Token[]): Token[] {
  let skipTo = -1;
  return tokens.filter(({ text }, at) => {
    const value = labels.has(text) && tokens[at + 1]?.text === ":" ? tokens[at + 2] : undefined;
    if (value?.text === "{") skipTo = tokens.findIndex((token, index) => index > at && token.text === "}");
    else if (typeof value?.value === "string") skipTo = at + 2;
    return at > skipTo;
  });
}

/** Some TypeScript, without its imports, its comments, a patch's labels, or the commas that a formatter adds. */
export function tokensOf(code: string): Token[] {
  const { program, tokens } = parse(code, {
    sourceType: "module",
    plugins: ["typescript"],
    tokens: true,
    errorRecovery: true,
  });
  const imports = program.body.filter(({ type }) => type === "ImportDeclaration");
  const isKept = ({ type, start }: ParsedToken) =>
    typeof type !== "string" &&
    !imports.some((node) => (node.start ?? 0) <= start && start < (node.end ?? 0));
  const kept = (tokens as ParsedToken[]).filter(isKept).map((token) => tokenOf(token, code));
  return withoutLabels(kept).filter(
    ({ text }, at, all) => text !== "" && !(text === "," && ")]}".includes(all[at + 1]?.text ?? "")),
  );
}

/** A method's text is no expression until it stands in an object. */
export function tokensOfFunction(run: object): Token[] {
  const code = Function.prototype.toString.call(run);
  return tokensOf(/^(function\b|\(|\w+ ?=>)/.test(code) ? `(${code})` : `({ ${code} })`);
}
