import type { Agent } from "../agent/agent.ts";
import { apiBaseUrl } from "../agent/environment.ts";
import { removeItem } from "../infra/lists.ts";
import { isSameOrigin } from "../infra/origin.ts";
import { aboutBlank, isHttpUrl, matchesAboutBlank, parseUrl, type Url, urlOf } from "../infra/url.ts";
import { newNavigable } from "./new-navigable.ts";
import {
  type Container,
  type ContainerAttributes,
  type Document,
  type Navigable,
  parentDocument,
} from "./records.ts";

/** Makes the frame with its initial about:blank. `processIframeAttributes` then loads it. */
createChildNavigable.spec =
  "https://html.spec.whatwg.org/multipage/document-sequences.html#create-a-new-child-navigable";
export function createChildNavigable(
  ua: Agent,
  document: Document,
  name: string,
  attributes: Partial<ContainerAttributes>,
): Container {
  const parent = document.navigable;
  const navigable = newNavigable(ua, name, name, parent.depth + 1);
  const container: Container = {
    document,
    navigable,
    localName: attributes.localName ?? "iframe",
    src: attributes.src ?? null,
    srcdoc: attributes.srcdoc ?? null,
    allow: attributes.allow ?? null,
    sandbox: attributes.sandbox ?? null,
    referrerPolicy: attributes.referrerPolicy ?? null,
    reservation: "none",
    pendingTiming: null,
    onSettled: null,
  };
  // https://wicg.github.io/nav-speculation/prerendering.html#creating-navigables-patch
  navigable.tab = parent.tab; // 1: the loading mode is that of the tab
  navigable.container = container;
  const { allow, sandbox } = container;
  ua.emit({
    type: "navigable-created",
    navigable: navigable.id,
    name,
    parent: document.id,
    opener: null,
    isPrerender: false,
    allow,
    sandbox,
  });
  const { documentState, step } = parent.activeEntry;
  const firstStep = parent.entries.find((entry) => entry.documentState === documentState)?.step ?? step;
  ua.createInitialAboutBlank(navigable, document, firstStep);
  documentState.nestedHistories.add(navigable.entries);
  document.containers.push(container);
  return container;
}

processIframeAttributes.spec =
  "https://html.spec.whatwg.org/multipage/iframe-embed-object.html#process-the-iframe-attributes";
processIframeAttributes.omits = "Lazy loading.";
export function processIframeAttributes(ua: Agent, container: Container, initialInsertion: boolean): void {
  if (!(initialInsertion && ua.restoreFrame(container)))
    ua.navigateFrameByAttributes(container, initialInsertion);
}

navigateFrameByAttributes.spec =
  "https://html.spec.whatwg.org/multipage/iframe-embed-object.html#process-the-iframe-attributes";
export function navigateFrameByAttributes(ua: Agent, container: Container, initialInsertion: boolean): void {
  const { document, navigable, src, srcdoc } = container;
  const srcUrl = (src ? parseUrl(src, apiBaseUrl(document.environment)) : null) ?? aboutBlank;
  const url = srcdoc === null ? srcUrl : urlOf("about:srcdoc");
  if (ua.wouldNestForever(container, url)) {
    ua.warn("recursive-frame", url.href);
    container.onSettled?.(false);
  } else if (initialInsertion && matchesAboutBlank(url)) {
    navigable.activeDocument.url = url;
    container.onSettled?.(true);
  } else {
    ua.navigate(navigable, url, {
      source: document,
      historyHandling: navigable.activeDocument.isCompletelyLoaded ? "auto" : "replace",
      referrerPolicy: ua.parseReferrerPolicyAttribute(container.referrerPolicy),
      resource: srcdoc ?? undefined,
    });
    // Browsers fire `load` after a fragment navigation in another origin's frame, lest its parent learn what it shows.
    if (
      navigable.ongoingNavigation === null &&
      url.scheme !== "javascript" &&
      navigable.activeDocument.isCompletelyLoaded
    )
      container.onSettled?.(!isSameOrigin(navigable.activeDocument.origin, document.origin));
  }
}

/** The text refuses the first repeat of an ancestor's URL. Browsers allow one, and pages depend on that. */
wouldNestForever.spec =
  "https://html.spec.whatwg.org/multipage/iframe-embed-object.html#shared-attribute-processing-steps-for-iframe-and-frame-elements";
export function wouldNestForever(_ua: Agent, container: Container, url: Url): boolean {
  let repeats = 0;
  for (let above: Document | null = container.document; above !== null; above = parentDocument(above)) {
    if (above.url.hrefWithoutFragment === url.hrefWithoutFragment) repeats++;
  }
  return repeats > 1 && isHttpUrl(url);
}

/** The text destroys a removed frame's document with no events. Every browser unloads it, as here. */
destroyChildNavigable.spec =
  "https://html.spec.whatwg.org/multipage/document-sequences.html#destroy-a-child-navigable";
export function destroyChildNavigable(ua: Agent, container: Container): void {
  const { document, navigable } = container;
  if (navigable.isDestroyed) return;
  container.onSettled = null;
  if (navigable.activeDocument.isUnloading) ua.destroyDocumentAndDescendants(navigable.activeDocument);
  else ua.unloadDocumentAndDescendants(navigable.activeDocument, false);
  ua.destroyNavigable(navigable);
  removeItem(document.containers, container);
  document.navigable.activeEntry.documentState.nestedHistories.delete(navigable.entries);
}

destroyNavigable.spec =
  "https://html.spec.whatwg.org/multipage/document-sequences.html#garbage-collection-and-browsing-contexts";
export function destroyNavigable(ua: Agent, navigable: Navigable): void {
  if (navigable.isDestroyed) return;
  navigable.isDestroyed = true;
  ua.cancelNavigation(navigable, "navigation-stopped");
  ua.emit({ type: "navigable-destroyed", navigable: navigable.id });
}
