import { currentUrl, type Request } from "../../../fetch/request.ts";
import { isSameOrigin } from "../../../infra/origin.ts";
import { urlOf } from "../../../infra/url.ts";
import type { Quirk } from "../../quirk.ts";

declare module "../../../agent/environment.ts" {
  interface Environment {
    /** For `csp-report-sent-once`, the reports that it has made. */
    cspReports?: Set<string>;
  }
}

declare module "../../../fetch/request.ts" {
  interface Request {
    /** For `csp-checked-at-call`, its violations so far. */
    cspViolations?: Set<string>;
  }
}

/** Adds a key to a set, and says whether it was new. */
function isNew(known: Set<string>, key: string): boolean {
  return known.size < known.add(key).size;
}

const checkedAtCall: Quirk = {
  id: "csp-checked-at-call",
  summary:
    "A deferred fetch is held against CSP when `fetchLater()` is called, and is not reported again when it is sent.",
  source: "observed",
  algorithms: (base) => ({
    queueDeferredFetch(ua, request, ...rest) {
      const record = base.queueDeferredFetch(ua, request, ...rest);
      ua.reportCspViolationsForRequest(request);
      return record;
    },

    reportCspViolation(ua, violation) {
      const { request, disposition, policy } = violation;
      const key = `${request?.urlList.length} ${disposition} ${policy.text}`;
      if (!request || isNew((request.cspViolations ??= new Set()), key))
        base.reportCspViolation(ua, violation);
    },
  }),
};

/** Reports give the place in a script that made the request. The kind of call stands in for that. */
function callerOf({ source, destination, mode, urlList, isFromLinkHeader }: Request): string {
  return urlList.length > 1 || isFromLinkHeader || destination === "image" || mode === "navigate"
    ? ""
    : source;
}

const sentOnce: Quirk = {
  id: "csp-report-sent-once",
  summary: "A page never sends the same CSP report twice.",
  source: "observed",
  algorithms: (base) => ({
    reportCspViolation(ua, violation) {
      const { global, request, policy } = violation;
      const report = ua.serializeCspViolation(violation) + (request ? callerOf(request) : "");
      const directives = new Map(policy.directives);
      if (!isNew((global.cspReports ??= new Set()), report)) directives.delete("report-uri");
      base.reportCspViolation(ua, { ...violation, policy: { ...policy, directives } });
    },
  }),
};

const frameReport: Quirk = {
  id: "csp-frame-report",
  summary:
    "A CSP report about a frame names the URL after redirects, and only its origin if that is not the page's.",
  source: "observed",
  algorithms: (base) => ({
    describeCspViolation(ua, violation) {
      const { request, directive, global } = violation;
      if (request?.mode !== "navigate") return base.describeCspViolation(ua, violation);
      const url = currentUrl(request);
      const isHidden =
        directive === "frame-src" && !url.origin.isOpaque && !isSameOrigin(url.origin, global.origin);
      const told = isHidden
        ? { ...url, includesCredentials: false, hrefWithoutFragment: url.origin.serialized }
        : url;
      return base.describeCspViolation(ua, { ...violation, url: told });
    },
  }),
};

const ancestorsReport: Quirk = {
  id: "csp-frame-ancestors-report",
  summary:
    "A CSP report about `frame-ancestors` is sent with `Origin: null`, and names only the frame's origin.",
  source: "third_party/blink/renderer/core/loader/ping_loader.cc: PingLoader::SendViolationReport",
  algorithms: (base) => ({
    createCspReportRequest(ua, violation, endpoint) {
      const request = base.createCspReportRequest(ua, violation, endpoint);
      if (violation.isOfResponse) request.origin = ua.newOpaqueOrigin();
      return request;
    },

    describeCspViolation(ua, violation) {
      const { url, isOfResponse } = violation;
      if (!isOfResponse || typeof url === "string") return base.describeCspViolation(ua, violation);
      return base.describeCspViolation(ua, { ...violation, url: urlOf(url.origin.serialized) });
    },
  }),
};

export const cspReports = [checkedAtCall, sentOnce, frameReport, ancestorsReport];
