import { type Bytes, noBytes } from "../../infra/bytes.ts";
import { withFragment } from "../../infra/url.ts";
import { PageLinks } from "../elements/page-links.ts";
import { eraseListeners, fireEvent } from "../jsdom/events.ts";
import { parseWhole, removeAllChildren } from "../jsdom/globals.ts";
import { type DomElement, elementsIn, resetReadiness, ScriptFlags } from "../jsdom/nodes.ts";
import type { Position } from "../realm/realm.ts";
import { ContentDecoder } from "./content.ts";
import { HtmlParser } from "./html-parser.ts";
import { entryWindow } from "./navigation.ts";
import { Reveal } from "./page-transitions.ts";
import { PreloadScanner } from "./preload-scanner.ts";
import { type PendingScript, ScriptQueues } from "./script-queues.ts";
import { NavigationTiming } from "./timing.ts";
import type { WindowScope } from "./window-scope.ts";

/** A document's way from its response to its `load` event. https://html.spec.whatwg.org/multipage/parsing.html#the-end */
export class DocumentLoading {
  readonly scripts: ScriptQueues;
  isPageShowing = false;
  readonly #scope: WindowScope;
  readonly timing: NavigationTiming;
  /** What waits for `DOMContentLoaded`, until that has fired. */
  afterContentLoaded: (() => void)[] | null = [];
  readonly #prepareScript: (script: DomElement, start?: Position) => void;
  #parser: HtmlParser | null = null;
  #delays = 0;
  #onUndelayed: (() => void) | null = null;
  #destructiveWritesIgnored = 0;
  #wasAborted = false;

