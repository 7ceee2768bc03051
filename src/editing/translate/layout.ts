import type { Value } from "./values.ts";

const WIDTH = 100;

export const indent = (code: string): string => code.replace(/^(?=.)/gm, "  ");

export const braced = (code: string): string => (code === "" ? "{}" : `{\n${indent(code)}\n}`);

/** `if (…)` or `while (…)`, with a line to each part of a long condition. */
export function headOf(keyword: string, { code, operands }: Pick<Value, "code" | "operands">): string {
  if (code.length + keyword.length < WIDTH || !operands) return `${keyword} (${code})`;
  const operator = code.slice(operands[0]?.length).slice(0, 3);
  return `${keyword} (\n${indent(operands.join(`${operator}\n`))}\n)`;
}

/** A statement with a body. One plain statement needs no braces. */
export function compound(head: string, body: string): string {
  if (/\n|^(if|for|while|const|let|\/\/)\b|^\/\/|; \/\/ [\d.]+$|^$/.test(body))
    return `${head} ${braced(body)}`;
  return head.includes("\n") || head.length + body.length >= WIDTH ? `${head}\n  ${body}` : `${head} ${body}`;
}

/** Statements in a row. An `else` joins the brace before it. */
export function joinStatements(statements: readonly string[]): string {
  return statements
    .filter(Boolean)
    .reduce(
      (code, next) =>
        code === "" ? next : `${code}${code.endsWith("}") && next.startsWith("else") ? " " : "\n"}${next}`,
      "",
    );
}

/** A step's code with its number: after one line, or above several. */
export function marked(code: string, number: string): string {
  if (number === "") return code;
  if (code === "" || (code.startsWith("// ") && !code.includes("\n")))
    return `// ${number}${code.replace("//", ":")}`;
  if (!code.includes("\n")) return `${code} // ${number}`;
  if (!code.startsWith("else")) return `// ${number}\n${code}`;
  return code.replace(/\n( *)/, `\n$1// ${number}\n$1`);
}
