import type { Agent } from "../../../agent/agent.ts";
import { fetchActor } from "../../../fetch/records.ts";
import type { Request } from "../../../fetch/request.ts";
import { inclusiveDescendantDocuments } from "../../../navigables/records.ts";
import { serializeCookies } from "../../../storage/cookie.ts";
import type { Stores } from "../../../storage/stores.ts";
import type { Quirk } from "../../quirk.ts";

declare module "../../../fetch/request.ts" {
  interface Request {
    /** Its first hop's cookies, from before a script changed them. */
    earlierCookies?: string;
  }
}

function unsentRequests({ tabs }: Agent): Request[] {
  return tabs
    .flatMap(({ navigable }) => inclusiveDescendantDocuments(navigable.activeDocument))
    .flatMap(({ environment }) => [...environment.fetchGroup.fetchRecords])
    .filter(({ request, controller }) => controller.exchange === null && request.urlList.length === 1)
    .map(({ request }) => request);
}

function keepEarlierCookies(ua: Agent, stores: Stores, request: Request): void {
  request.earlierCookies ??= serializeCookies(ua.retrieveCookies(stores, ua.cookieAccessOfRequest(request)));
}

/** The request and the write travel apart. The write wins by default, and the other order is a choice of the schedule. */
const requestOutrunsCookie: Quirk = {
  id: "request-outruns-cookie",
  summary:
    "A request sometimes leaves without a cookie that its script wrote to `document.cookie` just after starting it.",
  source: "observed",
  algorithms: (base) => ({
    setCookie(ua, stores, line, access) {
      for (const request of access.isScript ? unsentRequests(ua) : [])
        if (ua.runtime.choose(fetchActor(request), "outrun-cookie", 2) === 1)
          keepEarlierCookies(ua, stores, request);
      base.setCookie(ua, stores, line, access);
    },

    appendCookieHeader(ua, request) {
      const { earlierCookies, urlList, headerList: headers } = request;
      if (earlierCookies === undefined || urlList.length > 1) base.appendCookieHeader(ua, request);
      else if (earlierCookies !== "") headers.append("Cookie", earlierCookies);
    },
  }),
};

const scannerRunsFirst: Quirk = {
  id: "scanner-runs-first",
  summary: "The preload scanner has asked for a page's resources before even its first inline script runs.",
  source: "observed",
  needs: [requestOutrunsCookie.id],
  after: [requestOutrunsCookie.id],
  algorithms: (base) => ({
    scansBeforeInlineScripts: () => true,

    setCookie(ua, stores, line, access) {
      for (const request of access.isScript ? unsentRequests(ua) : []) {
        const scanned = [...(request.client?.document?.speculativeFetches?.values() ?? [])];
        if (scanned.some((each) => each?.controller?.id === request.fetch))
          keepEarlierCookies(ua, stores, request);
      }
      base.setCookie(ua, stores, line, access);
    },
  }),
};

export const cookieRaces = [requestOutrunsCookie, scannerRunsFirst];