  constructor(scope: WindowScope, prepareScript: (script: DomElement, start?: Position) => void) {
    this.#scope = scope;
    this.#prepareScript = prepareScript;
    this.timing = new NavigationTiming(scope);
    this.scripts = new ScriptQueues({
      delayLoad: () => this.delayLoad(),
      queueTask: (steps) => scope.queueTask(steps, "networking"),
    });
    if (scope.document.navigable.tab.prerender?.scriptingMode === "blocked-until-activation")
      scope.afterActivation(this.scripts.suspend());
    scope.on("abort", () => this.#abort());
    scope.on("cancel-loading", () => this.#cancel());
  }

  get isParsing(): boolean {
    return this.#scope.dom.readyState === "loading";
  }

  start(): void {
    const { dom, document, response, ua } = this.#scope;
    const decoder = response && new ContentDecoder(this.#scope, response);
    const stream = response?.body?.stream;
    if (document.isCompletelyLoaded || decoder === null || stream === undefined) {
      parseWhole(dom, decoder?.decode(stream?.bytes ?? noBytes, true) ?? "");
      resetReadiness(dom, "complete");
      this.isPageShowing = true;
      if (response !== null) ua.completelyFinishLoading(document);
      return;
    }
    const parser = this.#createParser(false);
    const queue = (steps: () => void) =>
      this.#scope.queueTask(() => this.#parser === parser && !this.#wasAborted && steps(), "networking");
    const chunk = (bytes: Bytes) =>
      decoder.kind !== "xml" && queue(() => parser.write(decoder.decode(bytes, false)));
    const end = () =>
      queue(() => {
        if (decoder.kind === "xml") return this.#parseXml(decoder.decode(stream.bytes, true), parser);
        parser.write(decoder.decode(noBytes, true));
        parser.close();
      });
    stream.observe({ chunk, end, fail: end });
  }

  /** Holds back the `load` event until the function that it gives is called. */
  delayLoad(): () => void {
    let held = true;
    this.#delays++;
    return () => {
      if (held && --this.#delays === 0) this.#onUndelayed?.();
      held = false;
    };
  }

  /** A step's element needs a parent. The parser makes it, since it could not make a second root later. */
  requireRoot(): void {
    if (this.#scope.dom.documentElement === null) this.#parser?.write("<html>");
  }

  blockParser(script: PendingScript): void {
    const parser = this.#parser;
    parser?.block();
    this.scripts.whenRunnable(script, (execute) => parser?.unblock(execute));
  }

  ignoringDestructiveWrites(steps: () => void): void {
    this.#destructiveWritesIgnored++;
    steps();
    this.#destructiveWritesIgnored--;
  }

  /** https://html.spec.whatwg.org/multipage/dynamic-markup-insertion.html#document-open-steps */
  open(): void {
    const { dom, document, global, ua } = this.#scope;
    if (this.#parser?.isRunningScript || document.isUnloading || this.#wasAborted) return;
    ua.cancelNavigation(document.navigable, "navigation-stopped");
    for (const target of [global, dom, ...elementsIn(dom)]) eraseListeners(target);
    removeAllChildren(dom);
    const { document: caller } = entryWindow(this.#scope);
    if (caller !== document) {
      const { classicState } = document.navigable.activeEntry;
      ua.updateUrlAndHistory(document, withFragment(caller.url, null), "replace", classicState);
    }
    document.isInitialAboutBlank = false;
    this.#parser?.abort();
    this.scripts.dropDeferred();
    this.#createParser(true);
    dom.readyState = "loading";
  }

  write(text: string): void {
    if (!this.#parser?.hasInsertionPoint) {
      if (this.#destructiveWritesIgnored > 0)
        return this.#scope.log(
          "warn",
          "document.write() is ignored in a script that the parser does not wait for",
        );
      this.open();
    }
    if (this.#parser?.hasInsertionPoint) this.#parser.insert(text);
  }

  close(): void {
    if (this.#parser?.isScriptCreated) this.#parser.close();
  }

  /** `window.stop()`: as in browsers, a document that is still loading never gets its `load` event. */
  stop(): void {
    const { ua, document } = this.#scope;
    const wasLoading = !document.isCompletelyLoaded && this.#scope.dom.readyState !== "complete";
    if (!document.isUnloading) ua.cancelNavigation(document.navigable, "navigation-stopped");
    ua.abortDocumentAndDescendants(document);
    if (!wasLoading) return;
    this.#cancel();
    document.isCompletelyLoaded = true;
    document.navigable.container?.onSettled?.(false);
  }

  #createParser(isScriptCreated: boolean): HtmlParser {
    const scope = this.#scope;
    const scriptEnded = (script: DomElement, start?: Position) => {
      scope.stack.checkpoint(scope);
      this.#prepareScript(script, start);
      if (scope.document.navigable.ongoingNavigation !== null)
        parser.yieldTo((steps) => scope.queueTask(steps, "navigation"));
    };
    const parser: HtmlParser = new HtmlParser(
      scope.dom,
      {
        scriptEnded,
        finished: () => this.#stopParsing(parser),
        scansEarly: scope.ua.scansBeforeInlineScripts(),
        createScanner: () =>
          scope.document.sandboxFlags.has("scripts") ? { scan() {} } : new PreloadScanner(scope),
      },
      isScriptCreated,
    );
    this.#parser = parser;
    this.#onUndelayed = null;
    scope.on("destroy", () => parser.abort());
    return parser;
  }

  /** XML is parsed whole, and its scripts then run in order. */
  #parseXml(markup: string, parser: HtmlParser): void {
    const { dom } = this.#scope;
    parser.abort();
    if (!parseWhole(dom, markup)) this.#scope.log("error", "The XML is not well-formed");
    for (const script of elementsIn(dom).filter(({ localName }) => localName === "script")) {
      new ScriptFlags(script).parserInserted = false;
      this.#prepareScript(script);
    }
    this.#stopParsing(parser);
  }

  #stopParsing(parser: HtmlParser): void {
    const scope = this.#scope;
    const queue = (steps: () => void) => scope.queueTask(() => this.#parser === parser && steps());
    this.timing.mark("domInteractive");
    scope.dom.readyState = "interactive";
    this.scripts.runDeferred(() =>
      queue(() => {
        this.timing.around("domContentLoadedEvent", () =>
          fireEvent(scope.dom, "DOMContentLoaded", { bubbles: true }),
        );
        for (const steps of this.afterContentLoaded?.splice(0) ?? []) steps();
        this.afterContentLoaded = null;
        Reveal.of(scope).prepare();
        this.#onUndelayed = () =>
          queue(() => {
            scope.styleLoads.update();
            if (this.#delays === 0 && this.#onUndelayed !== null) this.#fireLoad();
          });
        this.#onUndelayed();
      }),
    );
  }

  #fireLoad(): void {
    const { dom, document, global, ua } = this.#scope;
    const wasLoaded = document.isCompletelyLoaded;
    const isBeingLeft = document.navigable.ongoingNavigation !== null;
    this.#onUndelayed = null;
    this.timing.mark("domComplete");
    dom.readyState = "complete";
    this.timing.around("loadEvent", () => fireEvent(global, "load", { targetDocument: true }));
    if (!this.isPageShowing) this.#scope.firePageTransition("pageshow", false);
    if (wasLoaded) document.navigable.container?.onSettled?.(true);
    else this.timing.finish();
    ua.completelyFinishLoading(document, isBeingLeft && document.navigable.ongoingNavigation !== null);
    Reveal.of(this.#scope).prepare();
    if (!wasLoaded) PageLinks.of(this.#scope).noteLoad();
  }

  #cancel(): void {
    const { dom, document } = this.#scope;
    if (dom.readyState === "complete") return;
    this.#wasAborted ||= this.isParsing;
    this.#parser?.abort();
    [this.#parser, this.#onUndelayed] = [null, null];
    this.scripts.dropDeferred();
    document.isCompletelyLoaded = true;
    dom.readyState = "complete";
  }

  /** https://html.spec.whatwg.org/multipage/parsing.html#abort-a-parser */
  #abort(): void {
    if (!this.isParsing) return;
    const { dom } = this.#scope;
    this.#wasAborted = true;
    this.#parser?.abort();
    dom.readyState = "interactive";
    dom.readyState = "complete";
  }
}
