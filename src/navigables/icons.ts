import type { Agent } from "../agent/agent.ts";
import type { ElementLoad, LoadResult } from "../fetch/elements.ts";
import { isHttpUrl, urlOf } from "../infra/url.ts";
import type { Document } from "./records.ts";

export interface IconLink extends ElementLoad {
  /** The attribute, as it is written. */
  readonly sizes: string;
  readonly type?: string | undefined;
  /** The one of `iconRelations` that it has. The default icon has none. */
  readonly relation?: string | undefined;
}

/** The link types that name an icon which the browser may fetch. */
iconRelations.spec = "https://html.spec.whatwg.org/multipage/links.html#rel-icon";
export function iconRelations(_ua: Agent): readonly string[] {
  return ["icon"];
}

/** Why a page's icon is looked for: it has loaded, or its links or its URL have changed. */
export type LinkOccasion = "load" | "links" | "url";

/** `icons` are in tree order, and their URLs are absolute. */
updateIcon.spec = "https://html.spec.whatwg.org/multipage/links.html#rel-icon";
export function updateIcon(
  ua: Agent,
  document: Document,
  icons: readonly IconLink[],
  occasion: LinkOccasion,
): void {
  if (occasion !== "url") ua.fetchIcon(document, ua.iconCandidates(document, icons));
}

/** All are taken to be equally fit, so the last comes first. The default icon breaks no policy, since the page did not ask for it. */
iconCandidates.spec = "https://html.spec.whatwg.org/multipage/links.html#rel-icon";
export function iconCandidates(
  ua: Agent,
  { url, environment }: Document,
  icons: readonly IconLink[],
): IconLink[] {
  if (icons.length > 0 || !ua.settings.defaultIcon || !isHttpUrl(url)) return icons.toReversed();
  const favicon = urlOf(`${url.origin.serialized}/favicon.ico`);
  const isBlocked = ua.blockUrlByCsp(environment.policyContainer.cspList, "img-src", favicon, false) !== null;
  return isBlocked ? [] : [{ url: favicon.href, destination: "image", sizes: "" }];
}

/** Tries each in turn, until one is an image. */
fetchIcon.spec = "https://html.spec.whatwg.org/multipage/links.html#rel-icon";
export function fetchIcon(ua: Agent, document: Document, [icon, ...rest]: readonly IconLink[]): void {
  if (icon === undefined) return;
  ua.fetchElementResource(document.environment, { ...icon, initiatorType: "other" }, (result) => {
    if (!ua.isImage(result)) ua.fetchIcon(document, rest);
  });
}

/** A page's manifest is fetched once, and again if it comes to name another. */
updateManifest.spec = "https://html.spec.whatwg.org/multipage/links.html#link-type-manifest";
export function updateManifest(ua: Agent, document: Document, link: ElementLoad): void {
  if (document.manifestUrl === link.url) return;
  document.manifestUrl = link.url;
  ua.fetchElementResource(document.environment, link, (result) => {
    if (result.ok) ua.processManifest(document, result);
  });
}

processManifest.spec = "https://w3c.github.io/manifest/#processing";
processManifest.omits = "All of it: no page is installed, so nothing that a manifest names is needed.";
export function processManifest(_ua: Agent, _document: Document, _manifest: LoadResult): void {}
