import type { Agent } from "../agent/agent.ts";
import type { Environment } from "../agent/environment.ts";
import { utf8Encode } from "../infra/bytes.ts";
import { matchesAboutBlank, type Url } from "../infra/url.ts";
import type { PolicyContainer } from "../navigables/policy-container.ts";
import type { CspViolation } from "./csp-reports.ts";
import {
  type CspPolicy,
  hasKeyword,
  type InlineType,
  inlineDirective,
  sourceListMatches,
} from "./csp-syntax.ts";
import { type Digest, hasDigest, parseDigest, parseIntegrityMetadata } from "./digest.ts";
import { currentUrl, isScriptLike, type Request } from "./request.ts";
import { type Refusal, type Response, refusal, responseUrl } from "./response.ts";

const fallbacks: Readonly<Record<string, readonly string[]>> = {
  "script-src-elem": ["script-src"],
  "script-src-attr": ["script-src"],
  "style-src-elem": ["style-src"],
  "style-src-attr": ["style-src"],
  "worker-src": ["child-src", "script-src"],
  "frame-src": ["child-src"],
};

const directiveByDestination: Readonly<Partial<Record<Request["destination"], string | null>>> = {
  audio: "media-src",
  audioworklet: "script-src-elem",
  document: null,
  embed: "object-src",
  font: "font-src",
  frame: "frame-src",
  iframe: "frame-src",
  image: "img-src",
  manifest: "manifest-src",
  object: "object-src",
  paintworklet: "script-src-elem",
  report: null,
  script: "script-src-elem",
  serviceworker: "worker-src",
  sharedworker: "worker-src",
  speculationrules: null,
  style: "style-src-elem",
  track: "media-src",
  video: "media-src",
  worker: "worker-src",
  xslt: "script-src-elem",
};

/** The first directive of `effective`'s chain of fallbacks that the policy has. */
function governingDirective({ directives }: CspPolicy, effective: string): string | undefined {
  return [effective, ...(fallbacks[effective] ?? []), "default-src"].find((name) => directives.has(name));
}

function hashSources(sources: readonly string[]): Digest[] {
  return sources.flatMap((source) => (/^'.+'$/.test(source) ? (parseDigest(source.slice(1, -1)) ?? []) : []));
}

function hasNonce(sources: readonly string[], nonce: string): boolean {
  return nonce !== "" && sources.includes(`'nonce-${nonce}'`);
}

function vouchesForIntegrity(sources: readonly string[], metadata: string): boolean {
  const listed = hashSources(sources);
  const wanted = parseIntegrityMetadata(metadata);
  const isListed = (digest: Digest): boolean =>
    listed.some(({ algorithm, value }) => algorithm === digest.algorithm && value === digest.value);
  return wanted.length > 0 && wanted.every(isListed);
}

function sourcesAllow(
  sources: readonly string[],
  { selfOrigin }: CspPolicy,
  request: Request,
  url: Url,
): boolean {
  const isScript = isScriptLike(request.destination);
  if ((isScript || request.destination === "style") && hasNonce(sources, request.cryptographicNonceMetadata))
    return true;
  if (isScript && vouchesForIntegrity(sources, request.integrityMetadata)) return true;
  if (isScript && hasKeyword(sources, "'strict-dynamic'"))
    return request.parserMetadata !== "parser-inserted";
  return sourceListMatches(sources, url, selfOrigin, request.urlList.length > 1);
}

/** A resource hint may fetch whatever any directive allows, and is limited only under `default-src`. */
cspAllowsResourceHint.spec = "https://w3c.github.io/webappsec-csp/#does-resource-hint-violate-policy";
export function cspAllowsResourceHint(_ua: Agent, policy: CspPolicy, request: Request, url: Url): boolean {
  if (!policy.directives.has("default-src")) return true;
  return [...policy.directives].some(
    ([name, sources]) => /-src(-elem)?$/.test(name) && sourcesAllow(sources, policy, request, url),
  );
}

/** The directive that keeps the request from the URL, as it was written. */
function objection(
  ua: Agent,
  policy: CspPolicy,
  effective: string,
  request: Request,
  url: Url,
): string | null {
  const name = governingDirective(policy, effective);
  if (name === undefined) return null;
  const sources = policy.directives.get(name) ?? [];
  const isHint = request.initiator === "prefetch";
  const allows = isHint
    ? ua.cspAllowsResourceHint(policy, request, url)
    : sourcesAllow(sources, policy, request, url);
  return allows ? null : [name, ...sources].join(" ");
}

