import type { Agent } from "../../../agent/agent.ts";
import { WebException } from "../../../agent/errors.ts";
import type { Algorithms, Plain } from "../../../agent/table.ts";
import type { Quirk } from "../../quirk.ts";

/** Takes globals, members and types of script away. The names are separated by white space. */
function without(base: Plain<Algorithms>, names: string): (ua: Agent, name: string) => boolean {
  const absent = new Set(names.trim().split(/\s+/));
  return (ua, name) => !absent.has(name) && base.implementsApi(ua, name);
}

const noFetchLater: Quirk = {
  id: "no-fetch-later",
  summary: "There is no `fetchLater()`, so calling it throws a `ReferenceError`.",
  source: "observed",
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
  algorithms: (base) => ({
    implementsApi: without(base, "sync onsync SyncManager SyncEvent periodicSync backgroundFetch"),
  }),
};

export const absent = [noFetchLater, noSpeculationRules, noClientHints, noBackgroundSync];
