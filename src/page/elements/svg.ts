import { fireEvent } from "../jsdom/events.ts";
import type { DomElement } from "../jsdom/nodes.ts";
import type { WindowScope } from "../window/window-scope.ts";
import { type ElementSteps, fetchForElement } from "./steps.ts";

const requested = new WeakMap<DomElement, string>();

/** An `<image>` is fetched like any other. The document that a `<use>` draws from is fetched once, from the page's own origin. */
function fetchReference(scope: WindowScope, element: DomElement): void {
  const href = element.getAttribute("href") ?? element.getAttribute("xlink:href") ?? "";
  const url = /^\s*(#|$)/.test(href) ? undefined : scope.parseUrl(href)?.hrefWithoutFragment;
  if (url === undefined || !element.isConnected || requested.get(element) === url) return;
  requested.set(element, url);
  const isSameOriginOnly = element.localName === "use";
  const documents = scope.once(fetchReference, () => new Set([scope.url.hrefWithoutFragment]));
  if (isSameOriginOnly && documents.has(url)) return;
  if (isSameOriginOnly) documents.add(url);
  const load = {
    url,
    destination: "image",
    initiatorType: isSameOriginOnly ? "other" : "image",
    isSameOriginOnly,
  } as const;
  fetchForElement(scope, element, load, (result) =>
    fireEvent(element, result && scope.ua.isImage(result) ? "load" : "error"),
  );
}

const referring: ElementSteps = {
  connected: fetchReference,
  attributeChanged: (scope, element, name) => name.endsWith("href") && fetchReference(scope, element),
};

export const svgSteps: ReadonlyMap<string, ElementSteps> = new Map([
  ["image", referring],
  ["use", referring],
]);
