import type { Agent } from "../agent/agent.ts";
import { type Refusal, type Response, refusal, responseUrl } from "../fetch/response.ts";
import { isJavaScriptEssence } from "../infra/mime.ts";
import { isSameOrigin, type Origin } from "../infra/origin.ts";
import { isLocalUrl, type Url, urlOf } from "../infra/url.ts";
import type { DocumentParams } from "./documents.ts";
import type { Navigation } from "./navigation-record.ts";
import { type Container, type Document, type OpenerPolicy, parentDocument, type Tab } from "./records.ts";

function documentsAbove(container: Container): Document[] {
  const documents: Document[] = [];
  for (let above: Document | null = container.document; above !== null; above = parentDocument(above))
    documents.push(above);
  return documents;
}

checkFrameAncestors.spec = "https://w3c.github.io/webappsec-csp/#frame-ancestors-navigation-response";
export function checkFrameAncestors(
  ua: Agent,
  container: Container,
  { url, policyContainer }: DocumentParams,
  status: number,
): Refusal | null {
  const { cspList, monitoredCspList } = policyContainer;
  if (isLocalUrl(url) || cspList.length + monitoredCspList.length === 0) return null;
  const refused = ua.enforceUrlCsp(
    policyContainer,
    { global: container.document.environment, directive: "frame-ancestors", url, isOfResponse: true, status },
    documentsAbove(container).map(({ origin }) => urlOf(origin.isOpaque ? "about:blank" : origin.serialized)),
  );
  return refused && refusal("frame-ancestors", refused.detail);
}

checkXFrameOptions.spec =
  "https://html.spec.whatwg.org/multipage/speculative-loading.html#check-a-navigation-response's-adherence-to-x-frame-options";
export function checkXFrameOptions(
  ua: Agent,
  container: Container,
  { headers, policyContainer, origin }: DocumentParams,
): Refusal | null {
  const header = headers && ua.getDecodeAndSplit("X-Frame-Options", headers);
  if (!header || policyContainer.cspList.some(({ directives }) => directives.has("frame-ancestors")))
    return null;
  const options = new Set(header.map((option) => option.toLowerCase()));
  const isRefused =
    options.has("deny") ||
    (options.size > 1 && (options.has("sameorigin") || options.has("allowall"))) ||
    (options.has("sameorigin") &&
      documentsAbove(container).some((above) => !isSameOrigin(above.origin, origin)));
  return isRefused ? refusal("x-frame-options", header.join(", ")) : null;
}

checkEmbedderPolicy.spec =
  "https://html.spec.whatwg.org/multipage/browsers.html#check-a-navigation-response's-adherence-to-its-embedder-policy";
export function checkEmbedderPolicy(
  ua: Agent,
  container: Container,
  params: DocumentParams,
  response: Response,
): Refusal | null {
  const { environment } = container.document;
  const { origin, policyContainer } = environment;
  if (policyContainer.embedderPolicy === "unsafe-none") return null;
  if (params.policyContainer.embedderPolicy === "unsafe-none") return refusal("embedder-policy");
  if (isLocalUrl(params.url)) return null;
  return ua.crossOriginResourcePolicyCheck(origin, environment, "iframe", response, true);
}

/** A sandboxed top-level document cannot have an opener policy, and nor can a redirect on the way to one. */
checkOpenerPolicyAgainstSandbox.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#create-navigation-params-by-fetching";
checkOpenerPolicyAgainstSandbox.steps = "18.13.3";
export function checkOpenerPolicyAgainstSandbox(
  ua: Agent,
  { sandboxFlags }: Navigation,
  response: Response,
  url: Url,
): Refusal | null {
  if (ua.obtainOpenerPolicy(response, url) === "unsafe-none") return null;
  const derived = ua.cspDerivedSandboxFlags(ua.createPolicyContainerFromResponse(response, url));
  return sandboxFlags.size > 0 || derived.size > 0 ? refusal("coop-sandboxed") : null; // 18.13.3
}

