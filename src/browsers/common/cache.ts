import { isNullBodyStatus } from "../../fetch/response.ts";
import { HeaderList } from "../../infra/header-list.ts";
import { hasMember, hasValidator, variedHeaders, variesAlike } from "../../storage/cache-policy.ts";
import type { StoredResponse } from "../../storage/stores.ts";
import type { Quirk } from "../quirk.ts";

export const pastExpiresIsZeroLifetime: Quirk = {
  id: "past-expires-is-zero-lifetime",
  summary:
    "An `Expires` in the past is a lifetime of zero, so `stale-while-revalidate` runs from when the response came.",
  source: "observed",
  algorithms: (base) => ({
    freshnessLifetime: (ua, stored) => Math.max(0, base.freshnessLifetime(ua, stored)),
  }),
};

export const responsePragmaNoCache: Quirk = {
  id: "response-pragma-no-cache",
  summary: "`Pragma: no-cache` on a response counts as `Cache-Control: no-cache`.",
  source: "observed",
  algorithms: (base) => ({
    forbidsReuse: (ua, stored) =>
      hasMember(stored.head.headers, "pragma", "no-cache") || base.forbidsReuse(ua, stored),
  }),
};

export const anyStatusIsStored: Quirk = {
  id: "any-status-is-stored",
  summary: "A response of almost any status is stored, since `force-cache` and going back can use it.",
  source: "observed",
  algorithms: () => ({
    isStorableResponse: (ua, request, { status, headerList }) =>
      request.method === "GET" &&
      ![206, 401, 407, 416].includes(status) &&
      !(status === 304 && request.headerList.has("range")) &&
      !ua.responseDirectives(headerList).has("no-store"),
  }),
};

export const promisedBodyIsNotStored: Quirk = {
  id: "promised-body-is-not-stored",
  summary: "A response whose status allows no body is not stored if its `Content-Length` promises one.",
  source: "observed",
  after: ["any-status-is-stored"],
  algorithms: (base) => ({
    isStorableResponse: (ua, request, response) =>
      !(isNullBodyStatus(response.status) && Number(response.headerList.get("content-length")) > 0) &&
      base.isStorableResponse(ua, request, response),
  }),
};

export function isValidatable({ head: { status, headers } }: StoredResponse): boolean {
  return status === 200 && !!(headers.get("etag") || headers.get("last-modified"));
}

export const only200IsValidated: Quirk = {
  id: "only-200-is-validated",
  summary: "Only a stored 200 is revalidated, and a 304 that nobody asked for is an ordinary response.",
  source: "observed",
  algorithms: (base) => ({
    appendValidators(ua, request, stored) {
      if (isValidatable(stored)) base.appendValidators(ua, request, stored);
    },

    confirmsStoredResponse: (ua, request, response) =>
      hasValidator(request.headerList) && base.confirmsStoredResponse(ua, request, response),
  }),
};

export const otherVariantIsValidated: Quirk = {
  id: "other-variant-is-validated",
  summary:
    "When the stored response is another variant by `Vary`, its `ETag` is sent, and a 304 lets it serve.",
  source: "observed",
  settings: { cacheTransactions: true },
  algorithms: (base) => ({
    selectFromEntry: (_ua, { opened }) => opened,

    storedResponseFreshness: (ua, stored, request) =>
      variesAlike(stored, request) ? base.storedResponseFreshness(ua, stored, request) : "stale",

    takesStaleResponse: (ua, request, stored) =>
      variesAlike(stored, request) && base.takesStaleResponse(ua, request, stored),

    appendValidators(ua, request, stored) {
      base.appendValidators(ua, request, stored);
      if (!variesAlike(stored, request)) request.headerList.delete("if-modified-since");
    },

    freshenStoredResponse(ua, request, stored, notModified) {
      const freshened = base.freshenStoredResponse(ua, request, stored, notModified);
      stored.varied = variedHeaders(freshened.head.headers, request);
      return freshened;
    },
  }),
};

const NOT_UPDATED =
  /^(content-(encoding|length|location|md5|range|type)|etag|x-frame-options|x-(content|webkit)-.*|(www|proxy)-authenticate|upgrade)$/;

export const notModifiedKeepsOldHeaders: Quirk = {
  id: "304-keeps-old-headers",
  summary:
    "A 304 leaves an old `Age` or `Date` in place, and cannot change the `ETag` or some security headers.",
  source: "observed",
  algorithms: () => ({
    updateStoredHeaders(_ua, stored, notModified) {
      const updates = notModified.filter(({ key }) => !NOT_UPDATED.test(key));
      return new HeaderList([...stored.filter(({ key }) => !updates.has(key)).all, ...updates.all]);
    },
  }),
};
