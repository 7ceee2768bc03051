import type { Quirk } from "../quirk.ts";

export const wildcardCoversAuthorization: Quirk = {
  id: "wildcard-covers-authorization",
  summary: "A `*` in a preflight's `Access-Control-Allow-Headers` covers `Authorization` too.",
  source: "observed",
  algorithms: (base) => ({
    checkPreflightGrant(ua, request, { methods, headerNames }) {
      const covers = request.credentialsMode !== "include" && headerNames.includes("*");
      const grant = { methods, headerNames: covers ? [...headerNames, "authorization"] : headerNames };
      return base.checkPreflightGrant(ua, request, grant);
    },
  }),
};

export const negativePreflightMaxAge: Quirk = {
  id: "negative-preflight-max-age",
  summary: "A negative `Access-Control-Max-Age` means that the preflight is not cached.",
  source: "observed",
  algorithms: (base) => ({
    extractPreflightMaxAge(ua, response) {
      const isNegative = /^-\d+$/.test(response.headerList.get("access-control-max-age") ?? "");
      return isNegative ? 0 : base.extractPreflightMaxAge(ua, response);
    },
  }),
};

export const credentialedWildcardNotCached: Quirk = {
  id: "credentialed-wildcard-not-cached",
  summary: "A `*` that was granted to a request with credentials covers no later request, even one without.",
  source: "observed",
  algorithms: (base) => ({
    createCacheEntry(ua, request, maxAge, method, headerName) {
      if ((method ?? headerName) !== "*" || request.credentialsMode !== "include")
        base.createCacheEntry(ua, request, maxAge, method, headerName);
    },
  }),
};
