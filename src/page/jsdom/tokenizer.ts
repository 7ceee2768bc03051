import { Parser } from "parse5";
import { type Internal, load } from "./internals.ts";
import type { DomDocument, DomElement } from "./nodes.ts";

export interface ScriptEnd {
  script: DomElement;
  /** The line that the end tag is on. */
  line: number;
  /** The input after the end tag, which has not been parsed. */
  rest: string;
}

const { TreeAdapter } = load("jsdom/browser/parser/html.js");

/** parse5 building a jsdom document, stopping after each script. */
export class PausingTokenizer {
  readonly #tokenizer: Internal;
  #script: DomElement | null = null;

  constructor(document: DomDocument) {
    const options = { ...(document as Internal)._parseOptions, treeAdapter: new TreeAdapter(document) };
    this.#tokenizer = new Parser<Internal>(options, document, null, (script) => {
      this.#script = script;
      this.#tokenizer.pause();
    }).tokenizer;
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
    return { script, rest, line: preprocessor.line };
  }

  end(): void {
    this.#tokenizer.paused = false;
    this.#tokenizer.write("", true);
  }
}
