import type { IconLink, LinkOccasion } from "../../navigables/icons.ts";
import { childElements, type DomElement, isHTML } from "../jsdom/nodes.ts";
import { matchesMedia } from "../window/media.ts";
import type { WindowScope } from "../window/window-scope.ts";
import { fetchOptionsOf, relationsOf } from "./steps.ts";

/** The links that a browser follows for its own use once a tab's page has loaded: the icon and the manifest. */
export class PageLinks {
  readonly #scope: WindowScope;
  /** The icons as they last were, or null until the page has loaded. */
  #icons: string | null = null;
  #isQueued = false;

  constructor(scope: WindowScope) {
    this.#scope = scope;
  }

  static of(scope: WindowScope): PageLinks {
    return scope.once(PageLinks, () => new PageLinks(scope));
  }

  start(): void {
    const scope = this.#scope;
    if (scope.document.navigable.container !== null || scope.response === null) return;
    scope.afterActivation(() => this.#queue("load"));
    scope.on("url-changed", () => this.#queue("url"));
  }

  noteChange(): void {
    this.#queue("links");
  }

  #queue(occasion: LinkOccasion): void {
    if (this.#isQueued || (this.#icons === null && occasion !== "load")) return;
    const { ua, environment, document } = this.#scope;
    this.#isQueued = true;
    ua.runtime.whenIdle(environment.label, "page-links", () => {
      this.#isQueued = false;
      if (document.state === "active") this.#update(occasion);
    });
  }

  #update(occasion: LinkOccasion): void {
    const { ua, document } = this.#scope;
    const icons = this.#links("icon", "image");
    const before = this.#icons;
    this.#icons = JSON.stringify(icons);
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
      return url
        ? [{ ...fetchOptionsOf(link), url, destination, sizes: link.getAttribute("sizes") ?? "" }]
        : [];
    });
  }
}
