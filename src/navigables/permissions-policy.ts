import type { Agent } from "../agent/agent.ts";
import { apiBaseUrl } from "../agent/environment.ts";
import { sourceListMatches } from "../fetch/csp-syntax.ts";
import type { HeaderList } from "../infra/header-list.ts";
import { splitOnAsciiWhitespace } from "../infra/http-syntax.ts";
import { isSameOrigin, type Origin } from "../infra/origin.ts";
import { innerListValues, tokenText } from "../infra/structured-fields.ts";
import { parseUrl, urlOf } from "../infra/url.ts";
import type { Container, Document } from "./records.ts";
import { parseSandboxFlags } from "./sandbox-flags.ts";

/** The features that the model knows, with their default allowlists. */
const defaultAllowlists = {
  "deferred-fetch": "self",
  "deferred-fetch-minimal": "*",
  "sync-xhr": "*",
  unload: "*",
} as const;

/** Client hints have many features and few pages use them, so those are worked out only when asked about. */
export type Feature = keyof typeof defaultAllowlists | `ch-${string}`;

const features = Object.keys(defaultAllowlists) as Feature[];

function isOfClientHint(feature: string): feature is `ch-${string}` {
  return feature.startsWith("ch-");
}

function allowsAllByDefault(feature: Feature): boolean {
  return isOfClientHint(feature)
    ? feature === "ch-ua" || feature === "ch-ua-mobile" || feature === "ch-ua-platform"
    : defaultAllowlists[feature] === "*";
}

/** Origins, and source expressions such as `https://*.example`. */
export type Allowlist = "*" | readonly (Origin | string)[];

export interface PermissionsPolicy {
  /** The features that it inherits, less those that its own header denies it. */
  readonly allowed: readonly Feature[];
  readonly declared: Readonly<Partial<Record<Feature, Allowlist>>>;
}

function allowlistMatches(allowlist: Allowlist, origin: Origin): boolean {
  if (allowlist === "*") return true;
  return allowlist.some((item) => {
    if (typeof item !== "string") return isSameOrigin(item, origin);
    return !origin.isOpaque && sourceListMatches([item], urlOf(origin.serialized), origin, true);
  });
}

parsePermissionsPolicyHeader.spec =
  "https://w3c.github.io/webappsec-permissions-policy/#algo-process-response-policy";
parsePermissionsPolicyHeader.omits =
  "Every feature but the two of deferred fetching, `sync-xhr`, `unload` and those of client hints.";
export function parsePermissionsPolicyHeader(
  ua: Agent,
  headers: HeaderList,
  origin: Origin,
): PermissionsPolicy["declared"] {
  const dictionary = ua.getStructuredFieldValue("Permissions-Policy", "dictionary", headers);
  const declared: Partial<Record<Feature, Allowlist>> = {};
  for (const feature of [...features, ...[...(dictionary?.keys() ?? [])].filter(isOfClientHint)]) {
    const member = dictionary?.get(feature);
    if (member === undefined) continue;
    const values = innerListValues(member[0]) ?? [member[0]];
    const items = values.flatMap((value): (Origin | string)[] => {
      if (tokenText(value) === "self") return [origin];
      return typeof value === "string" && value.includes(":") ? [value] : [];
    });
    declared[feature] = values.some((value) => tokenText(value) === "*") ? "*" : items;
  }
  return declared;
}

declaredOrigin.spec = "https://w3c.github.io/webappsec-permissions-policy/#declared-origin";
export function declaredOrigin(_ua: Agent, { document, sandbox, src, srcdoc }: Container): Origin | null {
  if (document.sandboxFlags.has("origin") || (sandbox !== null && parseSandboxFlags(sandbox).has("origin")))
    return null;
  const url = srcdoc === null && src !== null ? parseUrl(src, apiBaseUrl(document.environment)) : null;
  return url === null || url.scheme === "about" ? document.origin : url.origin;
}

/** What the element's `allow` attribute says of the feature, if anything. */
containerAllowlist.spec = "https://w3c.github.io/webappsec-permissions-policy/#algo-parse-policy-directive";
export function containerAllowlist(ua: Agent, container: Container, feature: Feature): Allowlist | null {
  const directives = container.allow?.split(";").map(splitOnAsciiWhitespace);
  const targets = directives?.findLast(([name]) => name === feature)?.slice(1);
  if (targets === undefined) return null;
  if (targets.includes("*")) return "*";
  return (targets.length === 0 ? ["'src'"] : targets).flatMap((target) => {
    if (target.toLowerCase() === "'self'") return container.document.origin;
    return (target.toLowerCase() === "'src'" ? ua.declaredOrigin(container) : parseUrl(target)?.origin) ?? [];
  });
}

inheritsFeature.spec =
  "https://w3c.github.io/webappsec-permissions-policy/#algo-define-inherited-policy-in-container";
export function inheritsFeature(ua: Agent, feature: Feature, container: Container, origin: Origin): boolean {
  const parent = container.document;
  if (!ua.isAllowedToUse(parent, feature)) return false;
  if (!allowlistMatches(parent.permissionsPolicy.declared[feature] ?? "*", origin)) return false;
  const allowlist = ua.containerAllowlist(container, feature);
  if (allowlist !== null) return allowlistMatches(allowlist, origin);
  // A frame's own request has the hint by the header alone, and so its document keeps it.
  if (isOfClientHint(feature) && parent.permissionsPolicy.declared[feature] !== undefined) return true;
  return allowsAllByDefault(feature) || isSameOrigin(origin, parent.origin);
}

createPermissionsPolicy.spec =
  "https://w3c.github.io/webappsec-permissions-policy/#algo-create-from-response";
export function createPermissionsPolicy(
  ua: Agent,
  container: Container | null,
  origin: Origin,
  headers: HeaderList | null,
): PermissionsPolicy {
  const declared = headers?.has("permissions-policy") ? ua.parsePermissionsPolicyHeader(headers, origin) : {};
  const allowed = features.filter(
    (feature) =>
      (container === null || ua.inheritsFeature(feature, container, origin)) &&
      allowlistMatches(declared[feature] ?? "*", origin),
  );
  return { allowed, declared };
}

isAllowedToUse.spec = "https://html.spec.whatwg.org/multipage/iframe-embed-object.html#allowed-to-use";
export function isAllowedToUse(ua: Agent, document: Document, feature: Feature): boolean {
  const { permissionsPolicy, navigable, origin } = document;
  if (!isOfClientHint(feature)) return permissionsPolicy.allowed.includes(feature);
  return (
    (navigable.container === null || ua.inheritsFeature(feature, navigable.container, origin)) &&
    allowlistMatches(permissionsPolicy.declared[feature] ?? "*", origin)
  );
}

isFeatureEnabledForOrigin.spec =
  "https://w3c.github.io/webappsec-permissions-policy/#algo-is-feature-enabled";
export function isFeatureEnabledForOrigin(
  ua: Agent,
  document: Document,
  feature: Feature,
  origin: Origin,
): boolean {
  const { container } = document.navigable;
  if (container !== null && !ua.inheritsFeature(feature, container, document.origin)) return false;
  const allowlist = document.permissionsPolicy.declared[feature];
  if (allowlist !== undefined) return allowlistMatches(allowlist, origin);
  return allowsAllByDefault(feature) || isSameOrigin(origin, document.origin);
}
