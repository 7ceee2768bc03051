import type { DomDocument, DomElement } from "../jsdom/nodes.ts";
import { PausingTokenizer } from "../jsdom/tokenizer.ts";
import type { Position } from "../realm/realm.ts";

export interface ParserClient {
  /** The end tag of a script was parsed. It may call `write` and `block`. */
  scriptEnded(script: DomElement, start?: Position): void;
  finished(): void;
}

/** The HTML parser's input stream, with its insertion point. https://html.spec.whatwg.org/multipage/parsing.html#scriptEndTag */
export class HtmlParser {
  /** Whether `document.open()` made it. */
  readonly isScriptCreated: boolean;
  readonly #tokenizer: PausingTokenizer;
  readonly #client: ParserClient;
  /** Input that waits for the blocking script. */
  #held = "";
  #blocked = false;
  #closed = false;
  #active = true;
  #nestingLevel = 0;

  constructor(document: DomDocument, client: ParserClient, isScriptCreated = false) {
    this.#tokenizer = new PausingTokenizer(document);
    this.#client = client;
    this.isScriptCreated = isScriptCreated;
  }

  get isRunningScript(): boolean {
    return this.#active && this.#nestingLevel > 0;
  }

  get hasInsertionPoint(): boolean {
    return this.isRunningScript || (this.#active && this.isScriptCreated && !this.#closed);
  }

  /** Takes text from `document.write()`. */
  insert(text: string): void {
    this.#tokenizer.withWrittenText(() => this.write(text));
  }

  /** Takes text from the network. */
  write(text: string): void {
    let rest: string | undefined = text;
    while (rest !== undefined && this.#active && !this.#blocked) {
      const end = this.#tokenizer.feed(rest);
      rest = end?.rest;
      if (end !== null) this.#nested(() => this.#client.scriptEnded(end.script, end.start));
    }
    // What nested scripts wrote is already held, and comes first.
    this.#held += rest ?? "";
  }

  block(): void {
    this.#blocked = true;
  }

  /** Goes on in a later task, so that a navigation which a script began can stop it first, as in browsers. */
  yieldTo(queueTask: (steps: () => void) => void): void {
    if (this.#blocked || this.#nestingLevel > 1 || this.isScriptCreated) return;
    this.block();
    queueTask(() => this.unblock(() => {}));
  }

  /** Runs the blocking script where it stood, and goes on. */
  unblock(execute: () => void): void {
    if (!this.#active) return;
    const held = this.#held;
    [this.#held, this.#blocked] = ["", false];
    this.#nested(execute);
    this.write(held);
    this.#finishIfDone();
  }

  /** There is no more input. */
  close(): void {
    this.#closed = true;
    this.#finishIfDone();
  }

  abort(): void {
    this.#active = false;
  }

  #nested(steps: () => void): void {
    this.#nestingLevel++;
    steps();
    this.#nestingLevel--;
  }

  #finishIfDone(): void {
    if (!this.#active || !this.#closed || this.#blocked || this.#nestingLevel > 0) return;
    this.#active = false;
    this.#tokenizer.end();
    this.#client.finished();
  }
}
