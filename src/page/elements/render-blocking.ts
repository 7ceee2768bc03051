import { splitOnAsciiWhitespace } from "../../infra/http-syntax.ts";
import type { Attributes, DomElement } from "../jsdom/nodes.ts";
import type { WindowScope } from "../window/window-scope.ts";

export function asksToBlockRendering(element: Attributes): boolean {
  return splitOnAsciiWhitespace(element.getAttribute("blocking")?.toLowerCase() ?? "").includes("render");
}

/**
 * Nothing is drawn, so this shows only in timing entries. `isImplied` is for what blocks with no `blocking` attribute.
 * https://html.spec.whatwg.org/multipage/dom.html#render-blocking-mechanism
 */
export function blocksRendering({ dom }: WindowScope, element: DomElement, isImplied: boolean): boolean {
  if (!asksToBlockRendering(element)) return isImplied && dom.body === null;
  return dom.body === null || (dom.readyState === "loading" && element.parentElement?.localName === "head");
}
