import type { IconLink, LinkOccasion } from "../../navigables/icons.ts";
import { childElements, type DomElement, isHTML } from "../jsdom/nodes.ts";
import { matchesMedia } from "../window/media.ts";
import type { WindowScope } from "../window/window-scope.ts";
import { fetchOptionsOf, relationsOf } from "./steps.ts";

/** The links of a tab's page that a browser follows for its own use: the manifest, and once the page has loaded, the icon. */
export class PageLinks {
  readonly #scope: WindowScope;
  /** The icons as they last were, or null until the page has loaded. */
  #icons: string | null = null;
  readonly #queued = new Set<LinkOccasion>();

  constructor(scope: WindowScope) {
    this.#scope = scope;
  }

  static of(scope: WindowScope): PageLinks {
    return scope.once(PageLinks, () => new PageLinks(scope));
  }

  noteLoad(): void {
    this.#queue("load");
    this.#scope.on("url-changed", () => this.#queue("url"));
  }

  noteChange(): void {
    this.#queue("links");
  }

  /** All that happens before the browser is idle is one occasion. */
  #queue(occasion: LinkOccasion): void {
    const { ua, environment, document, response } = this.#scope;
    if (document.navigable.container !== null || response === null) return;
    const update = () => {
      const weightiest = (["load", "url"] as const).find((each) => this.#queued.has(each)) ?? "links";
      this.#queued.clear();
      if (document.state === "active") this.#update(weightiest);
    };
    if (this.#queued.size === 0)
      ua.runWhenNotPrerendering(document, () => ua.runtime.whenIdle(environment.label, "page-links", update));
    this.#queued.add(occasion);
  }

  #update(occasion: LinkOccasion): void {
    const { ua, document } = this.#scope;
    const [icons, before] = [
      ua.iconRelations().flatMap((relation) => this.#links(relation, "image")),
      this.#icons,
    ];
    if (before !== null || occasion === "load") this.#icons = JSON.stringify(icons);
    if (occasion !== "links" || before !== this.#icons) ua.updateIcon(document, icons, occasion);
    const [manifest] = this.#links("manifest", "manifest");
    if (manifest) ua.updateManifest(document, manifest);
  }

  #links(relation: string, destination: IconLink["destination"]): IconLink[] {
    const scope = this.#scope;
    const applies = (link: DomElement) =>
      isHTML(link, "link") &&
      relationsOf(link).includes(relation) &&
      matchesMedia(link.getAttribute("media"));
    return (scope.dom.head ? childElements(scope.dom.head) : []).filter(applies).flatMap((link) => {
      const href = link.getAttribute("href");
      const url = href ? scope.parseUrl(scope.encodeUrl(href))?.href : undefined;
      const [sizes, type] = [link.getAttribute("sizes") ?? "", link.getAttribute("type") ?? ""];
      return url ? [{ ...fetchOptionsOf(link), url, destination, sizes, type, relation }] : [];
    });
  }
}
