import type { Agent } from "../agent/agent.ts";
import { currentUrl, isTopLevelNavigation, type Request, requestWith } from "../fetch/request.ts";
import { type Response, refusal } from "../fetch/response.ts";
import type { HeaderList } from "../infra/header-list.ts";
import { splitOnAsciiWhitespace } from "../infra/http-syntax.ts";
import { getOrCreate } from "../infra/lists.ts";
import type { Origin } from "../infra/origin.ts";
import { tokensOf } from "../infra/structured-fields.ts";
import { parseUrl } from "../infra/url.ts";
import type { Navigation } from "../navigables/navigation-record.ts";
import { type Document, topLevelDocument } from "../navigables/records.ts";
import type { ClearScope } from "./clear-site-data.ts";
import { type ClientHint, clientHints, lowEntropyHints, type PageClientHints } from "./client-hint-values.ts";
import { storesFor } from "./stores.ts";

/** Only top-level documents set hints, so only an origin's own partition has any. */
clearClientHints.spec = "https://wicg.github.io/client-hints-infrastructure/#clear-site-data-header";
export function clearClientHints(ua: Agent, { origin, partition }: ClearScope): void {
  if (origin.site === partition) ua.stores.clientHints.delete(origin.key);
}

function hintsIn(ua: Agent, name: string, headers: HeaderList): string[] | null {
  const list = ua.getStructuredFieldValue(name, "list", headers);
  return list && tokensOf(list).map((hint) => hint.toLowerCase());
}

/** The hints that a top-level response asks for, or null if it leaves the origin's as they are. */
acceptedClientHints.spec = "https://wicg.github.io/client-hints-infrastructure/#accept-ch-cache-definition";
export function acceptedClientHints(ua: Agent, origin: Origin, headers: HeaderList): string[] | null {
  if (!headers.has("accept-ch") || !origin.isTrustworthy) return null;
  if (/"(\*|cache|cookies|clientHints)"/.test(headers.get("clear-site-data") ?? "")) return null;
  const hints = hintsIn(ua, "Accept-CH", headers);
  if (hints?.some((hint) => hint === "sec-ch-width" || hint === "width"))
    ua.warn("not-modelled", "the client hint for an image's width, which needs layout");
  return hints;
}

noteAcceptedClientHints.spec =
  "https://wicg.github.io/client-hints-infrastructure/#accept-ch-cache-definition";
export function noteAcceptedClientHints(ua: Agent, document: Document, headers: HeaderList): void {
  const { origin, navigable } = document;
  if (navigable.container !== null) return;
  const hints = ua.acceptedClientHints(origin, headers);
  const names = hints ?? ua.stores.clientHints.get(origin.key);
  if (names) ua.stores.pageClientHints.set(document.id, { names: [...names], delegates: new Map() });
  if (hints === null) return;
  // https://wicg.github.io/nav-speculation/prerendering.html#client-hint-cache "create or override the cached client hints set patch"
  // 1-3: the document has its own hints, so the write waits in place of a cache of its own
  ua.runWhenNotPrerendering(document, () => ua.stores.clientHints.set(origin.key, hints));
}

/** `<meta http-equiv>` in a top-level page's markup adds hints for that page alone. `Delegate-CH` also gives them to other origins. */
applyMetaClientHints.spec = "https://wicg.github.io/client-hints-infrastructure/#delegate-ch-algo";
export function applyMetaClientHints(
  ua: Agent,
  document: Document,
  pragma: "accept-ch" | "delegate-ch",
  content: string,
): void {
  if (document.navigable.container !== null || !document.environment.isSecureContext) return;
  for (const directive of content.split(pragma === "accept-ch" ? "," : ";")) {
    const [name = "", ...targets] = splitOnAsciiWhitespace(directive.toLowerCase());
    const hint = clientHints.get(name);
    if (hint === undefined) continue;
    const page = getOrCreate(ua.stores.pageClientHints, document.id, () => ({
      names: [],
      delegates: new Map(),
    }));
    page.names.push(name);
    page.delegates.set(
      hint.feature,
      targets.flatMap((target) => parseUrl(target)?.origin.key ?? []),
    );
  }
}

function hintsOfPage({ stores }: Agent, { reservedClient, client }: Request): PageClientHints | undefined {
  const embedder = stores.pageClientHints.size === 0 ? null : (reservedClient?.parent ?? client);
  return embedder ? stores.pageClientHints.get(topLevelDocument(embedder)?.id ?? 0) : undefined;
}

