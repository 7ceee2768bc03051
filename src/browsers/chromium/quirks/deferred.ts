import type { Environment } from "../../../agent/environment.ts";
import { WebException } from "../../../agent/errors.ts";
import { fetchActor } from "../../../fetch/records.ts";
import type { Request } from "../../../fetch/request.ts";
import { utf8Decode } from "../../../infra/bytes.ts";
import { isSameOrigin } from "../../../infra/origin.ts";
import type { Quirk } from "../../quirk.ts";
import { deferredQuotas } from "./deferred-quotas.ts";

function isInsecure({ parent, origin, creationUrl: { scheme } }: Environment): boolean {
  return scheme === "data" || (parent === null ? origin.isOpaque && scheme === "about" : isInsecure(parent));
}

const insecureDocuments: Quirk = {
  id: "no-fetch-later-in-data-documents",
  summary:
    "A `data:` document, a top-level `about:blank` with an opaque origin, and the frames in them have no `fetchLater()`.",
  source: "observed",
  algorithms: (base) => ({
    isFetchLaterExposed: (ua, client) => base.isFetchLaterExposed(ua, client) && !isInsecure(client),
  }),
};

function isRefusedByMode({ mode, redirectMode, origin, urlList }: Request): boolean {
  const mustStayHome = mode === "same-origin" || (mode === "no-cors" && redirectMode !== "follow");
  return mustStayHome && !isSameOrigin(origin, urlList[0].origin);
}

const droppedAtCall: Quirk = {
  id: "fetch-later-dropped-at-call",
  summary:
    "`fetchLater()` silently drops a request that CSP or its own mode would block, so it is never activated.",
  source: "observed",
  after: ["csp-checked-at-call"],
  algorithms: (base) => ({
    queueDeferredFetch(ua, request, ...rest) {
      const record = base.queueDeferredFetch(ua, request, ...rest);
      if (isRefusedByMode(request) || ua.blockRequestByCsp(request)) ua.abortDeferredFetch(record);
      return record;
    },
  }),
};

const noTimingEntry: Quirk = {
  id: "fetch-later-has-no-timing",
  summary: "A deferred fetch gets no resource timing entry.",
  source: "observed",
  algorithms: (base) => ({
    queueDeferredFetch(ua, request, ...rest) {
      request.initiatorType = null;
      return base.queueDeferredFetch(ua, request, ...rest);
    },
  }),
};

const abortCancels: Quirk = {
  id: "fetch-later-abort-cancels",
  summary: "Aborting a deferred fetch that has already been sent cancels its request.",
  source: "observed",
  algorithms: (base) => ({
    abortDeferredFetch(ua, record) {
      base.abortDeferredFetch(ua, record);
      if (record.controller !== null) ua.abortFetchController(record.controller);
    },
  }),
};

const bareQuotaError: Quirk = {
  id: "quota-error-has-no-figures",
  summary: "The `QuotaExceededError` from `fetchLater()` has no values for `quota` and `requested`.",
  source: "observed",
  algorithms: (base) => ({
    enforceDeferredFetchQuota(ua, client, request) {
      try {
        base.enforceDeferredFetchQuota(ua, client, request);
      } catch (error) {
        if (!(error instanceof WebException)) throw error;
        throw new WebException(error.name, error.reason, error.message).shownAs(error.shown);
      }
    },
  }),
};

const textLength: Quirk = {
  id: "fetch-later-counts-characters",
  summary:
    "A deferred fetch's string body is charged to the quota by its length in UTF-16, not by its bytes.",
  source: "observed",
  algorithms: (base) => ({
    totalRequestLength(ua, request) {
      const { body } = request;
      const spared = body?.isText && body.source ? body.source.length - utf8Decode(body.source).length : 0;
      return base.totalRequestLength(ua, request) - spared;
    },
  }),
};

const afterPreloads: Quirk = {
  id: "fetch-later-after-preloads",
  summary:
    "The deferred fetches of a page that enters the back/forward cache are sent after the next page's `Link` preloads.",
  source: "observed",
  algorithms: (base) => ({
    /** The page is frozen by a message that is sent once the next one has committed. */
    *obtainResponse(ua, params) {
      const { request, controller } = params;
      if (
        request.source === "deferred" &&
        request.urlList.length === 1 &&
        request.client?.activity === "frozen"
      ) {
        ua.runtime.soon(fetchActor(request), "fetch", () => controller.changed.fire());
        yield controller.changed;
      }
      return yield* base.obtainResponse(ua, params);
    },
  }),
};

export const deferredFetches = [
  insecureDocuments,
  droppedAtCall,
  noTimingEntry,
  abortCancels,
  bareQuotaError,
  textLength,
  afterPreloads,
  ...deferredQuotas,
];
