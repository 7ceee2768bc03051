import type { Destination } from "../../fetch/request.ts";
import { fireEvent } from "../jsdom/events.ts";
import { childElements, type DomElement, isHTML } from "../jsdom/nodes.ts";
import type { WindowScope } from "../window/window-scope.ts";
import { updateImagesOfSource } from "./image.ts";
import { objectSteps } from "./object.ts";
import { type ElementSteps, fetchForElement } from "./steps.ts";

/** An attribute's resource is requested while the element is in the document. Nothing is done with it. */
function requesting(
  attribute: string,
  destination: Destination,
  applies: (element: DomElement) => boolean = () => true,
): ElementSteps {
  const request = (scope: WindowScope, element: DomElement) => {
    const url = element.getAttribute(attribute);
    if (!url || !element.isConnected || !applies(element)) return;
    fetchForElement(scope, element, { url, destination, initiatorType: element.localName }, (result) =>
      fireEvent(element, result?.ok ? "load" : "error"),
    );
  };
  return {
    connected: request,
    attributeChanged: (scope, element, name) => name === attribute && request(scope, element),
  };
}

const mediaSources = new WeakMap<DomElement, string>();

/** Media is fetched whole and never decoded, so it ends in `error`, as in a browser that lacks its codec. */
function selectMediaResource(scope: WindowScope, media: DomElement): void {
  scope.queueMicrotask(() => {
    const holder = media.hasAttribute("src")
      ? media
      : childElements(media).find((child) => isHTML(child, "source"));
    const url = holder?.getAttribute("src");
    const waitsForPlay = media.getAttribute("preload") === "none" && !media.hasAttribute("autoplay");
    if (!holder || !url || waitsForPlay || mediaSources.get(media) === url) return;
    mediaSources.set(media, url);
    const destination = media.localName as "audio" | "video";
    // A prerendering page cannot play it, so the download waits, as HTML lets it.
    scope.afterActivation(
      () =>
        mediaSources.get(media) === url &&
        fetchForElement(scope, media, { url, destination }, () => fireEvent(holder, "error")),
    );
  });
}

function mediaSteps(scope: WindowScope, media: DomElement, name: string): void {
  const poster = name === "poster" && media.localName === "video" ? media.getAttribute("poster") : null;
  if (poster)
    fetchForElement(
      scope,
      media,
      { url: poster, destination: "image", crossOrigin: null, initiatorType: "video" },
      () => {},
    );
  if (name === "src") selectMediaResource(scope, media);
}

export const embeddedSteps: Record<string, ElementSteps> = {
  audio: { attributeChanged: mediaSteps },
  video: { attributeChanged: mediaSteps },
  source: {
    connected(scope, source) {
      const { parentElement } = source;
      if (parentElement !== null && isHTML(parentElement, "audio", "video"))
        selectMediaResource(scope, parentElement);
      updateImagesOfSource(scope, source);
    },
    attributeChanged(scope, source, name, oldValue) {
      if (/^(srcset|sizes|media|type)$/.test(name) && oldValue !== source.getAttribute(name))
        updateImagesOfSource(scope, source);
    },
  },
  track: requesting("src", "track", (track) => track.hasAttribute("default")),
  embed: objectSteps,
  object: objectSteps,
  input: requesting("src", "image", (input) => input.getAttribute("type")?.toLowerCase() === "image"),
};
