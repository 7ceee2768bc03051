import { minimizeMimeType, parseMimeType } from "../../infra/mime.ts";
import { defineAccessor } from "../idl/members.ts";
import { fireEvent } from "../jsdom/events.ts";
import { extendDomInterface } from "../jsdom/interfaces.ts";
import { type DomElement, elementsIn, isHTML, unwrapDom } from "../jsdom/nodes.ts";
import { Rendering } from "../window/rendering.ts";
import { viewOf } from "../window/window-proxy.ts";
import type { WindowScope } from "../window/window-scope.ts";
import { containerOfFrame, frameSteps, openFrame } from "./frame.ts";
import { type ElementSteps, fetchForElement } from "./steps.ts";

const IMAGE_PATH = /\.(a?png|avif|bmp|gif|ico|jpe?g|webp)$/i;

/** The `<object>` elements that show their children, since their own resource has failed. */
const fallenBack = new WeakSet<DomElement>();

/** Stands for each element's latest load, which waits until the element is rendered. */
const attempts = new WeakMap<DomElement, object>();

function sourceAttributeOf({ localName }: DomElement): string {
  return localName === "object" ? "data" : "src";
}

function isUnusedFallback({ parentElement: parent }: DomElement): boolean {
  if (parent === null) return false;
  const hasOwnContent = isHTML(parent, "object") && !!parent.getAttribute("data") && !fallenBack.has(parent);
  return hasOwnContent || isHTML(parent, "audio", "video") || isUnusedFallback(parent);
}

function fail(scope: WindowScope, element: DomElement): void {
  fireEvent(element, "error");
  fallBack(scope, element);
}

function fallBack(scope: WindowScope, element: DomElement): void {
  if (element.localName !== "object") return;
  fallenBack.add(element);
  for (const child of elementsIn(element))
    if (child !== element && isHTML(child, "embed", "object")) load(scope, child);
}

/** Browsers choose before they fetch: what its type or its extension calls a picture is a subresource, and all else is a frame. */
function obtain(scope: WindowScope, element: DomElement, url: string): void {
  const [type, path] = [element.getAttribute("type"), scope.parseUrl(url)?.path];
  const essence = parseMimeType(type ?? "")?.essence;
  if (essence && essence !== "application/pdf" && minimizeMimeType(essence) === "")
    return fallBack(scope, element);
  const isPicture = type ? /^image\/(?!svg)/i.test(type) : IMAGE_PATH.test(path ?? "");
  if (!isPicture && path !== undefined) return openFrame(scope, element, () => fail(scope, element));
  fetchForElement(scope, element, { url, destination: element.localName as "embed" | "object" }, (result) =>
    result?.ok ? fireEvent(element, "load") : fail(scope, element),
  );
}

/** https://html.spec.whatwg.org/multipage/iframe-embed-object.html#the-object-element */
function load(scope: WindowScope, element: DomElement): void {
  frameSteps.disconnected?.(scope, element);
  fallenBack.delete(element);
  const attempt = {};
  attempts.set(element, attempt);
  const url = element.getAttribute(sourceAttributeOf(element));
  if (!url || !element.isConnected || isUnusedFallback(element)) return;
  Rendering.of(scope).whenRendered(
    element,
    () => attempts.get(element) === attempt && element.isConnected,
    () => obtain(scope, element, url),
  );
}

/** For `<object>` and `<embed>`. */
export const objectSteps: ElementSteps = {
  connected: load,
  disconnected: (scope, element) => frameSteps.disconnected?.(scope, element),
  attributeChanged: (scope, element, name) => name === sourceAttributeOf(element) && load(scope, element),
};

export function extendObjectElement(scope: WindowScope): void {
  extendDomInterface(scope, "HTMLObjectElement", (prototype) =>
    defineAccessor(scope, prototype, "contentWindow", (self) => {
      const navigable = containerOfFrame(unwrapDom(self, "HTMLObjectElement"))?.navigable;
      return navigable ? viewOf(scope, navigable) : null;
    }),
  );
}
