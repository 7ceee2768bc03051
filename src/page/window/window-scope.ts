import { serializeURL } from "whatwg-url";
import type { PageEvent } from "../../agent/host.ts";
import type { InlineType } from "../../fetch/csp-syntax.ts";
import type { Response } from "../../fetch/response.ts";
import { isSameOrigin } from "../../infra/origin.ts";
import type { NavigateRequest } from "../../navigables/navigation-api.ts";
import type { Document } from "../../navigables/records.ts";
import { exposeAnimations } from "../animations/members.ts";
import { watchDomMembers, watchGlobals } from "../api/absent-apis.ts";
import { exposeCommonApis } from "../api/global-scope.ts";
import { QuotaExceededError } from "../api/quota-exceeded-error.ts";
import type { Browser } from "../browser.ts";
import { exposeCustomControls } from "../elements/custom-controls.ts";
import { extendDialogElement } from "../elements/dialog.ts";
import { extendElements } from "../elements/extras.ts";
import { extendImageElement } from "../elements/image.ts";
import { extendObjectElement } from "../elements/object.ts";
import { exposePopovers } from "../elements/popover.ts";
import { exposeReflectedAttributes } from "../elements/reflection.ts";
import { extendScriptElement, prepareScript } from "../elements/script.ts";
import { supplyLinks } from "../elements/speculation.ts";
import { createInterface } from "../idl/interface.ts";
import { defineValue, forPage } from "../idl/members.ts";
import { exposeTextEvent } from "../input/text-event.ts";
import { syncDocumentURL } from "../jsdom/document-hooks.ts";
import { fireEvent, hasListeners, moveListeners } from "../jsdom/events.ts";
import { createDocument, setUpGlobal } from "../jsdom/globals.ts";
import { domInterface, exposeDomInterfaces } from "../jsdom/interfaces.ts";
import type { DomDocument, DomElement } from "../jsdom/nodes.ts";
import { nonceOf } from "../jsdom/nonces.ts";
import type { AnyFunction, Deferred } from "../realm/realm.ts";
import { entryRealm } from "../realm/script-stack.ts";
import { type DomError, Scope } from "../scope.ts";
import { StyleLoads } from "../style/loads.ts";
import { exposeStyleMembers } from "../style/members.ts";
import { exposeWorkers } from "../workers/workers.ts";
import { exposeCss } from "./css.ts";
import { createDocumentHooks } from "./document-hooks.ts";
import { exposeGeometry } from "./geometry.ts";
import { exposeHistory } from "./history.ts";
import { exposeIntersectionObserver } from "./intersection.ts";
import { DocumentLoading } from "./loading.ts";
import { exposeNavigationApi, fireNavigateEvent, takeOverNavigation } from "./navigation-api/index.ts";
import { exposePageTransitions } from "./page-transitions.ts";
import { exposePaintTiming } from "./paint-timing.ts";
import { exposeRendering } from "./rendering.ts";
import { exposeResizeObserver } from "./resize.ts";
import { exposeStorage } from "./storage.ts";
import { exposeWindowMembers } from "./window-members.ts";
import { namedFrame, registerWindow } from "./window-proxy.ts";

const EXPOSED = [
  registerWindow,
  exposeWindowMembers,
  exposeHistory,
  exposeStorage,
  exposeRendering,
  exposeNavigationApi,
  exposePageTransitions,
  exposeTextEvent,
  exposeIntersectionObserver,
  exposeResizeObserver,
  exposePaintTiming,
  exposeCss,
  exposeWorkers,
  supplyLinks,
];

/** The window of one of the model's documents. */
export class WindowScope extends Scope {
  readonly document: Document;
  /** Null for the initial about:blank, and for an error page. */
  readonly response: Response | null;
  readonly #hadScripts: boolean;
  #callsFromOtherOrigins = 0;
  readonly styleLoads: StyleLoads = new StyleLoads(this);
  dom!: DomDocument;
  loading!: DocumentLoading;

  /** `initial` is the window of the about:blank before it, which a browser would have kept. */
  constructor(browser: Browser, document: Document, initial: WindowScope | null) {
    super(browser, document.environment);
    this.document = document;
    this.#hadScripts = !document.sandboxFlags.has("scripts");
    this.response = document.isErrorPage ? null : (document.arrival?.response ?? null);
    this.enter(() => {
      this.#createDom();
      exposeCommonApis(this);
      for (const expose of EXPOSED) expose(this);
      if (initial !== null) this.#takeOver(initial);
      this.#fireLifecycleEvents();
      this.loading = new DocumentLoading(this, (script, start) => prepareScript(this, script, start));
      this.loading.start();
    });
  }

  override get eventRoot(): object {
    return this.dom;
  }

  /** Whether it has transient activation. */
  get isActivated(): boolean {
    return (this.browser.activations.get(this.document) ?? 0) > this.ua.now;
  }

  get hasBody(): boolean {
    return this.dom.body !== null;
  }

  get isParsing(): boolean {
    return this.dom.readyState === "loading";
  }

  listensFor(type: string): boolean {
    const isForDocument = ["visibilitychange", "freeze", "resume"].includes(type);
    return hasListeners(this.global, type) || (isForDocument && hasListeners(this.dom, type));
  }

  fireNavigateEvent(request: NavigateRequest): boolean {
    return fireNavigateEvent(this, request);
  }

  override enter<Result>(steps: () => Result): Result | undefined {
    const caller = entryRealm() as Scope | null;
    if (caller === null || isSameOrigin(caller.environment.origin, this.environment.origin))
      return super.enter(steps);
    this.#callsFromOtherOrigins++;
    const result = super.enter(steps);
    this.#callsFromOtherOrigins--;
    return result;
  }

