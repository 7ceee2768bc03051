/** Just enough of CSS's syntax to take apart values and conditions that a parser has already delimited. */

const PIECES =
  /\/\*.*?\*\/|url\(\s*(?:\\.|[^"'\\)])*\)|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\\[\da-f]{1,6}\s?|\\.|./gis;

/** Splits at commas, or at white space and after each closing bracket. Comments and empty parts are dropped. */
export function splitOutsideBrackets(text: string, separator: "," | " "): string[] {
  const parts = [""];
  let depth = 0;
  for (const [piece] of text.matchAll(PIECES)) {
    depth += Number(piece === "(") - Number(piece === ")");
    const isSpace = /^(\s|\/\*)/.test(piece);
    if (depth === 0 && (separator === "," ? piece === "," : isSpace)) parts.push("");
    else parts[parts.length - 1] += isSpace ? " " : piece;
    if (depth === 0 && separator === " " && piece.endsWith(")")) parts.push("");
  }
  return parts.map((part) => part.trim()).filter((part) => part !== "");
}

/** A function's name, in lower case, and what is between its brackets. Plain brackets have an empty name. */
export function asFunction(word: string): { name: string; inside: string } | null {
  const [, name, inside = ""] = /^([-\w]*)\((.*)\)$/s.exec(word) ?? [];
  return name === undefined ? null : { name: name.toLowerCase(), inside: inside.trim() };
}

export function isString(word: string): boolean {
  return /^["']/.test(word);
}

/** The value of a string or an identifier. */
export function unquote(word: string): string {
  return (isString(word) ? word.slice(1, -1) : word).replace(
    /\\(?:([\da-f]{1,6})\s?|(.))/gis,
    (_, hex, other) =>
      hex ? String.fromCodePoint(Math.min(Number.parseInt(hex, 16), 0x10ffff)) : other.replace("\n", ""),
  );
}

export function urlIn(word: string): string | null {
  const call = asFunction(word);
  return call?.name === "url" ? unquote(call.inside) : null;
}

/** Works out terms that are joined by `not`, `and` or `or`. A condition that is ill-formed is false. */
export function holds(condition: string, termHolds: (term: string) => boolean): boolean {
  const terms = splitOutsideBrackets(condition, " ");
  if (terms.length === 2 && terms[0]?.toLowerCase() === "not") return !termHolds(terms[1] ?? "");
  const operands = terms.filter((_, index) => index % 2 === 0).map(termHolds);
  const operators = new Set(terms.filter((_, index) => index % 2 === 1).map((term) => term.toLowerCase()));
  if (terms.length % 2 === 0 || operators.size > 1) return false;
  if (operators.has("or")) return operands.includes(true);
  return (operators.size === 0 || operators.has("and")) && !operands.includes(false);
}
