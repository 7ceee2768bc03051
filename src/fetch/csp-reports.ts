import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import { utf8Encode } from "../infra/bytes.ts";
import { isHttpUrl, parseUrl, type Url, withoutCredentials } from "../infra/url.ts";
import { bodyFromBytes } from "./body.ts";
import type { CspPolicy } from "./csp-syntax.ts";
import { createRequest, type Request } from "./request.ts";
import { unfiltered } from "./response.ts";

/** https://w3c.github.io/webappsec-csp/#violation */
export interface CspViolation {
  readonly global: Environment;
  readonly policy: CspPolicy;
  readonly disposition: "enforce" | "report";
  /** The effective directive. */
  readonly directive: string;
  readonly url: Url | "inline" | "eval" | "wasm-eval";
  /** The request that was held against the policy, unless it was its response that was. */
  readonly request?: Request | undefined;
  /** The start of the offending code, if the directive has `'report-sample'`. */
  readonly sample?: string;
  /** The page's own object for the element at fault. */
  readonly element?: object | undefined;
  /** The policy belongs to a response from `url`, which has no global yet. `global` is the one that would embed it. */
  readonly isOfResponse?: boolean;
  /** That response's. */
  readonly status?: number;
}

/** https://w3c.github.io/webappsec-csp/#cspviolationreportbody */
export interface CspViolationBody {
  readonly documentURI: string;
  readonly referrer: string;
  readonly blockedURI: string;
  readonly effectiveDirective: string;
  readonly originalPolicy: string;
  readonly disposition: CspViolation["disposition"];
  readonly statusCode: number;
  readonly sample: string;
}

function protectedUrl({ global, url, isOfResponse }: CspViolation): Url {
  return isOfResponse && typeof url !== "string" ? url : (global.document?.url ?? global.creationUrl);
}

reportCspViolation.spec = "https://w3c.github.io/webappsec-csp/#report-violation";
reportCspViolation.omits = "`report-to`.";
export function reportCspViolation(ua: Agent, violation: CspViolation): void {
  const { global, policy, directive, element } = violation;
  if (!violation.isOfResponse)
    global.page?.notify({ type: "csp-violation", body: ua.describeCspViolation(violation), element });
  if (policy.directives.has("report-to")) {
    ua.warn("reporting-not-modelled", directive);
    return;
  }
  // An about: document has inherited the policy, and resolves it as its creator would.
  const own = protectedUrl(violation);
  const base = own.scheme === "about" ? global.creationUrl : own;
  for (const token of policy.directives.get("report-uri") ?? []) {
    const endpoint = parseUrl(token, base);
    if (endpoint === null) continue;
    const request = ua.createCspReportRequest(violation, endpoint);
    ua.runtime.queueTask(global, "networking", () => ua.fetch(request, {}));
  }
}

createCspReportRequest.spec = "https://w3c.github.io/webappsec-csp/#report-violation";
export function createCspReportRequest(ua: Agent, violation: CspViolation, endpoint: Url): Request {
  const request = createRequest(endpoint, violation.global, {
    method: "POST",
    body: bodyFromBytes(utf8Encode(ua.serializeCspViolation(violation))),
    destination: "report",
    keepalive: true,
    redirectMode: "error",
  });
  request.headerList.append("Content-Type", "application/csp-report");
  return request;
}

/** https://w3c.github.io/webappsec-csp/#strip-url-for-use-in-reports */
function stripped(url: Url | null): string {
  if (url === null) return "";
  return isHttpUrl(url) || /^wss?$/.test(url.scheme)
    ? withoutCredentials(url).hrefWithoutFragment
    : url.scheme;
}

describeCspViolation.spec = "https://w3c.github.io/webappsec-csp/#report-violation";
describeCspViolation.omits = "The place in a script.";
export function describeCspViolation(_ua: Agent, violation: CspViolation): CspViolationBody {
  const { url, global, isOfResponse } = violation;
  const document = isOfResponse ? null : global.document;
  return {
    documentURI: stripped(protectedUrl(violation)),
    referrer: stripped(parseUrl(document?.referrer ?? "")),
    blockedURI: typeof url === "string" ? url : stripped(url),
    effectiveDirective: violation.directive,
    originalPolicy: violation.policy.text,
    disposition: violation.disposition,
    statusCode:
      document?.arrival && isHttpUrl(document.url)
        ? unfiltered(document.arrival.response).status
        : (violation.status ?? 0),
    sample: violation.sample ?? "",
  };
}

serializeCspViolation.spec = "https://w3c.github.io/webappsec-csp/#deprecated-serialize-violation";
export function serializeCspViolation(ua: Agent, violation: CspViolation): string {
  const body = ua.describeCspViolation(violation);
  return JSON.stringify({
    "csp-report": {
      "document-uri": body.documentURI,
      referrer: body.referrer,
      "blocked-uri": body.blockedURI,
      "effective-directive": body.effectiveDirective,
      "violated-directive": body.effectiveDirective,
      "original-policy": body.originalPolicy,
      disposition: body.disposition,
      "status-code": body.statusCode,
      "script-sample": body.sample,
    },
  });
}
