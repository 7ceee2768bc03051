import { Parser } from "parse5";
import type { Position } from "../realm/realm.ts";
import { attachDeclaredShadow } from "./declarative-shadows.ts";
import { type Internal, load } from "./internals.ts";
import type { DomDocument, DomElement } from "./nodes.ts";

export interface ScriptEnd {
  script: DomElement;
  /** Where its text starts, unless a script wrote it. */
  start: Position | undefined;
  /** The input after the end tag, which has not been parsed. */
  rest: string;
}

const { TreeAdapter } = load("jsdom/browser/parser/html.js");

let tagEnd: Position | undefined;

/** Where the start tag ends that the parser is making an element for. Its inline handlers count from there. */
export function parserPosition(): Position | undefined {
  return tagEnd;
}

/** parse5 building a jsdom document, stopping after each script. */
export class PausingTokenizer {
  readonly #tokenizer: Internal;
  #script: DomElement | null = null;
  #start: Position | undefined;
  #isWritten = false;

  constructor(document: DomDocument) {
    const options = { ...(document as Internal)._parseOptions, treeAdapter: new TreeAdapter(document) };
    const parser = new Parser<Internal>(options, document, null, (script) => {
      this.#script = script;
      this.#tokenizer.pause();
    });
    this.#tokenizer = parser.tokenizer;
    const onEndTag = parser.onEndTag.bind(parser);
    parser.onEndTag = (token) => {
      const { items, stackTop } = parser.openElements;
      const closed =
        token.tagName === "template" &&
        items.findLast((each, at) => at <= stackTop && each.localName === "template");
      onEndTag(token);
      if (closed) attachDeclaredShadow(closed);
    };
    const onStartTag = parser.onStartTag.bind(parser);
    parser.onStartTag = (token) => {
      const { line, col } = this.#tokenizer.preprocessor;
      tagEnd = this.#start = this.#isWritten ? undefined : { line, column: col + 1 };
      onStartTag(token);
      tagEnd = undefined;
    };
  }

  /** Runs `steps`, which feed it text that a script wrote. That takes up no room in the document's source. */
  withWrittenText(steps: () => void): void {
    const { preprocessor } = this.#tokenizer;
    const [{ line, pos, lineStartPos }, wasWritten] = [preprocessor, this.#isWritten];
    this.#isWritten = true;
    steps();
    this.#isWritten = wasWritten;
    Object.assign(preprocessor, {
      line,
      lineStartPos: preprocessor.pos - (pos - lineStartPos),
      isEol: false,
    });
  }

  /** Parses until the text runs out, or up to the end tag of a script. */
  feed(text: string): ScriptEnd | null {
    const tokenizer = this.#tokenizer;
    tokenizer.paused = false;
    tokenizer.write(text, false);
    const script = this.#script;
    if (script === null) {
      if (!tokenizer.inLoop) tokenizer.flushCharacters();
      return null;
    }
    this.#script = null;
    const { preprocessor } = tokenizer;
    const rest = preprocessor.html.slice(preprocessor.pos + 1);
    preprocessor.html = preprocessor.html.slice(0, preprocessor.pos + 1);
    return { script, rest, start: this.#start };
  }

  end(): void {
    this.#tokenizer.paused = false;
    this.#tokenizer.write("", true);
  }
}
