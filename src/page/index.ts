import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import { WebException } from "../agent/errors.ts";
import type { Response } from "../fetch/response.ts";
import { isSameOrigin } from "../infra/origin.ts";
import type { Document, Navigable } from "../navigables/records.ts";
import type { Pages } from "../session/pages.ts";
import { Browser, type PageOptions } from "./browser.ts";
import { elementOfFrame } from "./elements/frame.ts";
import { chooseLinkTarget } from "./elements/link.ts";
import { fillDatabase } from "./indexeddb/fill.ts";
import { input, point } from "./input/user.ts";
import { DomError, type Scope } from "./scope.ts";
import { runClassicScript } from "./scripts/classic.ts";
import { outlineModule } from "./service-workers/modules.ts";
import { ServiceWorkerScope } from "./service-workers/scope.ts";
import { appendElement, evaluate } from "./verbs.ts";
import { hasMarkup, kindOfContent } from "./window/content.ts";
import { WindowScope } from "./window/window-scope.ts";
import { Worker } from "./workers/workers.ts";

/** Gives a document a window only when it has markup, or when a script reaches it. */
class LazyWindows extends Browser {
  /** A removed frame's window outlives its environment. */
  readonly #latest = new WeakMap<Navigable, WindowScope>();

  windowOf(document: Document): WindowScope {
    const latest = this.#latest.get(document.navigable);
    const known = document.environment.page ?? (latest?.document === document ? latest : null);
    if (known !== null) return known as WindowScope;
    const scope = new WindowScope(this, document, this.#reusedWindow(document));
    this.#latest.set(document.navigable, scope);
    return scope;
  }

  scopeOf(environment: Environment): Scope {
    return environment.document === null ? (environment.page as Scope) : this.windowOf(environment.document);
  }

  load(document: Document, response: Response): boolean {
    const { environment } = document;
    const stream = response.body?.stream;
    const mayHaveMarkup = stream !== undefined && kindOfContent(this.ua, response) !== "other";
    if (this.#reusedWindow(document) !== null || (mayHaveMarkup && hasMarkup(stream.bytes))) {
      this.windowOf(document);
      return true;
    }
    if (!mayHaveMarkup || stream.state !== "readable") return false;
    const queue = (steps: () => void) =>
      this.ua.runtime.queueTask(environment, "networking", () => environment.page ?? steps());
    const finish = () => queue(() => this.ua.completelyFinishLoading(document));
    stream.observe({
      chunk: (bytes) => hasMarkup(bytes) && queue(() => this.windowOf(document)),
      end: finish,
      fail: finish,
    });
    return true;
  }

  /** The window of the initial about:blank, if the document is one that would take it over. */
  #reusedWindow(document: Document): WindowScope | null {
    const latest = this.#latest.get(document.navigable);
    return latest?.document.isInitialAboutBlank && isSameOrigin(latest.document.origin, document.origin)
      ? latest
      : null;
  }
}

/** The layer of documents and scripts, for one run of one agent. */
export function createPages(options: PageOptions = {}): Pages {
  let windows: LazyWindows | null = null;
  const browser = (ua: Agent) => (windows ??= new LazyWindows(ua, options));
  const withFrame = (
    ua: Agent,
    { container }: Navigable,
    steps: (element: NonNullable<ReturnType<typeof elementOfFrame>>) => void,
  ) => {
    const element = container && elementOfFrame(container);
    if (container && element)
      browser(ua)
        .windowOf(container.document)
        .runAsScript(() => steps(element));
  };
  return {
    load: (ua, document, response) => browser(ua).load(document, response),
    evaluate: (ua, environment, script) => evaluate(browser(ua).scopeOf(environment), script),
    point: (ua, document, action, selector) => point(browser(ua).windowOf(document), action, selector),
    input: (ua, document, step) => input(browser(ua).windowOf(document), step),
    append: (ua, document, tag, attributes, text) =>
      appendElement(browser(ua).windowOf(document), tag, attributes, text),
    setFrameSource: (ua, frame, url) => withFrame(ua, frame, (element) => element.setAttribute("src", url)),
    removeFrame: (ua, frame) => withFrame(ua, frame, (element) => element.remove()),
    fillDatabase,
    runJavaScriptUrl(ua, document, source) {
      const scope = browser(ua).windowOf(document);
      const completion = scope.allowsScripts() ? runClassicScript(scope, { source }) : null;
      return completion?.ok && typeof completion.value === "string" ? completion.value : null;
    },
    createWorkerProgram: (ua, worker, environment) =>
      new ServiceWorkerScope(browser(ua), environment, worker),
    outlineModule,
    chooseLinkTarget,
    startWorker(ua, owner, url, name) {
      const scope = browser(ua).scopeOf(owner);
      try {
        scope.enter(() => new Worker(scope, url, { name }));
      } catch (error) {
        throw error instanceof DomError ? new WebException(error.name, "invalid-url", error.message) : error;
      }
    },
    // Windows hold no timer, socket or listener of Node's, so letting go of them is enough.
    close() {
      windows = null;
    },
  };
}
