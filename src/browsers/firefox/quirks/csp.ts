import type { CspPolicy } from "../../../fetch/csp-syntax.ts";
import { parseUrl } from "../../../infra/url.ts";
import { cspCheckedFirst, integrityPolicyForScripts } from "../../common/csp.ts";
import type { Quirk } from "../../quirk.ts";

/** Firefox keeps no policy's text, and writes out what it has parsed. */
function writtenOut({ directives }: CspPolicy, documentUrl: string): string {
  const absolute = (token: string) => parseUrl(token, parseUrl(documentUrl))?.href ?? token;
  const withScheme = (source: string) =>
    /^(\*\.)?[\w-]+(\.[\w-]+)*(:[\d*]+)?(\/|$)/.test(source)
      ? `${parseUrl(documentUrl)?.scheme}://${source}`
      : source;
  return [...directives]
    .map(([name, values]) =>
      [
        name,
        ...(name === "report-uri"
          ? values.map(absolute)
          : name.endsWith("-src")
            ? values.map(withScheme)
            : values),
      ].join(" "),
    )
    .join("; ");
}

const reports: Quirk = {
  id: "csp-report-form",
  summary:
    "A CSP report has no `Referer`, leaves out an empty `script-sample`, and gives the policy with its hosts and its `report-uri` made absolute.",
  source: "observed",
  algorithms: (base) => ({
    createCspReportRequest: (ua, violation, endpoint) =>
      Object.assign(base.createCspReportRequest(ua, violation, endpoint), { referrer: "no-referrer" }),

    describeCspViolation(ua, violation) {
      const body = base.describeCspViolation(ua, violation);
      return { ...body, originalPolicy: writtenOut(violation.policy, body.documentURI) };
    },

    serializeCspViolation: (ua, violation) =>
      base.serializeCspViolation(ua, violation).replace(/,"script-sample":""(?=}}$)/, ""),
  }),
};

export const csp = [reports, cspCheckedFirst, integrityPolicyForScripts];
