import { urlOf } from "../../infra/url.ts";
import { enforceEvalPolicy } from "../api/csp.ts";
import { type DomElement, elementsIn, freshBaseURL, isHTML } from "../jsdom/nodes.ts";
import type { WindowScope } from "../window/window-scope.ts";
import type { ElementSteps } from "./steps.ts";

function applyReferrer({ ua, environment }: WindowScope, meta: DomElement): void {
  const content = meta.getAttribute("content");
  if (content && meta.isConnected && meta.getAttribute("name")?.toLowerCase() === "referrer")
    ua.applyMetaReferrer(environment, content, meta.closest("head") !== null);
}

/** https://html.spec.whatwg.org/multipage/semantics.html#pragma-directives */
function applyPragma(scope: WindowScope, meta: DomElement): void {
  const [pragma, content] = [meta.getAttribute("http-equiv")?.toLowerCase(), meta.getAttribute("content")];
  if (!content) return;
  if ((pragma === "accept-ch" || pragma === "delegate-ch") && scope.document.environment.page?.isParsing)
    scope.ua.applyMetaClientHints(scope.document, pragma, content);
  if (pragma === "refresh" && scope.allowsScripts()) scope.ua.declarativeRefresh(scope.document, content);
  if (
    pragma === "content-security-policy" &&
    meta.parentElement !== null &&
    isHTML(meta.parentElement, "head")
  ) {
    scope.ua.applyMetaCsp(scope.environment, content);
    enforceEvalPolicy(scope);
  }
}

export const metaSteps: ElementSteps = {
  connected(scope, meta) {
    applyReferrer(scope, meta);
    applyPragma(scope, meta);
  },
  attributeChanged: (scope, meta, name) =>
    (name === "name" || name === "content") && applyReferrer(scope, meta),
};

function updateBaseUrl({ document, dom }: WindowScope): void {
  const hasBase = elementsIn(dom).some((each) => isHTML(each, "base") && each.hasAttribute("href"));
  document.baseElementUrl = hasBase ? urlOf(freshBaseURL(dom)) : null;
}

export const baseSteps: ElementSteps = {
  connected: updateBaseUrl,
  disconnected: updateBaseUrl,
  attributeChanged: updateBaseUrl,
};