/** Reports each policy of one disposition that the request violates, and gives the first directive that objects. */
function violatedDirective(
  ua: Agent,
  request: Request,
  url: Url,
  disposition: CspViolation["disposition"],
): string | null {
  const parent = request.reservedClient?.parent;
  const { cspList, monitoredCspList } = parent?.policyContainer ?? request.policyContainer;
  const policies = disposition === "enforce" ? cspList : monitoredCspList;
  const directive = policies.length === 0 ? null : ua.effectiveCspDirective(request);
  if (directive === null) return null;
  const global = parent ?? request.client;
  const subject = url === currentUrl(request) ? request : undefined;
  let first: string | null = null;
  for (const policy of policies) {
    const violated = objection(ua, policy, directive, request, url);
    if (violated === null) continue;
    first ??= violated;
    if (global)
      ua.reportCspViolation({
        global,
        policy,
        disposition,
        directive,
        url: request.urlList[0],
        request: subject,
      });
  }
  return first;
}

/** The text exempts only a frame's first about:blank. Browsers let a frame go there at any time. */
effectiveCspDirective.spec = "https://w3c.github.io/webappsec-csp/#effective-directive-for-a-request";
export function effectiveCspDirective(_ua: Agent, request: Request): string | null {
  if (request.mode === "navigate" && matchesAboutBlank(request.urlList[0])) return null;
  if (request.initiator === "prefetch") return "default-src";
  const directive = directiveByDestination[request.destination];
  return directive === undefined ? "connect-src" : directive;
}

/** Whether any policy objects to a request that has not started. Nothing is reported. */
violatesCsp.spec = "https://w3c.github.io/webappsec-csp/#does-request-violate-policy";
export function violatesCsp(
  ua: Agent,
  request: Request,
  { cspList, monitoredCspList }: PolicyContainer,
): boolean {
  const directive = ua.effectiveCspDirective(request);
  const objects = (policy: CspPolicy) =>
    directive !== null && objection(ua, policy, directive, request, currentUrl(request)) !== null;
  return cspList.some(objects) || monitoredCspList.some(objects);
}

/** For the report-only policies. */
reportCspViolationsForRequest.spec = "https://w3c.github.io/webappsec-csp/#report-for-request";
export function reportCspViolationsForRequest(ua: Agent, request: Request): void {
  violatedDirective(ua, request, currentUrl(request), "report");
}

blockRequestByCsp.spec = "https://w3c.github.io/webappsec-csp/#should-block-request";
export function blockRequestByCsp(ua: Agent, request: Request): Refusal | null {
  const directive = violatedDirective(ua, request, currentUrl(request), "enforce");
  return directive === null ? null : refusal("csp", directive);
}

blockResponseByCsp.spec = "https://w3c.github.io/webappsec-csp/#should-block-response";
export function blockResponseByCsp(ua: Agent, request: Request, response: Response): Refusal | null {
  const url = responseUrl(response);
  if (url === null || url === currentUrl(request)) return null;
  violatedDirective(ua, request, url, "report");
  const directive = violatedDirective(ua, request, url, "enforce");
  return directive === null ? null : refusal("csp-response", directive);
}

function allowsInline(sources: readonly string[], type: InlineType, text: string, nonce: string): boolean {
  const hashes = hashSources(sources);
  const isElement = !type.endsWith("attribute") && type !== "navigation";
  if (isElement && hasNonce(sources, nonce)) return true;
  if (isElement || hasKeyword(sources, "'unsafe-hashes'")) {
    if (hashes.some((digest) => hasDigest(utf8Encode(text), digest))) return true;
  }
  if (type === "script speculationrules" && hasKeyword(sources, "'inline-speculation-rules'")) return true;
  if (hashes.length > 0 || sources.some((source) => source.startsWith("'nonce-"))) return false;
  return (
    hasKeyword(sources, "'unsafe-inline'") &&
    (type.startsWith("style") || !hasKeyword(sources, "'strict-dynamic'"))
  );
}

blockInlineByCsp.spec = "https://w3c.github.io/webappsec-csp/#should-block-inline";
export function blockInlineByCsp(
  _ua: Agent,
  client: Environment,
  type: InlineType,
  text: string,
  nonce: string,
  isParserInserted = true,
): Refusal | null {
  const effective = inlineDirective(type);
  for (const policy of client.policyContainer.cspList) {
    const name = governingDirective(policy, effective);
    if (name === undefined) continue;
    const sources = policy.directives.get(name) ?? [];
    const isTrusted = type === "script" && !isParserInserted && hasKeyword(sources, "'strict-dynamic'");
    if (!isTrusted && !allowsInline(sources, type, text, nonce)) return refusal("csp", name);
  }
  return null;
}

