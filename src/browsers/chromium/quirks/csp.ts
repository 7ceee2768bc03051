import type { Replacements } from "../../../agent/patch.ts";
import type { CspViolation } from "../../../fetch/csp-reports.ts";
import { type CspPolicy, hasKeyword } from "../../../fetch/csp-syntax.ts";
import { currentUrl, type Request } from "../../../fetch/request.ts";
import { isSameOrigin } from "../../../infra/origin.ts";
import { urlOf } from "../../../infra/url.ts";

declare module "../../../agent/environment.ts" {
  interface Environment {
    /** Under the `chromium` patch, the reports that it has made. */
    cspReports?: Set<string>;
    /** Under the `chromium` patch, the request that is being held against its policies. */
    cspSubject?: Request | undefined;
    /** Under the `chromium` patch, whether its requests come from a `Link` header just now. */
    isFollowingLink?: boolean;
  }
}

declare module "../../../fetch/request.ts" {
  interface Request {
    /** Under the `chromium` patch, the violations that are known. One hop may be checked at several points. */
    cspViolations?: Set<string>;
  }
}

/** They match WebSockets alone, which are not modelled. */
function withoutSocketSources(policy: CspPolicy): CspPolicy {
  const kept = (sources: readonly string[]) => sources.filter((source) => !/^wss?:/i.test(source));
  return {
    ...policy,
    directives: new Map([...policy.directives].map(([name, sources]) => [name, kept(sources)])),
  };
}

const WORKER_DIRECTIVES = ["worker-src", "child-src", "script-src", "default-src"];

function isDynamic({ directives }: CspPolicy): boolean {
  const sources = WORKER_DIRECTIVES.map((name) => directives.get(name)).find(Boolean);
  return hasKeyword(sources ?? [], "'strict-dynamic'");
}

/** Reports give the place in a script that made the request. The kind of call stands in for that. */
function callerOf({ source, destination, mode, urlList, client }: Request): string {
  return urlList.length > 1 || client?.isFollowingLink || destination === "image" || mode === "navigate"
    ? ""
    : source;
}

/**
 * A frame's report names where it was redirected to.
 * A prefetch may be for a worker, and `'strict-dynamic'` lets a script add any.
 */
function asJudged(request: Request): Request {
  if (request.mode === "navigate")
    return { ...request, urlList: [currentUrl(request), ...request.urlList.slice(1)] };
  if (request.initiator !== "prefetch") return request;
  const judges = (policies: readonly CspPolicy[]) => policies.filter((policy) => !isDynamic(policy));
  const { cspList, monitoredCspList } = request.policyContainer;
  return {
    ...request,
    policyContainer: {
      ...request.policyContainer,
      cspList: judges(cspList),
      monitoredCspList: judges(monitoredCspList),
    },
  };
}

function judge<Verdict>(request: Request, check: (judged: Request) => Verdict): Verdict {
  const global = request.reservedClient?.parent ?? request.client;
  if (global) global.cspSubject = request;
  const verdict = check(asJudged(request));
  if (global) global.cspSubject = undefined;
  return verdict;
}

function isRepeat(request: Request, { disposition, policy }: CspViolation): boolean {
  const known = (request.cspViolations ??= new Set());
  const key = `${request.urlList.length} ${disposition} ${policy.text}`;
  return known.size === known.add(key).size;
}

export const csp: Replacements = (base) => ({
  createPolicyContainerFromResponse(ua, response, url) {
    const container = base.createPolicyContainerFromResponse(ua, response, url);
    return {
      ...container,
      cspList: container.cspList.map(withoutSocketSources),
      monitoredCspList: container.monitoredCspList.map(withoutSocketSources),
      integrityDestinations: container.integrityDestinations.filter((name) => name === "script"),
    };
  },

  setUpWorkerEnvironment(ua, owner, init) {
    const worker = base.setUpWorkerEnvironment(ua, owner, init);
    const isSandboxed = ua.cspDerivedSandboxFlags(worker.policyContainer).has("origin");
    return isSandboxed ? Object.assign(worker, { origin: ua.newOpaqueOrigin() }) : worker;
  },

  /** An enforced policy has its say first, so it reports a request that would be blocked anyway. */
  blockBadPort: (ua, request) => ua.blockRequestByCsp(request) ?? base.blockBadPort(ua, request),

  reportCspViolationsForRequest: (ua, request) =>
    judge(request, (judged) => base.reportCspViolationsForRequest(ua, judged)),

  blockRequestByCsp: (ua, request) => judge(request, (judged) => base.blockRequestByCsp(ua, judged)),

  /** These two are judged at the call, where they may go no further. */
  admitBeacon(ua, beacon) {
    ua.reportCspViolationsForRequest(beacon);
    return base.admitBeacon(ua, beacon);
  },

  queueDeferredFetch(ua, request, activateAfter, onActivated) {
    const record = base.queueDeferredFetch(ua, request, activateAfter, onActivated);
    ua.reportCspViolationsForRequest(request);
    return record;
  },

  processHeaderLink(ua, document, link) {
    document.environment.isFollowingLink = true;
    base.processHeaderLink(ua, document, link);
    document.environment.isFollowingLink = false;
  },

  /** A page makes no report twice. */
  reportCspViolation(ua, violation) {
    const subject = violation.global.cspSubject;
    if (subject && isRepeat(subject, violation)) return;
    const made = (violation.global.cspReports ??= new Set());
    const report = ua.serializeCspViolation(violation) + (subject ? callerOf(subject) : "");
    const directives = new Map(violation.policy.directives);
    if (made.has(report)) directives.delete("report-uri");
    made.add(report);
    base.reportCspViolation(ua, { ...violation, policy: { ...violation.policy, directives } });
  },

  createCspReportRequest(ua, violation, endpoint) {
    const request = base.createCspReportRequest(ua, violation, endpoint);
    if (violation.isOfResponse) request.origin = ua.newOpaqueOrigin();
    return request;
  },

  /** Of another origin's frame, and of one that refuses to be framed, only the origin is told. */
  describeCspViolation(ua, violation) {
    const { directive, url, global } = violation;
    if (typeof url === "string") return base.describeCspViolation(ua, violation);
    if (violation.isOfResponse)
      return base.describeCspViolation(ua, { ...violation, url: urlOf(url.origin.serialized) });
    const isHidden =
      directive === "frame-src" && !url.origin.isOpaque && !isSameOrigin(url.origin, global.origin);
    const told = isHidden
      ? { ...url, includesCredentials: false, hrefWithoutFragment: url.origin.serialized }
      : url;
    return base.describeCspViolation(ua, { ...violation, url: told });
  },
});
