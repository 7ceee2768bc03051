import { currentUrl } from "../../../fetch/request.ts";
import { clientHints, lowEntropyHints } from "../../../storage/client-hint-values.ts";
import type { Quirk } from "../../quirk.ts";

declare module "../../../navigables/navigation-record.ts" {
  interface Navigation {
    /** The client hints of its first request. */
    firstHints?: readonly string[];
  }
}

const restartNeedsNewHint: Quirk = {
  id: "critical-hint-sent-before-redirect",
  summary:
    "`Critical-CH` does not start a navigation again if its first request, before any redirect, had every hint that is now asked for.",
  source:
    "content/browser/client_hints/critical_client_hints_throttle.cc: CriticalClientHintsThrottle::MaybeRestartWithHints",
  algorithms: (base) => ({
    createRequestForNavigation(ua, navigation) {
      const request = base.createRequestForNavigation(ua, navigation);
      navigation.firstHints = ua.stores.clientHints.get(currentUrl(request).origin.key) ?? [];
      return request;
    },

    mayRestartForHints(ua, navigation, request) {
      const first = [...lowEntropyHints, ...(navigation.firstHints ?? [])];
      const isNew = (name: string) => clientHints.has(name) && !first.includes(name);
      return !!ua.wantedClientHints(request)?.some(isNew) && base.mayRestartForHints(ua, navigation, request);
    },
  }),
};

export const criticalHints = [restartNeedsNewHint];
