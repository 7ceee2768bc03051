import type { LoadResult } from "../../fetch/elements.ts";
import { startsAsImage } from "../../fetch/image-signatures.ts";
import { unfiltered } from "../../fetch/response.ts";
import { defineAccessor, defineOperation } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import { fireEvent } from "../jsdom/events.ts";
import { extendDomInterface } from "../jsdom/interfaces.ts";
import { childElements, type DomElement, isHTML, unwrapDom } from "../jsdom/nodes.ts";
import { matchesMedia, VIEWPORT } from "../window/media.ts";
import { isRendered, Rendering } from "../window/rendering.ts";
import type { WindowScope } from "../window/window-scope.ts";
import { nameOnDocument } from "./extras.ts";
import { corsSettingOf, keywordOf } from "./reflection.ts";
import { type ElementSteps, fetchForElement, fetchSucceeded } from "./steps.ts";

interface ImageRequest {
  state: "loading" | "available" | "broken";
  url: string;
  cancel?: () => void;
  readonly waiters: (() => void)[];
}

const requests = new WeakMap<DomElement, ImageRequest>();

/** Nothing is decoded: a response is an image if it starts as one does, or succeeded and says that it is one. */
function isImage({ ua }: WindowScope, { ok, response, body }: LoadResult): boolean {
  if (startsAsImage(body)) return true;
  return (
    ok &&
    body.length > 0 &&
    (ua.extractMimeType(unfiltered(response).headerList)?.essence.startsWith("image/") ?? false)
  );
}

/** The candidate that best suits a screen of density 1, when the image is as wide as the viewport. */
export function chooseFromSourceSet(sourceSet: string | null, fallback: string | null): string | null {
  const candidates = [...(sourceSet ?? "").matchAll(/([^\s,]\S*?)(?:,+(?:\s|$)|\s+([^,]*)|$)/g)].map(
    ([, url = "", descriptor = ""]) => {
      const [, number = "1", unit] = /^([\d.]+)([wx])/.exec(descriptor) ?? [];
      return { url, unit, density: Number(number) / (unit === "w" ? VIEWPORT.width : 1) };
    },
  );
  if (fallback && !candidates.some(({ unit }) => unit === "w"))
    candidates.push({ url: fallback, unit: "x", density: 1 });
  candidates.sort((a, b) => a.density - b.density);
  return (candidates.find(({ density }) => density >= 1) ?? candidates.at(-1))?.url ?? fallback;
}

/** Those that browsers decode. No type at all may be any of them. */
export function isSupportedImageType(type: string): boolean {
  return /^\s*($|image\/(a?png|avif|bmp|gif|jxl|p?jpeg|jpg|svg\+xml|vnd\.microsoft\.icon|webp|x-icon)\s*(;|$))/i.test(
    type,
  );
}

function isInPicture({ parentElement }: DomElement): boolean {
  return parentElement !== null && isHTML(parentElement, "picture");
}

/** https://html.spec.whatwg.org/multipage/images.html#select-an-image-source */
function selectSource(image: DomElement): string | null {
  const siblings = isInPicture(image) ? childElements(image.parentElement as DomElement) : [];
  const source = siblings
    .slice(0, siblings.indexOf(image))
    .find(
      (each) =>
        isHTML(each, "source") &&
        each.getAttribute("srcset") &&
        matchesMedia(each.getAttribute("media")) &&
        isSupportedImageType(each.getAttribute("type") ?? ""),
    );
  return source
    ? chooseFromSourceSet(source.getAttribute("srcset"), null)
    : chooseFromSourceSet(image.getAttribute("srcset"), image.getAttribute("src"));
}

function isLazy(image: DomElement): boolean {
  return keywordOf(image, "loading", ["eager", "lazy"]) === "lazy";
}

function settle(image: DomElement, request: ImageRequest, available: boolean): void {
  [request.state, request.cancel] = [available ? "available" : "broken", undefined];
  fireEvent(image, available ? "load" : "error");
  for (const waiter of request.waiters.splice(0)) waiter();
}

/** https://html.spec.whatwg.org/multipage/images.html#update-the-image-data */
function updateImageData(scope: WindowScope, image: DomElement): void {
  const previous = requests.get(image);
  const request: ImageRequest = {
    state: "loading",
    url: previous?.url ?? "",
    cancel: previous?.cancel,
    waiters: previous?.waiters ?? [],
  };
  requests.set(image, request);
  const release = scope.loading.delayLoad();
  scope.queueMicrotask(() => {
    if (requests.get(image) === request) startRequest(scope, image, request);
    release();
  });
}

