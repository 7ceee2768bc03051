import { trimAsciiWhitespace } from "../../infra/http-syntax.ts";
import { isJavaScriptEssence } from "../../infra/mime.ts";
import { defineAccessor, defineOperation } from "../idl/members.ts";
import { fireEvent } from "../jsdom/events.ts";
import { extendDomInterface } from "../jsdom/interfaces.ts";
import {
  type Attributes,
  childText,
  type DomElement,
  ScriptFlags,
  unwrapDom,
  withCurrentScript,
} from "../jsdom/nodes.ts";
import type { Position } from "../realm/realm.ts";
import { runClassicScript, scriptFromResponse } from "../scripts/classic.ts";
import { type FetchOptions, type ModuleScript, Modules } from "../scripts/modules.ts";
import { PendingScript } from "../window/script-queues.ts";
import type { WindowScope } from "../window/window-scope.ts";
import { blocksRendering } from "./render-blocking.ts";
import { registerRules, withdrawRules } from "./speculation.ts";
import { type ElementSteps, fetchForElement, fetchOptionsOf, queueEvent } from "./steps.ts";

const TYPES = ["classic", "module", "importmap", "speculationrules"] as const;
type ScriptType = (typeof TYPES)[number];

/** Scripts whose `async` a page has set, which so no longer default to it. */
const notForcedAsync = new WeakSet<DomElement>();

export function scriptTypeOf(element: Attributes): ScriptType | undefined {
  const language = element.getAttribute("language");
  const given = element.getAttribute("type") ?? (language ? `text/${language}` : "");
  const type = trimAsciiWhitespace(given).toLowerCase();
  return given === "" || isJavaScriptEssence(type) ? "classic" : TYPES.slice(1).find((each) => each === type);
}

function isAsync(element: DomElement): boolean {
  return (
    element.hasAttribute("async") || !(new ScriptFlags(element).parserInserted || notForcedAsync.has(element))
  );
}

/** https://html.spec.whatwg.org/multipage/scripting.html#prepare-the-script-element */
export function prepareScript(scope: WindowScope, element: DomElement, start?: Position): void {
  const flags = new ScriptFlags(element);
  if (flags.alreadyStarted) return;
  const [type, text, hasSource] = [scriptTypeOf(element), childText(element), element.hasAttribute("src")];
  if (type === undefined || !element.isConnected || (!hasSource && text === "")) {
    flags.parserInserted = false;
    return;
  }
  flags.alreadyStarted = true;
  if (!scope.allowsScripts() || (type === "classic" && element.hasAttribute("nomodule"))) return;
  const options = { ...fetchOptionsOf(element), isParserInserted: flags.parserInserted };
  if (hasSource) prepareExternal(scope, element, type, options);
  else if (type === "speculationrules") registerRules(scope, element);
  else if (scope.allowsInline(element, "script", text, flags.parserInserted)) {
    prepareInline(scope, element, type, options, start);
  }
}

function prepareInline(
  scope: WindowScope,
  element: DomElement,
  type: ScriptType,
  options: FetchOptions,
  start?: Position,
): void {
  const source = childText(element);
  if (type === "importmap") return registerImportMap(scope, source);
  const script = new PendingScript();
  const where = start === undefined ? { url: "" } : { url: scope.url.hrefWithoutFragment, ...start };
  if (type === "module") {
    const modules = Modules.of(scope);
    const root = modules.create(source, scope.baseUrl, options, "javascript", where);
    modules.complete(root, (result) =>
      scope.queueTask(() => script.markReady(() => executeModule(scope, element, result)), "networking"),
    );
    return schedule(scope, element, script, true);
  }
  const execute = () =>
    withCurrentScript(scope.dom, element, () => runClassicScript(scope, { source, where, options }));
  if (!options.isParserInserted || !scope.loading.scripts.mustWait) return execute();
  script.markReady(execute);
  scope.loading.blockParser(script);
}

