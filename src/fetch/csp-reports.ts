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
  readonly url: Url | "inline";
}

reportCspViolation.spec = "https://w3c.github.io/webappsec-csp/#report-violation";
reportCspViolation.omits =
  "`report-to`, the event for a report-only policy, and violations of `base-uri`, `frame-ancestors` and `'unsafe-eval'`.";
export function reportCspViolation(ua: Agent, violation: CspViolation): void {
  const { global, policy, disposition, directive, url } = violation;
  if (disposition === "enforce" && url !== "inline")
    global.page?.notify({ type: "csp-violation", directive, blockedUrl: url.hrefWithoutFragment });
  if (policy.directives.has("report-to")) {
    ua.warn("reporting-not-modelled", directive);
    return;
  }
  for (const token of policy.directives.get("report-uri") ?? []) {
    const endpoint = parseUrl(token, global.document?.url ?? global.creationUrl);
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
  request.headers.append("Content-Type", "application/csp-report");
  return request;
}

/** https://w3c.github.io/webappsec-csp/#strip-url-for-use-in-reports */
function stripped(url: Url | null): string {
  if (url === null) return "";
  return isHttpUrl(url) ? withoutCredentials(url).hrefWithoutFragment : url.scheme;
}

serializeCspViolation.spec = "https://w3c.github.io/webappsec-csp/#deprecated-serialize-violation";
serializeCspViolation.omits = "The place in a script.";
export function serializeCspViolation(_ua: Agent, violation: CspViolation): string {
  const { document, creationUrl } = violation.global;
  return JSON.stringify({
    "csp-report": {
      "document-uri": stripped(document?.url ?? creationUrl),
      referrer: stripped(parseUrl(document?.referrer ?? "")),
      "blocked-uri": violation.url === "inline" ? "inline" : stripped(violation.url),
      "effective-directive": violation.directive,
      "violated-directive": violation.directive,
      "original-policy": violation.policy.text,
      disposition: violation.disposition,
      "status-code": document?.arrival ? unfiltered(document.arrival.response).status : 0,
      "script-sample": "",
    },
  });
}