/** The hints that a request's page has asked for, or for a tab's navigation, those of its origin. */
wantedClientHints.spec = "https://wicg.github.io/client-hints-infrastructure/#request-processing";
export function wantedClientHints(ua: Agent, request: Request): readonly string[] | null {
  if (isTopLevelNavigation(request))
    return storesFor(ua, request).clientHints.get(currentUrl(request).origin.key) ?? null;
  return hintsOfPage(ua, request)?.names ?? null;
}

/** A hint that one hop of a subresource may not have does not come back on a later one. */
mayCarryClientHint.spec = "https://wicg.github.io/client-hints-infrastructure/#request-processing";
export function mayCarryClientHint(ua: Agent, request: Request, { feature }: ClientHint): boolean {
  const { reservedClient, client, urlList } = request;
  const delegates = hintsOfPage(ua, request)?.delegates.get(feature);
  if (reservedClient === null) {
    const document = client?.document;
    return (
      !!document &&
      urlList.every(
        ({ origin }) =>
          delegates?.includes(origin.key) || ua.isFeatureEnabledForOrigin(document, feature, origin),
      )
    );
  }
  const [{ container }, { origin }] = [reservedClient.navigable, currentUrl(request)];
  return (
    container === null || !!delegates?.includes(origin.key) || ua.inheritsFeature(feature, container, origin)
  );
}

appendClientHints.spec = "https://wicg.github.io/client-hints-infrastructure/#request-processing";
export function appendClientHints(ua: Agent, httpRequest: Request): void {
  const { intercepted, urlList } = httpRequest;
  // The text adds them before a service worker is asked, so the request that the worker sends on has them too.
  const request = intercepted ? requestWith(intercepted, { urlList }) : httpRequest;
  const wanted = ua.wantedClientHints(request);
  if (wanted === null && !ua.settings.lowEntropyClientHints) return;
  const [{ headerList }, { destination, mode }] = [httpRequest, request];
  const isPreflight = headerList.has("access-control-request-method");
  if (isPreflight || mode === "websocket" || destination.endsWith("worker")) return;
  if (!currentUrl(httpRequest).origin.isTrustworthy) return;
  const names = ua.settings.lowEntropyClientHints ? lowEntropyHints : [];
  for (const name of wanted === null ? names : [...names, ...wanted]) {
    const hint = clientHints.get(name);
    if (hint && ua.mayCarryClientHint(request, hint)) headerList.appendIfAbsent(hint.header, hint.value);
  }
}

/**
 * Takes in the `Accept-CH` of one response to a tab's navigation, even a redirect. It says whether the navigation must
 * start again, because its request lacked a hint that the response calls critical.
 */
processNavigationClientHints.spec = "https://wicg.github.io/client-hints-infrastructure/#critical-ch";
export function processNavigationClientHints(
  ua: Agent,
  navigation: Navigation,
  request: Request,
  { headerList }: Response,
): boolean {
  if (!isTopLevelNavigation(request) || navigation.navigable.tab.prerender !== null) return false;
  const url = currentUrl(request);
  const { key } = url.origin;
  const isRedirectOrCritical = headerList.has("location") || headerList.has("critical-ch");
  const accepted = isRedirectOrCritical ? ua.acceptedClientHints(url.origin, headerList) : null;
  if (accepted === null) return false;
  const sent = [
    ...(ua.settings.lowEntropyClientHints ? lowEntropyHints : []),
    ...(ua.stores.clientHints.get(key) ?? []),
  ];
  ua.stores.clientHints.set(key, accepted);
  const missing = (hintsIn(ua, "Critical-CH", headerList) ?? []).filter(
    (name) => clientHints.has(name) && accepted.includes(name) && !sent.includes(name),
  );
  if (missing.length === 0 || !ua.mayRestartForHints(navigation, request)) return false;
  navigation.restartedOrigins = [...navigation.restartedOrigins, key];
  const why = refusal("critical-hint-missing", missing.join(", "));
  ua.emit({ type: "explanation", what: "navigation-restarted", fetch: request.fetch, url, ...why });
  return true;
}

/** A navigation starts again at most once for each origin, and never repeats a POST. */
mayRestartForHints.spec = "https://wicg.github.io/client-hints-infrastructure/#critical-ch";
export function mayRestartForHints(_ua: Agent, { restartedOrigins }: Navigation, request: Request): boolean {
  return request.method === "GET" && !restartedOrigins.includes(currentUrl(request).origin.key);
}
