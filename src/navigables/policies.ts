import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import { parseCspDirectives, parseCspHeader } from "../fetch/csp-syntax.ts";
import type { Response } from "../fetch/response.ts";
import { isOneOf } from "../infra/lists.ts";
import { innerListValues, tokenText } from "../infra/structured-fields.ts";
import { isPotentiallyTrustworthyUrl, type Url } from "../infra/url.ts";
import type { PolicyContainer } from "./policy-container.ts";
import type { Navigable, OpenerPolicy } from "./records.ts";
import { noSandboxFlags, parseSandboxFlags, type SandboxFlags, unionOfFlags } from "./sandbox-flags.ts";

createPolicyContainerFromResponse.spec =
  "https://html.spec.whatwg.org/multipage/browsers.html#creating-a-policy-container-from-a-fetch-response";
export function createPolicyContainerFromResponse(ua: Agent, response: Response, url: Url): PolicyContainer {
  const { headerList: headers } = response;
  const guarded = ua
    .getStructuredFieldValue("Integrity-Policy", "dictionary", headers)
    ?.get("blocked-destinations")?.[0];
  return {
    cspList: parseCspHeader(headers.get("content-security-policy"), url.origin),
    monitoredCspList: parseCspHeader(headers.get("content-security-policy-report-only"), url.origin),
    embedderPolicy: ua.obtainEmbedderPolicy(response, url),
    referrerPolicy: ua.parseReferrerPolicyHeader(headers),
    integrityDestinations: (innerListValues(guarded) ?? [])
      .map(tokenText)
      .filter((name) => name === "script" || name === "style"),
  };
}

obtainEmbedderPolicy.spec = "https://html.spec.whatwg.org/multipage/browsers.html#obtain-an-embedder-policy";
export function obtainEmbedderPolicy(
  ua: Agent,
  response: Response,
  url: Url,
): PolicyContainer["embedderPolicy"] {
  const value = tokenText(
    ua.getStructuredFieldValue("Cross-Origin-Embedder-Policy", "item", response.headerList)?.[0],
  );
  return isOneOf(["require-corp", "credentialless"], value) && isPotentiallyTrustworthyUrl(url)
    ? value
    : "unsafe-none";
}

obtainOpenerPolicy.spec = "https://html.spec.whatwg.org/multipage/browsers.html#obtain-coop";
export function obtainOpenerPolicy(ua: Agent, response: Response, url: Url): OpenerPolicy {
  const value = tokenText(
    ua.getStructuredFieldValue("Cross-Origin-Opener-Policy", "item", response.headerList)?.[0],
  );
  if (!isOneOf(["same-origin", "same-origin-allow-popups", "noopener-allow-popups"], value))
    return "unsafe-none";
  if (!isPotentiallyTrustworthyUrl(url)) return "unsafe-none";
  return value === "same-origin" && ua.obtainEmbedderPolicy(response, url) !== "unsafe-none"
    ? "same-origin-plus-coep"
    : value;
}

applyMetaCsp.spec =
  "https://html.spec.whatwg.org/multipage/semantics.html#attr-meta-http-equiv-content-security-policy";
export function applyMetaCsp(_ua: Agent, environment: Environment, content: string): void {
  const directives = new Map(parseCspDirectives(content));
  for (const name of ["report-uri", "frame-ancestors", "sandbox"]) directives.delete(name);
  const cspList = [
    ...environment.policyContainer.cspList,
    { directives, selfOrigin: environment.origin, text: content },
  ];
  environment.policyContainer = { ...environment.policyContainer, cspList };
}

creationSandboxFlags.spec =
  "https://html.spec.whatwg.org/multipage/browsers.html#determining-the-creation-sandboxing-flags";
export function creationSandboxFlags(_ua: Agent, { container, tab }: Navigable): SandboxFlags {
  if (container === null) return tab.popupSandboxFlags;
  const own = container.sandbox === null ? noSandboxFlags : parseSandboxFlags(container.sandbox);
  return unionOfFlags(container.document.sandboxFlags, own);
}

cspDerivedSandboxFlags.spec =
  "https://html.spec.whatwg.org/multipage/browsers.html#csp-derived-sandboxing-flags";
export function cspDerivedSandboxFlags(_ua: Agent, { cspList }: PolicyContainer): SandboxFlags {
  const keywords = cspList.findLast(({ directives }) => directives.has("sandbox"))?.directives.get("sandbox");
  return keywords === undefined ? noSandboxFlags : parseSandboxFlags(keywords.join(" "));
}