function prepareExternal(
  scope: WindowScope,
  element: DomElement,
  type: ScriptType,
  options: FetchOptions,
): void {
  const source = element.getAttribute("src") ?? "";
  const url = source === "" ? null : scope.parseUrl(source);
  if (type === "speculationrules") scope.ua.warn("set-has-src", source);
  if (url === null || (type !== "classic" && type !== "module")) return queueEvent(scope, element, "error");
  const script = new PendingScript();
  const defers = type === "module" || element.hasAttribute("defer");
  const isRenderBlocking = blocksRendering(
    scope,
    element,
    !!options.isParserInserted && !defers && !isAsync(element),
  );
  if (type === "module") {
    Modules.of(scope).fetchGraph(url, { ...options, isRenderBlocking }, (result) =>
      script.markReady(() => executeModule(scope, element, result)),
    );
  } else {
    fetchForElement(
      scope,
      element,
      { ...options, url: source, destination: "script", isRenderBlocking },
      (result) =>
        script.markReady(() => {
          if (result?.ok) {
            const classic = scriptFromResponse(
              scope.ua,
              result,
              options,
              element.getAttribute("charset"),
              scope.dom.characterSet,
            );
            scope.loading.ignoringDestructiveWrites(() =>
              withCurrentScript(scope.dom, element, () => runClassicScript(scope, classic)),
            );
          }
          fireEvent(element, result?.ok ? "load" : "error");
        }),
    );
  }
  schedule(scope, element, script, defers);
}

function schedule(
  { loading }: WindowScope,
  element: DomElement,
  script: PendingScript,
  defers: boolean,
): void {
  if (isAsync(element)) loading.scripts.runSoon(script);
  else if (!new ScriptFlags(element).parserInserted) loading.scripts.runInOrder(script);
  else if (defers) loading.scripts.defer(script);
  else loading.blockParser(script);
}

function executeModule(scope: WindowScope, element: DomElement, script: ModuleScript): void {
  if (script === null) return void fireEvent(element, "error");
  scope.loading.ignoringDestructiveWrites(() =>
    Modules.of(scope).run(script, (error) => scope.reportException(error)),
  );
  if (element.hasAttribute("src")) fireEvent(element, "load");
}

function registerImportMap(scope: WindowScope, source: string): void {
  try {
    Modules.of(scope).importMap.register(JSON.parse(source), scope.baseUrl);
  } catch (error) {
    scope.reportException(
      error instanceof SyntaxError ? new scope.intrinsics.SyntaxError(error.message) : error,
    );
  }
}

function prepareIfInserted(scope: WindowScope, element: DomElement): void {
  if (element.isConnected && !new ScriptFlags(element).parserInserted) prepareScript(scope, element);
}

export const scriptSteps: ElementSteps = {
  connected: prepareIfInserted,
  disconnected: withdrawRules,
  childrenChanged(scope, element) {
    const isLiveRules =
      element.isConnected &&
      new ScriptFlags(element).alreadyStarted &&
      scriptTypeOf(element) === "speculationrules";
    if (isLiveRules && !element.hasAttribute("src")) registerRules(scope, element);
    else prepareIfInserted(scope, element);
  },
  attributeChanged(scope, element, name) {
    if (name === "async") notForcedAsync.add(element);
    if (name === "src" && element.hasAttribute("src")) prepareIfInserted(scope, element);
  },
};

export function extendScriptElement(scope: WindowScope): void {
  extendDomInterface(scope, "HTMLScriptElement", (prototype, interfaceObject) => {
    const unwrap = (self: unknown) => unwrapDom(self, "HTMLScriptElement");
    const setAsync = (self: unknown, value: unknown) => {
      notForcedAsync.add(unwrap(self));
      if (value) unwrap(self).setAttribute("async", "");
      else unwrap(self).removeAttribute("async");
    };
    defineAccessor(scope, prototype, "async", (self) => isAsync(unwrap(self)), setAsync);
    defineOperation(scope, interfaceObject, "supports", 1, (_, [type]) =>
      TYPES.some((each) => each === type && scope.ua.implementsApi(each)),
    );
  });
}
