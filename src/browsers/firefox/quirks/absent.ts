import type { Agent } from "../../../agent/agent.ts";
import { WebException } from "../../../agent/errors.ts";
import type { Algorithms, Plain } from "../../../agent/table.ts";
import type { Quirk } from "../../quirk.ts";

/** Takes globals, members and types of script away. The names are separated by white space. */
function without(base: Plain<Algorithms>, names: string): (ua: Agent, name: string) => boolean {
  const absent = new Set(names.trim().split(/\s+/));
  return (ua, name) => !absent.has(name) && base.implementsApi(ua, name);
}

const NO_QUOTA = "There are no deferred fetches, and so no quota for them";

const noFetchLater: Quirk = {
  id: "no-fetch-later",
  summary: "There is no `fetchLater()`, so calling it throws a `ReferenceError`.",
  source: "observed",
  lacks: "fetchLater()",
  breaks: { "quota-not-lost": NO_QUOTA, "quota-conserved": NO_QUOTA },
  algorithms: (base) => ({
    implementsApi: without(base, "fetchLater FetchLaterResult"),
    isFetchLaterExposed: () => false,
    fetchLater(ua) {
      ua.warn("browser-lacks", "fetchLater()");
      throw new WebException("ReferenceError", "browser-lacks", "fetchLater is not defined");
    },
    availableDeferredFetchQuota: () => 0,
  }),
};

const noSpeculationRules: Quirk = {
  id: "no-speculation-rules",
  summary: "Speculation rules are ignored, in a script and in a header, so nothing is ever prerendered.",
  source: "observed",
  lacks: "speculation rules",
  algorithms: (base) => ({
    implementsApi: without(base, "speculationrules prerendering onprerenderingchange activationStart"),
    addInlineRuleSet(ua) {
      ua.warn("browser-lacks", "speculation rules");
      return null;
    },
    processSpeculationRulesHeader(ua, _document, headers) {
      if (headers.has("speculation-rules")) ua.warn("browser-lacks", "speculation rules");
    },
  }),
};

const noClientHints: Quirk = {
  id: "no-client-hints",
  summary: "No client hints are sent, whatever `Accept-CH` and `Critical-CH` ask for.",
  source: "observed",
  lacks: "client hints",
  algorithms: (base) => ({
    implementsApi: without(base, "userAgentData deviceMemory connection"),
    acceptedClientHints: () => null,
    applyMetaClientHints() {},
  }),
};

const noBackgroundSync: Quirk = {
  id: "no-background-sync",
  summary: "A service worker's registration has no `sync`.",
  source: "observed",
  lacks: "background sync",
  algorithms: (base) => ({
    implementsApi: without(base, "sync onsync SyncManager SyncEvent periodicSync backgroundFetch"),
  }),
};

const noPageLifecycle: Quirk = {
  id: "no-freeze-events",
  summary: "A page gets no `freeze` or `resume` event, and has no `document.wasDiscarded`.",
  source: "observed",
  lacks: "the freeze and resume events",
  algorithms: (base) => ({ implementsApi: without(base, "onfreeze onresume wasDiscarded") }),
};

const noStreamedUploads: Quirk = {
  id: "no-streamed-uploads",
  summary:
    "A request cannot have a stream as its body, and sends the text `[object ReadableStream]` in its place.",
  source: "observed",
  lacks: "streamed uploads",
  algorithms: (base) => ({ implementsApi: without(base, "duplex") }),
};

const fewerMembers: Quirk = {
  id: "fewer-members",
  summary:
    "Some members and types of performance entry are missing, such as `deliveryType`, `isReloadNavigation`, `layout-shift` and `longtask`.",
  source: "observed",
  lacks: "some members and types of performance entry",
  algorithms: (base) => ({
    implementsApi: without(
      base,
      `renderBlockingStatus confidence criticalCHRestart contentEncoding
      workerRouterEvaluationStart workerCacheLookupStart workerMatchedRouterSource workerFinalRouterSource
      deliveryType notRestoredReasons NotRestoredReasons layout-shift longtask long-animation-frame visibility-state first-paint
      isReloadNavigation isHistoryNavigation textStream QuotaExceededError WebSocketStream
      onpageswap onpagereveal PageSwapEvent PageRevealEvent`,
    ),
  }),
};

export const absent = [
  noPageLifecycle,
  noStreamedUploads,
  fewerMembers,
  noFetchLater,
  noSpeculationRules,
  noClientHints,
  noBackgroundSync,
];
