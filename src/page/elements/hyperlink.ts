import { createRequest } from "../../fetch/request.ts";
import { isSameOrigin } from "../../infra/origin.ts";
import { isLocalUrl, type Url } from "../../infra/url.ts";
import type { Hyperlink } from "../../navigables/targets.ts";
import { type DomElement, elementsIn, isHTML } from "../jsdom/nodes.ts";
import { causedBy } from "../window/navigation-api/index.ts";
import type { WindowScope } from "../window/window-scope.ts";

/** https://html.spec.whatwg.org/multipage/semantics.html#get-an-element's-target */
export function defaultTarget({ dom }: WindowScope): string | null {
  const base = elementsIn(dom.head ?? dom).find(
    (each) => isHTML(each, "base") && each.hasAttribute("target"),
  );
  return base?.getAttribute("target") ?? null;
}

export function isLink(element: DomElement): boolean {
  return isHTML(element, "a", "area") && element.hasAttribute("href");
}

function hrefOf(link: DomElement): string | null {
  return (
    link.getAttribute("href") ??
    (isHTML(link) ? null : link.getAttributeNS("http://www.w3.org/1999/xlink", "href"))
  );
}

export function hyperlinkOf(
  scope: WindowScope,
  link: DomElement,
  fallbackTarget = defaultTarget(scope),
): Hyperlink {
  return {
    href: scope.encodeUrl(hrefOf(link) ?? ""),
    target: link.getAttribute("target") ?? fallbackTarget,
    rel: link.getAttribute("rel"),
    referrerPolicy: link.getAttribute("referrerpolicy"),
    ping: link.getAttribute("ping"),
  };
}

/** https://html.spec.whatwg.org/multipage/links.html#downloading-hyperlinks */
function download(scope: WindowScope, url: Url, { referrerPolicy }: Hyperlink): void {
  const { ua, environment } = scope;
  if (scope.isSandboxed("downloads")) return;
  const fields = {
    initiator: "download",
    referrerPolicy: ua.parseReferrerPolicyAttribute(referrerPolicy),
    blobEntry: ua.resolveBlobUrl(url),
  } as const;
  // https://wicg.github.io/nav-speculation/prerendering.html#patch-downloading
  // 1
  scope.afterActivation(() => {
    ua.warn("download", url.href);
    ua.fetch(createRequest(url, environment, fields), {});
  });
}

export function followHyperlink(scope: WindowScope, element: DomElement): void {
  const { ua, document } = scope;
  if (
    hrefOf(element) === null ||
    document.state !== "active" ||
    (element.localName === "area" && !element.isConnected)
  )
    return;
  const link = hyperlinkOf(scope, element);
  const url = element.hasAttribute("download") ? scope.parseUrl(link.href) : null;
  const cause = { element, isByUser: scope.stack.isEmpty };
  // Browsers navigate to another origin's URL, whatever the attribute says.
  if (url === null || !(isLocalUrl(url) || isSameOrigin(url.origin, document.origin)))
    return causedBy(scope, cause, () => ua.followHyperlink(document, link, scope.isActivated));
  const request = { navigationType: "push", url, isSameDocument: false, source: document } as const;
  const downloadRequest = element.getAttribute("download") ?? "";
  if (causedBy(scope, { ...cause, downloadRequest }, () => ua.fireNavigateEvent(document, request)))
    download(scope, url, link);
}