  /** A script of another origin has a stack of its own, so the microtasks of a frame that it removes do not wait for it. */
  override notify(event: PageEvent): void {
    this.enter(() => {
      super.notify(event);
      if (this.#callsFromOtherOrigins > 0 && this.document.isUnloading) this.drainMicrotasks();
    });
  }

  quotaExceededError({ message, fields }: DomError): unknown {
    return new QuotaExceededError(this, message, fields).wrapper;
  }

  /** Another document's window, for one of this window's scripts. */
  reach(document: Document): WindowScope {
    return forPage(this, () => this.browser.windowOf(document)) as WindowScope;
  }

  override call(callback: AnyFunction, self: unknown, ...args: unknown[]): unknown {
    return this.#isNeutered ? undefined : super.call(callback, self, ...args);
  }

  override defer(): Deferred {
    const { promise, resolve, reject } = super.defer();
    const unlessNeutered = (settle: (value: unknown) => void) => (value: unknown) => {
      if (!this.#isNeutered) settle(value);
    };
    return { promise, resolve: unlessNeutered(resolve), reject: unlessNeutered(reject) };
  }

  /** Clear-Site-Data sandboxes a document that was running scripts. It is called back no more. */
  get #isNeutered(): boolean {
    return this.#hadScripts && this.document.sandboxFlags.has("scripts");
  }

  /** Runs steps of ours as if they were one of the page's scripts. */
  runAsScript(steps: () => void): void {
    this.stack.run(this, steps);
  }

  /** Resolves a URL whose query needs the document's encoding, and leaves any other as it is. */
  encodeUrl(input: string): string {
    const record = /\?.*[^\0-\x7f]/s.test(input) ? this.dom.encodingParseAURL(input) : null;
    return record === null ? input : serializeURL(record);
  }

  /** Warns if the sandbox has the flag. */
  isSandboxed(flag: "scripts" | "forms" | "modals" | "downloads"): boolean {
    const sandboxed = this.document.sandboxFlags.has(flag);
    if (sandboxed) this.ua.warn("sandboxed", `allow-${flag}`);
    return sandboxed;
  }

  allowsScripts(): boolean {
    return !this.isGone && !this.isSandboxed("scripts");
  }

  allowsInline(element: DomElement, type: InlineType, source: string, isParserInserted = true): boolean {
    if (type === "script attribute" && !this.allowsScripts()) return false;
    const refused = this.ua.enforceInlineCsp(
      this.environment,
      type,
      source,
      nonceOf(element),
      isParserInserted,
      element.isConnected ? element : undefined,
    );
    if (refused === null) return true;
    this.ua.warn(refused.reason, `${refused.detail} blocks an inline ${type}`);
    return false;
  }

  firePageTransition(type: "pageshow" | "pagehide", persisted: boolean): void {
    this.loading.isPageShowing = type === "pageshow";
    fireEvent(this.global, type, {
      as: "PageTransitionEvent",
      persisted,
      bubbles: true,
      cancelable: true,
      targetDocument: true,
    });
  }

  #createDom(): void {
    exposeDomInterfaces(this, "window");
    for (const extend of [
      exposeReflectedAttributes,
      extendDialogElement,
      exposePopovers,
      exposeCustomControls,
      exposeGeometry,
      exposeAnimations,
      exposeStyleMembers,
      extendElements,
      extendImageElement,
      extendObjectElement,
      extendScriptElement,
      watchDomMembers,
    ])
      extend(this);
    const options = {
      hooks: createDocumentHooks(this),
      scripting: !this.document.sandboxFlags.has("scripts"),
      namedFrame: (name: string) => namedFrame(this, this.document, name),
      warn: (message: string) =>
        message.startsWith("Not implemented")
          ? this.ua.warn("not-modelled", message.slice(17))
          : this.log("warn", message),
    };
    this.dom = createDocument(this, options, (namedProperties) => {
      const windowInterface = createInterface(this, "Window", domInterface(this, "EventTarget"));
      Object.setPrototypeOf(windowInterface.prototype, watchGlobals(this, namedProperties));
      defineValue(this.global, "Window", windowInterface, false);
      setUpGlobal(this, windowInterface.prototype);
    });
  }

  #takeOver(initial: WindowScope): void {
    const { global } = initial;
    takeOverNavigation(this, initial);
    moveListeners(global, this.global);
    for (const key of Object.keys(global).filter(
      (name) => !(name in this.global) && Number.isNaN(Number(name)),
    )) {
      Object.defineProperty(this.global, key, {
        ...Object.getOwnPropertyDescriptor(global, key),
        configurable: true,
      });
    }
  }

  #fireLifecycleEvents(): void {
    const { global, dom } = this;
    let wasHidden = false;
    this.on("url-changed", () => syncDocumentURL(dom));
    this.on("beforeunload", () =>
      fireEvent(global, "beforeunload", { as: "BeforeUnloadEvent", cancelable: true }),
    );
    this.on("pagehide", ({ persisted, forced }) => {
      wasHidden = forced || this.loading.isPageShowing;
      if (wasHidden) this.firePageTransition("pagehide", persisted);
    });
    this.on(
      "pageshow",
      ({ persisted }) =>
        (wasHidden || dom.readyState === "complete") && this.firePageTransition("pageshow", persisted),
    );
    this.on("unload", () => fireEvent(global, "unload", { targetDocument: true }));
    this.on("visibilitychange", () => fireEvent(dom, "visibilitychange", { bubbles: true }));
    for (const type of ["prerenderingchange", "freeze", "resume"] as const)
      if (this.ua.implementsApi(`on${type}`)) this.on(type, () => fireEvent(dom, type));
  }
}