/** Why a navigation may not follow the redirect that `url` gave, if it may not. */
checkNavigationRedirect.spec =
  "https://wicg.github.io/nav-speculation/prefetch.html#create-navigation-params-by-fetching";
checkNavigationRedirect.steps = "18.14";
export function checkNavigationRedirect(
  ua: Agent,
  navigation: Navigation,
  response: Response,
  url: Url,
): Refusal | null {
  const parent = navigation.navigable.container?.document.environment;
  return parent === undefined
    ? ua.checkOpenerPolicyAgainstSandbox(navigation, response, url)
    : ua.crossOriginResourcePolicyCheck(parent.origin, parent, "iframe", response, true); // 18.14
}

/** Why the response makes no document at all, if it does not. */
responseMakesNoDocument.spec =
  "https://html.spec.whatwg.org/multipage/browsing-the-web.html#loading-a-document";
responseMakesNoDocument.omits = "MIME sniffing: a response without a type is shown.";
export function responseMakesNoDocument(
  ua: Agent,
  { status, headerList: headers }: Response,
): Refusal | null {
  if (status === 204 || status === 205) return refusal("no-content", String(status));
  if (/^\s*attachment\s*(;|$)/i.test(headers.get("content-disposition") ?? ""))
    return refusal("download", "an attachment");
  const essence = ua.extractMimeType(headers)?.essence ?? "text/html";
  const canShow = /^(text|image|audio|video)\/|[/+](xml|json|pdf)$|^multipart\/x-mixed-replace$/.test(
    essence,
  );
  return (canShow && essence !== "text/csv") || isJavaScriptEssence(essence)
    ? null
    : refusal("download", essence);
}

function needsGroupSwitch(
  from: [OpenerPolicy, Origin],
  [policy, origin]: [OpenerPolicy, Origin],
  isNewPopup: boolean,
): boolean {
  if (isNewPopup && policy === "noopener-allow-popups") return true;
  if (policy === "unsafe-none")
    return from[0] !== policy && !(isNewPopup && from[0].endsWith("allow-popups"));
  return policy !== from[0] || !isSameOrigin(origin, from[1]);
}

/** A mismatch at any hop puts the tab into a new browsing context group, which cuts it off from its opener and popups. */
enforceOpenerPolicy.spec = "https://html.spec.whatwg.org/multipage/browsers.html#coop-enforce";
enforceOpenerPolicy.omits = "Reports, and so the report-only policy.";
export function enforceOpenerPolicy(
  ua: Agent,
  tab: Tab,
  chain: readonly Response[],
  params: DocumentParams,
): void {
  const { openerPolicy, origin, isInitialAboutBlank } = tab.navigable.activeDocument;
  // https://wicg.github.io/nav-speculation/prefetch.html#create-a-cross-origin-opener-policy-enforcement-result-for-navigation
  let current: [OpenerPolicy, Origin] = [openerPolicy, origin];
  // https://wicg.github.io/nav-speculation/prefetch.html#create-navigation-params-by-fetching
  // 9, 18.13.2: `current` is the enforcement result, which is carried through the hops as the navigation commits
  for (const [index, response] of chain.entries()) {
    const url = responseUrl(response) ?? params.url;
    const isLast = index === chain.length - 1;
    const next: [OpenerPolicy, Origin] = isLast
      ? [params.openerPolicy, params.origin]
      : [ua.obtainOpenerPolicy(response, url), url.origin];
    if (needsGroupSwitch(current, next, isInitialAboutBlank)) {
      const popups = ua.tabs.filter((other) => other.opener?.tab === tab);
      if (tab.opener !== null || popups.length > 0) {
        const fetch = tab.navigable.ongoingNavigation?.controller?.id ?? 0;
        const detail = `${current[0]} at ${current[1].serialized}, then ${next[0]} at ${next[1].serialized}`;
        ua.emit({ type: "explanation", what: "opener-cut", fetch, url, ...refusal("coop-mismatch", detail) });
      }
      for (const popup of popups) popup.opener = null;
      tab.group = { eventLoops: new Map() };
      tab.opener = null;
      tab.navigable.targetName = "";
      return;
    }
    current = next;
  }
}