/** Reports to each policy that objects, and gives the first objection of one that is enforced. */
function enforce(
  ua: Agent,
  { cspList, monitoredCspList }: PolicyContainer,
  objects: (policy: CspPolicy) => Refusal | null,
  violationOf: (policy: CspPolicy) => Omit<CspViolation, "policy" | "disposition">,
): Refusal | null {
  let blocked: Refusal | null = null;
  for (const policy of [...monitoredCspList, ...cspList]) {
    const refused = objects(policy);
    if (refused === null) continue;
    const disposition = cspList.includes(policy) ? "enforce" : "report";
    if (disposition === "enforce") blocked ??= refused;
    ua.reportCspViolation({ ...violationOf(policy), policy, disposition });
  }
  return blocked;
}

function sampleOf(policy: CspPolicy, effective: string, code: string): string {
  const sources = policy.directives.get(governingDirective(policy, effective) ?? "") ?? [];
  return hasKeyword(sources, "'report-sample'") ? code.slice(0, 40) : "";
}

/** Blocks inline content as `blockInlineByCsp` does, and reports it to each policy that objects. */
enforceInlineCsp.spec = "https://w3c.github.io/webappsec-csp/#should-block-inline";
export function enforceInlineCsp(
  ua: Agent,
  global: Environment,
  type: InlineType,
  text: string,
  nonce: string,
  isParserInserted = true,
  element?: object,
): Refusal | null {
  const { policyContainer } = global;
  const directive = inlineDirective(type);
  return enforce(
    ua,
    policyContainer,
    (policy) => {
      const underPolicy = { ...global, policyContainer: { ...policyContainer, cspList: [policy] } };
      return ua.blockInlineByCsp(underPolicy, type, text, nonce, isParserInserted);
    },
    (policy) => ({ global, directive, url: "inline", sample: sampleOf(policy, directive, text), element }),
  );
}

/** Refuses unless the directive for scripts has one of the keywords. */
function refuseCompiling(policy: CspPolicy, ...keywords: string[]): Refusal | null {
  const name = governingDirective(policy, "script-src");
  if (name === undefined) return null;
  const sources = policy.directives.get(name) ?? [];
  const allows = keywords.some((keyword) => hasKeyword(sources, keyword));
  return allows ? null : refusal("csp", [name, ...sources].join(" "));
}

blockEvalByCsp.spec = "https://w3c.github.io/webappsec-csp/#can-compile-strings";
blockEvalByCsp.omits = "Trusted Types.";
export function blockEvalByCsp(_ua: Agent, policies: readonly CspPolicy[]): Refusal | null {
  return policies.map((policy) => refuseCompiling(policy, "'unsafe-eval'")).find(Boolean) ?? null;
}

/** Blocks WebAssembly from being compiled, and reports it to each policy that objects. */
enforceWasmCsp.spec = "https://w3c.github.io/webappsec-csp/#can-compile-wasm-bytes";
export function enforceWasmCsp(ua: Agent, global: Environment): Refusal | null {
  return enforce(
    ua,
    global.policyContainer,
    (policy) => refuseCompiling(policy, "'unsafe-eval'", "'wasm-unsafe-eval'"),
    () => ({ global, directive: "script-src", url: "wasm-eval" }),
  );
}

/** Blocks a string from being run as `blockEvalByCsp` does, and reports it to each policy that objects. */
enforceEvalCsp.spec = "https://w3c.github.io/webappsec-csp/#can-compile-strings";
export function enforceEvalCsp(ua: Agent, global: Environment, code: string): Refusal | null {
  const directive = "script-src";
  return enforce(
    ua,
    global.policyContainer,
    (policy) => ua.blockEvalByCsp([policy]),
    (policy) => ({ global, directive, url: "eval", sample: sampleOf(policy, directive, code) }),
  );
}

/** Blocks the first of `urls` that `blockUrlByCsp` does, and reports once to each policy that objects to any. */
enforceUrlCsp.spec = "https://w3c.github.io/webappsec-csp/#directives-navigation";
export function enforceUrlCsp(
  ua: Agent,
  policies: PolicyContainer,
  violation: Omit<CspViolation, "policy" | "disposition">,
  urls: readonly Url[],
  wasRedirected = false,
): Refusal | null {
  const objects = (policy: CspPolicy) =>
    urls.map((url) => ua.blockUrlByCsp([policy], violation.directive, url, wasRedirected)).find(Boolean) ??
    null;
  return enforce(ua, policies, objects, () => violation);
}

/** For the directives that have no fallback and check one URL: `form-action`, `base-uri`, `frame-ancestors`. */
blockUrlByCsp.spec = "https://w3c.github.io/webappsec-csp/#directives-navigation";
export function blockUrlByCsp(
  _ua: Agent,
  policies: readonly CspPolicy[],
  directive: string,
  url: Url,
  wasRedirected: boolean,
): Refusal | null {
  for (const { directives, selfOrigin } of policies) {
    const sources = directives.get(directive);
    if (sources === undefined || sourceListMatches(sources, url, selfOrigin, wasRedirected)) continue;
    return refusal("csp", [directive, ...sources].join(" "));
  }
  return null;
}
