import { Composer, type CST, Lexer, type ParsedNode, Parser, type YAMLError } from "yaml";
import { BadInput } from "../bad-input.ts";
import { limits } from "../limits.ts";
import type { SourceText } from "./source-text.ts";

/** A long text is one token, but the library keeps a record for each line, and in double quotes for each character. */
function weightOf(token: string): number {
  let weight = 1 + (token.startsWith('"') ? token.length >> 3 : 0);
  for (let at = token.indexOf("\n", 1); at >= 0; at = token.indexOf("\n", at + 1)) weight++;
  return weight;
}

/** Feeds the parser a token at a time, so that a file past a limit is refused before it fills memory. */
function* parseWithinLimits(source: SourceText): Generator<CST.Token> {
  const parser = new Parser();
  let tokens = 0;
  for (const token of new Lexer().lex(source.text)) {
    for (const parsed of parser.next(token)) {
      yield parsed;
      // The composer would only add the errors of the rest to this one.
      if (parsed.type === "error") return;
    }
    tokens += weightOf(token);
    if (tokens > limits.tokens) {
      const reason = `a file may have ${limits.tokens} tokens at most; a long body can go in a file of its own`;
      throw new BadInput(reason, source.place(parser.offset - token.length));
    }
    if (parser.stack.length > limits.nesting + 2) {
      throw new BadInput(`values may nest ${limits.nesting} deep at most`, source.place(parser.offset));
    }
  }
  yield* parser.end();
}

const QUOTE_STAR = 'a * starts an alias in YAML; write "*" in quotes';

function explain({ code, message }: YAMLError, line: string): string {
  if (/(^\s*|[{[,:]\s*)\*(:|\s|,|}|$)/.test(line)) return QUOTE_STAR;
  if (line.startsWith("```"))
    return "this line is a Markdown fence, which is no part of the scenario; remove it";
  if (/^\s*\/[/*]/.test(line)) return "a comment starts with #, in JSON files too";
  if (code === "TAB_AS_INDENT") return "YAML is indented with spaces, and this line has a tab";
  if (code === "BLOCK_AS_IMPLICIT_KEY")
    return `${message}; check the indentation, and quote text that holds ": "`;
  return message;
}

/** Text copied from a web page often has these for spaces. YAML would read them as part of a key. */
function refuseNoBreakSpace(source: SourceText): void {
  const found = /^(?: *| *- ?| *(?:- )?[\w-]+: ?)\u00a0/m.exec(source.text);
  if (!found) return;
  const place = source.place(found.index + found[0].length - 1);
  throw new BadInput("this is a no-break space; replace it with an ordinary one", place);
}

interface ComposerInternals {
  readonly errors: readonly YAMLError[];
  readonly warnings: readonly YAMLError[];
  onError(where: unknown, code: string, ...rest: unknown[]): void;
}

/** It keeps a document's first complaint of each kind. Each has a stack, so a million of them would fill the memory. */
function createComposer(): Composer {
  // The library's own check for duplicate keys takes quadratic time, so the tree makes that one.
  const composer = new Composer({ uniqueKeys: false, merge: false, resolveKnownTags: false, schema: "core" });
  const inner = composer as unknown as ComposerInternals;
  const keep = inner.onError.bind(inner);
  inner.onError = (where, code, ...rest) => {
    const { errors, warnings } = inner;
    if (![...errors, ...warnings].some((earlier) => earlier.code === code)) keep(where, code, ...rest);
  };
  return composer;
}

/** The root of each document in the file that has any content. JSON is read as the YAML that it is. */
export function parseYaml(source: SourceText): ParsedNode[] {
  refuseNoBreakSpace(source);
  const roots: ParsedNode[] = [];
  for (const { contents, errors, warnings } of createComposer().compose(parseWithinLimits(source), true)) {
    const error = errors[0] ?? warnings.find(({ code }) => code === "TAG_RESOLVE_FAILED");
    if (error) {
      const place = source.place(...error.pos);
      throw new BadInput(explain(error, place.text), place);
    }
    if (contents && contents.range[1] > contents.range[0]) roots.push(contents);
  }
  return roots;
}