function startRequest(scope: WindowScope, image: DomElement, request: ImageRequest): void {
  const source = selectSource(image);
  const url = source ? (scope.parseUrl(source)?.href ?? source) : "";
  const finish = (available: boolean) => settle(image, requests.get(image) as ImageRequest, available);
  if (request.cancel !== undefined && url === request.url) return;
  request.cancel?.();
  [request.url, request.cancel] = [url, undefined];
  if (source === null) return;
  if (isLazy(image) && !isRendered(image))
    return Rendering.of(scope).whenRendered(
      image,
      () => requests.get(image) === request,
      () => startRequest(scope, image, request),
    );
  const available = scope.once(startRequest, () => new Set<string>());
  const key = `${corsSettingOf(image)} ${url}`;
  if (available.has(key) && scope.ua.usesAvailableImages(scope.document)) {
    fetchSucceeded.set(image, true);
    return scope.queueTask(() => requests.get(image) === request && finish(true));
  }
  const load = {
    url: source,
    destination: "image",
    integrity: null,
    isImageSet: isInPicture(image) || image.hasAttribute("srcset"),
  } as const;
  const done = (result: LoadResult | null) => {
    if (result !== null && isImage(scope, result)) available.add(key);
    finish(available.has(key));
  };
  request.cancel = fetchForElement(scope, image, load, done, !isLazy(image));
}

function updateIfSourced(scope: WindowScope, image: DomElement): void {
  if (requests.has(image) || image.hasAttribute("src") || image.hasAttribute("srcset") || isInPicture(image))
    updateImageData(scope, image);
}

export const imageSteps: ElementSteps = {
  adopted: updateIfSourced,
  connected(scope, image) {
    nameOnDocument(scope, image);
    if (isInPicture(image) || (isLazy(image) && requests.get(image)?.state === "loading"))
      updateIfSourced(scope, image);
  },
  attributeChanged(scope, image, name, oldValue) {
    const changed = oldValue !== image.getAttribute(name);
    const resumes = name === "loading" && oldValue !== null;
    if (name === "src" || (changed && (resumes || /^(srcset|sizes|crossorigin|referrerpolicy)$/.test(name))))
      updateIfSourced(scope, image);
  },
};

/** Right for an image that is broken or has not come, and for no other. */
function sizeOf({ ua }: WindowScope, image: DomElement): number {
  if (requests.get(image)?.state === "available") ua.warn("not-modelled", "the size of an image");
  return 0;
}

export function extendImageElement(scope: WindowScope): void {
  extendDomInterface(scope, "HTMLImageElement", (prototype) => {
    const requestOf = (self: unknown) => requests.get(unwrapDom(self, "HTMLImageElement"));
    const isComplete = (self: unknown) =>
      requestOf(self)?.state !== "loading" || !selectSource(unwrapDom(self, "HTMLImageElement"));
    defineAccessor(scope, prototype, "complete", isComplete);
    defineAccessor(scope, prototype, "currentSrc", (self) => requestOf(self)?.url ?? "");
    for (const name of ["naturalWidth", "naturalHeight"]) {
      defineAccessor(scope, prototype, name, (self) => sizeOf(scope, unwrapDom(self, "HTMLImageElement")));
    }
    for (const name of ["width", "height"]) {
      const get = (self: unknown) => {
        const image = unwrapDom(self, "HTMLImageElement");
        return image.hasAttribute(name) ? Reflect.get(image, name) : sizeOf(scope, image);
      };
      defineAccessor(scope, prototype, name, get, (self, value) =>
        unwrapDom(self, "HTMLImageElement").setAttribute(name, String(idl.unsignedLong(value))),
      );
    }
    defineOperation(scope, prototype, "decode", 0, (self) => {
      const { promise, resolve, reject } = scope.defer();
      const finish = () =>
        requestOf(self)?.state === "available"
          ? resolve()
          : reject(scope.domException("EncodingError", "There is no image."));
      if (isComplete(self)) finish();
      else requestOf(self)?.waiters.push(finish);
      return promise;
    });
  });
}
