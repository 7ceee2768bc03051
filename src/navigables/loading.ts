import type { Agent } from "../agent/agent.ts";
import { apiBaseUrl } from "../agent/environment.ts";
import type { ElementLoad } from "../fetch/elements.ts";
import type { Response } from "../fetch/response.ts";
import { type HeaderLink, parseLinkHeader } from "../infra/link-header.ts";
import { parseUrl, type Url } from "../infra/url.ts";
import type { Document } from "./records.ts";

loadDocument.spec = "https://html.spec.whatwg.org/multipage/browsing-the-web.html#loading-a-document";
export function loadDocument(ua: Agent, document: Document, response: Response): void {
  ua.processDocumentHeaders(document, response);
  if (ua.host?.load(ua, document, response)) return;
  const finish = (): void => ua.completelyFinishLoading(document);
  if (response.body === null || response.body.stream.state !== "readable") {
    finish();
    return;
  }
  const { environment } = document;
  ua.fullyReadBody(response.body, {
    destination: environment,
    actor: environment.label,
    processBody: finish,
    processBodyError: finish,
  });
}

processDocumentHeaders.spec =
  "https://html.spec.whatwg.org/multipage/document-lifecycle.html#initialise-the-document-object";
export function processDocumentHeaders(ua: Agent, document: Document, response: Response): void {
  const { headerList: headers } = response;
  const { cspList, monitoredCspList } = document.environment.policyContainer;
  if ([...cspList, ...monitoredCspList].some(({ directives }) => directives.has("require-trusted-types-for")))
    ua.warn("not-modelled", "Trusted Types, which its Content Security Policy requires");
  const refresh = headers.get("refresh");
  if (refresh !== null) ua.declarativeRefresh(document, refresh);
  if (headers.has("link")) {
    for (const link of parseLinkHeader(headers.get("link") ?? "")) ua.processHeaderLink(document, link);
  }
  ua.processSpeculationRulesHeader(document, headers);
  ua.noteAcceptedClientHints(document, headers);
}

processHeaderLink.spec = "https://html.spec.whatwg.org/multipage/semantics.html#process-link-headers";
processHeaderLink.omits = "Relations that make no request or connection.";
export function processHeaderLink(ua: Agent, { environment }: Document, link: HeaderLink): void {
  const { target, relations, attributes } = link;
  const load = (fields: Pick<ElementLoad, "destination" | "hint" | "isModule">, url = target): void => {
    const {
      crossorigin: crossOrigin,
      referrerpolicy: referrerPolicy,
      integrity,
      nonce,
    } = Object.fromEntries(attributes);
    ua.fetchElementResource(
      environment,
      { url, crossOrigin, referrerPolicy, integrity, nonce, isFromLinkHeader: true, ...fields },
      () => {},
    );
  };
  if (relations.includes("preconnect"))
    ua.preconnect(environment, target, attributes.get("crossorigin") ?? null);
  if (relations.includes("compression-dictionary")) load({ destination: "compression-dictionary" });
  if (relations.includes("modulepreload")) load({ destination: "script", hint: "preload", isModule: true });
  if (!relations.includes("preload")) return;
  const destination = ua.preloadDestination(attributes.get("as") ?? null, attributes.get("type") ?? null);
  if (destination === null) return;
  const dependsOnScreen = attributes.has("media") || attributes.has("imagesrcset");
  if (dependsOnScreen && ua.host === null)
    ua.warn("not-modelled", "a Link header's media and imagesrcset, in a scenario with no markup");
  const url = dependsOnScreen && ua.host !== null ? ua.host.chooseLinkTarget(link) : target;
  if (url !== null) load({ destination, hint: "preload" }, url);
}

declarativeRefresh.spec =
  "https://html.spec.whatwg.org/multipage/semantics.html#shared-declarative-refresh-steps";
export function declarativeRefresh(ua: Agent, document: Document, input: string): void {
  const [, seconds, rest] =
    /^\s*(?=[\d.])(\d*)(?:\.[\d.]*)?(?:$|(?=[\s;,])\s*[;,]?\s*(.*))/s.exec(input) ?? [];
  if (seconds === undefined || document.willDeclarativelyRefresh) return;
  const unlabelled = (rest ?? "").replace(/^url\s*=\s*/i, "");
  const target = /^(["'])(.*?)(\1|$)/s.exec(unlabelled)?.[2] ?? unlabelled;
  const url = target === "" ? document.url : parseUrl(target, apiBaseUrl(document.environment));
  if (url === null || url.scheme === "javascript") return;
  document.willDeclarativelyRefresh = true;
  const refresh = (): void => ua.performRefresh(document, url, Number(seconds));
  const startTimer = (): void => {
    ua.runtime.startTimer(Number(seconds) * 1000, () =>
      ua.runtime.queueTask(document.environment, "navigation", refresh),
    );
  };
  if (document.isCompletelyLoaded) startTimer();
  else document.afterLoad.push(startTimer);
}

performRefresh.spec =
  "https://html.spec.whatwg.org/multipage/semantics.html#shared-declarative-refresh-steps";
export function performRefresh(ua: Agent, document: Document, url: Url, _seconds: number): void {
  ua.navigate(document.navigable, url, { source: document, historyHandling: "replace" });
}

/** As in browsers, a frame's element gets no `load` for a document that `isBeingLeft` before its own `load`. */
completelyFinishLoading.spec =
  "https://html.spec.whatwg.org/multipage/document-lifecycle.html#completely-finish-loading";
export function completelyFinishLoading(_ua: Agent, document: Document, isBeingLeft = false): void {
  if (document.isCompletelyLoaded || document.state === "destroyed") return;
  document.isCompletelyLoaded = true;
  for (const steps of document.afterLoad.splice(0)) steps();
  const { container } = document.navigable;
  if (isBeingLeft || container === null) return;
  container.pendingTiming?.();
  container.pendingTiming = null;
  container.onSettled?.(true);
}

/** Whether an image that the document already has is used again with no fetch. */
usesAvailableImages.spec = "https://html.spec.whatwg.org/multipage/images.html#list-of-available-images";
export function usesAvailableImages(_ua: Agent, _document: Document): boolean {
  return true;
}

locationHref.spec = "https://html.spec.whatwg.org/multipage/nav-history-apis.html#dom-location-href";
export function locationHref(_ua: Agent, document: Document): string {
  return document.url.href;
}
