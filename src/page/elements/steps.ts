import type { ElementLoad, LoadResult } from "../../fetch/elements.ts";
import { splitOnAsciiWhitespace } from "../../infra/http-syntax.ts";
import { fireEvent } from "../jsdom/events.ts";
import type { Attributes, DomElement } from "../jsdom/nodes.ts";
import { nonceOf } from "../jsdom/nonces.ts";
import type { WindowScope } from "../window/window-scope.ts";

/** What one kind of element does as the DOM changes. */
export interface ElementSteps {
  connected?(scope: WindowScope, element: DomElement): void;
  disconnected?(scope: WindowScope, element: DomElement): void;
  attributeChanged?(scope: WindowScope, element: DomElement, name: string, oldValue: string | null): void;
  childrenChanged?(scope: WindowScope, element: DomElement): void;
  adopted?(scope: WindowScope, element: DomElement): void;
}

/** Whether each element's last fetch gave a whole 2xx response, whatever was in it. */
export const fetchSucceeded: WeakMap<DomElement, boolean> = new WeakMap();

export function relationsOf(element: Attributes): string[] {
  return splitOnAsciiWhitespace(element.getAttribute("rel")?.toLowerCase() ?? "");
}

export function fetchOptionsOf(
  element: DomElement,
): Pick<ElementLoad, "crossOrigin" | "referrerPolicy" | "integrity" | "nonce"> {
  return {
    crossOrigin: element.getAttribute("crossorigin"),
    referrerPolicy: element.getAttribute("referrerpolicy"),
    integrity: element.getAttribute("integrity"),
    nonce: nonceOf(element),
  };
}

export function queueEvent(scope: WindowScope, element: DomElement, type: string): void {
  scope.queueTask(() => fireEvent(element, type));
}

/**
 * Fetches for an element. `done` runs in a later task, with null if the URL is no good. Anything but a
 * hint holds back the document's `load` event until then. Gives the function that cancels it.
 */
export function fetchForElement(
  scope: WindowScope,
  element: DomElement,
  load: ElementLoad,
  done: (result: LoadResult | null) => void,
  delaysLoad = !load.hint,
): () => void {
  const release = delaysLoad ? scope.loading.delayLoad() : null;
  let canceled = false;
  const finish = (result: LoadResult | null) => {
    if (canceled) return;
    fetchSucceeded.set(element, result?.ok ?? false);
    done(result);
    release?.();
  };
  const whole = { ...fetchOptionsOf(element), ...load, url: scope.encodeUrl(load.url) };
  const controller = scope.ua.fetchElementResource(scope.environment, whole, (result) =>
    scope.enter(() => finish(result)),
  );
  if (controller === null) scope.queueTask(() => finish(null));
  return () => {
    canceled = true;
    if (controller !== null) scope.ua.terminateFetchController(controller);
    release?.();
  };
}
