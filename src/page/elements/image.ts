import type { LoadResult } from "../../fetch/elements.ts";
import { defineAccessor, defineOperation } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import { fireEvent } from "../jsdom/events.ts";
import { extendDomInterface } from "../jsdom/interfaces.ts";
import { childElements, type DomElement, isHTML, unwrapDom } from "../jsdom/nodes.ts";
import { isRendered, Rendering } from "../window/rendering.ts";
import type { WindowScope } from "../window/window-scope.ts";
import { nameOnDocument } from "./extras.ts";
import { isImageSet, isLazy, sourceAmong } from "./image-sources.ts";
import { corsSettingOf } from "./reflection.ts";
import { type ElementSteps, fetchForElement, fetchSucceeded } from "./steps.ts";

interface ImageRequest {
  state: "loading" | "available" | "broken";
  url: string;
  cancel?: () => void;
  readonly waiters: (() => void)[];
}

const requests = new WeakMap<DomElement, ImageRequest>();

function isInPicture({ parentElement }: DomElement): boolean {
  return parentElement !== null && isHTML(parentElement, "picture");
}

/** The `<source>` elements before an image, or null if it is not in a `<picture>`. */
function sourcesOf(image: DomElement): DomElement[] | null {
  if (!isInPicture(image)) return null;
  const siblings = childElements(image.parentElement as DomElement);
  return siblings.slice(0, siblings.indexOf(image)).filter((each) => isHTML(each, "source"));
}

function selectSource(image: DomElement): string | null {
  return sourceAmong(sourcesOf(image) ?? [], image);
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
    isImageSet: isImageSet(image, sourcesOf(image)),
  } as const;
  const done = (result: LoadResult | null) => {
    if (result !== null && scope.ua.isImage(result)) available.add(key);
    finish(available.has(key));
  };
  request.cancel = fetchForElement(scope, image, load, done, !isLazy(image));
}

function updateIfSourced(scope: WindowScope, image: DomElement): void {
  if (requests.has(image) || image.hasAttribute("src") || image.hasAttribute("srcset") || isInPicture(image))
    updateImageData(scope, image);
}

/** A `<source>` has come or changed. https://html.spec.whatwg.org/multipage/images.html#relevant-mutations */
export function updateImagesOfSource(scope: WindowScope, source: DomElement): void {
  if (!isInPicture(source)) return;
  const siblings = childElements(source.parentElement as DomElement);
  for (const each of siblings.slice(siblings.indexOf(source) + 1))
    if (isHTML(each, "img")) updateImageData(scope, each);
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
