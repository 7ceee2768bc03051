import type { DomDocument, DomElement } from "../jsdom/nodes.ts";
import { PausingTokenizer } from "../jsdom/tokenizer.ts";
import type { Position } from "../realm/realm.ts";

interface Scanner {
  scan(markup: string): void;
}

export interface ParserClient {
  /** The end tag of a script was parsed. It may call `write` and `block`. */
  scriptEnded(script: DomElement, start?: Position): void;
  finished(): void;
  /** Whether the markup after a script is scanned even if the parser does not wait for that script. */
  readonly scansEarly: boolean;
  createScanner(): Scanner;
}

/** The HTML parser's input stream, with its insertion point. https://html.spec.whatwg.org/multipage/parsing.html#scriptEndTag */
export class HtmlParser {
  /** Whether `document.open()` made it. */
  readonly isScriptCreated: boolean;
  readonly #tokenizer: PausingTokenizer;
  readonly #client: ParserClient;
  /** Input that waits for the blocking script. */
  #held = "";
  /** It reads the network's text from the first script that called for it. */
  #scanner: Scanner | null = null;
  #blocked = false;
  #awaitsScript = false;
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
    this.#tokenizer.withWrittenText(() => {
      const rest = this.#parse(text, false);
      if (rest !== "" && this.#active) this.#client.createScanner().scan(rest);
    });
  }

  /** Takes text from the network. */
  write(text: string): void {
    if (this.#active) this.#scanner?.scan(text);
    this.#parse(text, true);
  }

  block(): void {
    this.#blocked = this.#awaitsScript = true;
  }

  /** Goes on in a later task, so that a navigation which a script began can stop it first, as in browsers. */
  yieldTo(queueTask: (steps: () => void) => void): void {
    if (this.#blocked || this.#nestingLevel > 1 || this.isScriptCreated) return;
    this.#blocked = true;
    queueTask(() => this.unblock(() => {}));
  }

  /** Runs the blocking script where it stood, and goes on. */
  unblock(execute: () => void): void {
    if (!this.#active) return;
    const held = this.#held;
    [this.#held, this.#blocked, this.#awaitsScript] = ["", false, false];
    this.#nested(execute);
    this.#parse(held, true);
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

  /** Gives what it could not parse yet, which is held. */
  #parse(text: string, isFromNetwork: boolean): string {
    let rest = text;
    while (this.#active && !this.#blocked) {
      const end = this.#tokenizer.feed(rest);
      rest = end?.rest ?? "";
      if (end === null) break;
      if (isFromNetwork && this.#client.scansEarly) this.#startScanner(rest);
      this.#nested(() => this.#client.scriptEnded(end.script, end.start));
    }
    if (isFromNetwork && this.#awaitsScript) this.#startScanner(rest);
    // What nested scripts wrote is already held, and comes first.
    this.#held += rest;
    return rest;
  }

  #startScanner(markup: string): void {
    if (this.#scanner !== null || !this.#active) return;
    this.#scanner = this.#client.createScanner();
    this.#scanner.scan(markup);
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
