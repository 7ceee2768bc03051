import type { Agent } from "../agent/agent.ts";
import type { Steps } from "../agent/threads.ts";
import { refusal } from "../fetch/response.ts";
import { isSameOrigin } from "../infra/origin.ts";
import {
  cachedDocuments,
  type Document,
  inclusiveDescendantDocuments,
  isInclusiveAncestor,
  type Navigable,
} from "../navigables/records.ts";
import { parseSandboxFlags } from "../navigables/sandbox-flags.ts";
import type { ClearScope } from "./clear-site-data.ts";
import type { ClearType } from "./clear-types.ts";

/** The tab or frame that the response is a navigation of, if it is one. */
function navigatedBy({ request }: ClearScope): Navigable | undefined {
  return request.source === "navigation" ? request.reservedClient?.navigable : undefined;
}

/** Here a browsing context is known by its active document. Prerendered pages are left to `"prerenderCache"`. */
prepareToClearOriginData.spec =
  "https://w3c.github.io/webappsec-clear-site-data/#abstract-opdef-prepare-to-clear-origins-data";
export function prepareToClearOriginData(
  ua: Agent,
  scope: ClearScope,
  types: readonly ClearType[],
): Document[] {
  const sandboxed: Document[] = []; // 1
  if (!types.includes("executionContexts")) return sandboxed; // 2
  // Ours: an isolated prefetch reaches no page, and nor does a reload that clearing caused, or two tabs of one
  // origin would reload each other for ever.
  if (scope.stores !== ua.stores || navigatedBy(scope)?.ongoingNavigation?.isCausedByClearing)
    return sandboxed;
  const tabs = ua.tabs.filter(({ prerender }) => prerender === null);
  // 3, 3.1
  for (const document of tabs.flatMap((tab) => inclusiveDescendantDocuments(tab.navigable.activeDocument))) {
    if (document.state !== "active" || !ua.isDocumentInClearScope(document, scope)) continue; // 3.2
    document.sandboxFlags = parseSandboxFlags(""); // 3.3
    sandboxed.push(document); // 3.4
  }
  return sandboxed; // 4
}

isDocumentInClearScope.spec =
  "https://w3c.github.io/webappsec-clear-site-data/#abstract-opdef-prepare-to-clear-origins-data";
isDocumentInClearScope.steps = "3.2";
export function isDocumentInClearScope(
  _ua: Agent,
  { origin, environment }: Document,
  scope: ClearScope,
): boolean {
  return isSameOrigin(origin, scope.origin) && environment.topLevelOrigin.site === scope.partition; // 3.2
}

reloadBrowsingContexts.spec =
  "https://w3c.github.io/webappsec-clear-site-data/#abstract-opdef-reload-browsing-contexts";
export function reloadBrowsingContexts(ua: Agent, contexts: readonly Document[], scope: ClearScope): void {
  const target = navigatedBy(scope);
  let lastReloaded: Document | null = null;
  // 1
  for (const context of contexts) {
    // Ours: a frame is left to its parent, when that is reloaded too.
    if (lastReloaded !== null && isInclusiveAncestor(lastReloaded.navigable, context.navigable)) continue;
    lastReloaded = context;
    ua.makeDocumentUnsalvageable(context, refusal("bfcache-cleared"));
    ua.clearPostResponses(scope.origin); // Ours
    const awaited = target && isInclusiveAncestor(target, context.navigable) ? target : null;
    ua.runtime.inParallel(context.navigable.name, "reload", reloadAfterNavigation(ua, context, awaited)); // 1.1
  }
}

/** A document that the response is about to replace is reloaded only if it stays, as after a 204. */
function* reloadAfterNavigation(ua: Agent, document: Document, awaited: Navigable | null): Steps {
  while (awaited?.ongoingNavigation) yield awaited.ongoingNavigation.changed;
  ua.runtime.queueTask(document.environment, "navigation", () => {
    const navigation = ua.reload(document.navigable, document);
    if (navigation !== null) navigation.isCausedByClearing = true;
  });
}

clearBfcache.spec = "https://w3c.github.io/webappsec-clear-site-data/#abstract-opdef-clear-cache-for-origin";
clearBfcache.steps = "4";
export function clearBfcache(ua: Agent, scope: ClearScope): void {
  // 4 erratum: clearing-skips-bfcache; the text never names the back/forward cache, and here it counts as one of these
  for (const document of ua.tabs.flatMap(cachedDocuments))
    if (ua.isDocumentInClearScope(document, scope)) ua.evictDocument(document, refusal("bfcache-cleared"));
}
