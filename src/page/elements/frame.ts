import type { Container, ContainerAttributes } from "../../navigables/records.ts";
import { fireEvent } from "../jsdom/events.ts";
import type { DomElement } from "../jsdom/nodes.ts";
import { Rendering } from "../window/rendering.ts";
import { viewOf } from "../window/window-proxy.ts";
import type { WindowScope } from "../window/window-scope.ts";
import type { ElementSteps } from "./steps.ts";

const frames = new WeakMap<DomElement, Frame>();
const elements = new WeakMap<Container, DomElement>();

export function containerOfFrame(element: DomElement): Container | undefined {
  return frames.get(element)?.container;
}

export function elementOfFrame(container: Container): DomElement | undefined {
  return elements.get(container);
}

function attributesOf(scope: WindowScope, element: DomElement): ContainerAttributes {
  const localName = element.localName as ContainerAttributes["localName"];
  const src = element.getAttribute(localName === "object" ? "data" : "src");
  const ofIframe = (name: string) => (localName === "iframe" ? element.getAttribute(name) : null);
  return {
    localName,
    src: src && scope.encodeUrl(src),
    srcdoc: ofIframe("srcdoc"),
    allow: ofIframe("allow"),
    sandbox: ofIframe("sandbox"),
    referrerPolicy: ofIframe("referrerpolicy"),
  };
}

function warnOfAbsentAttributes({ ua }: WindowScope, iframe: DomElement): void {
  if (iframe.hasAttribute("credentialless")) ua.warn("not-modelled", "<iframe credentialless>");
  if (iframe.getAttribute("csp")) ua.warn("not-modelled", "<iframe csp>");
}

/** Keeps `window[0]` and the rest in step with the document's frames, after one came or went. */
function indexFrames(scope: WindowScope): void {
  const { containers } = scope.document;
  const last = containers.length - 1;
  const get = () => containers[last] && viewOf(scope, containers[last].navigable);
  Reflect.deleteProperty(scope.global, last + 1);
  if (last >= 0) Reflect.defineProperty(scope.global, last, { get, enumerable: true, configurable: true });
}

/** A connected frame element, and the model's container for it. */
class Frame {
  readonly container: Container;
  readonly #scope: WindowScope;
  readonly #element: DomElement;
  readonly #onFailure: (() => void) | undefined;
  #releaseLoad: (() => void) | null = null;
  #isInserting = false;
  /** Stands for the load that is waiting, if one is. */
  #attempt: object | null = null;

  constructor(scope: WindowScope, element: DomElement, onFailure?: () => void) {
    const name = element.getAttribute("name") ?? "";
    this.#scope = scope;
    this.#element = element;
    this.#onFailure = onFailure;
    this.container = scope.ua.createChildNavigable(
      scope.document,
      name || scope.ua.nextName("frame"),
      attributesOf(scope, element),
    );
    this.container.navigable.targetName = name;
    this.container.isInMarkup = scope.loading.isParsing && scope.stack.isEmpty;
    this.container.onSettled = (loaded) => this.#settled(loaded);
    frames.set(element, this);
    elements.set(this.container, element);
    indexFrames(scope);
  }

  load(isInsertion: boolean): void {
    const { src, srcdoc } = this.container;
    const attempt = (this.#attempt = {});
    const mayWait =
      this.#isLazy && srcdoc === null && /^https?$/.test((src && this.#scope.parseUrl(src)?.scheme) ?? "");
    if (!mayWait) return this.#navigate(isInsertion);
    Rendering.of(this.#scope).whenRendered(
      this.#element,
      () => this.#attempt === attempt,
      () => this.#navigate(isInsertion),
    );
  }

  /** Starts a load that was waiting for the frame to be rendered. */
  hurry(): void {
    if (this.#attempt !== null) this.load(true);
  }

  get #hasShownNothing(): boolean {
    const { activeDocument, ongoingNavigation } = this.container.navigable;
    return activeDocument.isInitialAboutBlank && ongoingNavigation === null;
  }

  get #isLazy(): boolean {
    return this.#element.getAttribute("loading")?.toLowerCase() === "lazy";
  }

  #navigate(isInsertion: boolean): void {
    const previous = this.#releaseLoad;
    this.#attempt = null;
    this.#releaseLoad = this.#isLazy ? null : this.#scope.loading.delayLoad();
    previous?.();
    if (this.container.localName === "iframe") warnOfAbsentAttributes(this.#scope, this.#element);
    this.#isInserting = isInsertion;
    this.#scope.ua.processIframeAttributes(this.container, isInsertion);
    this.#isInserting = false;
  }

  destroy(): void {
    frames.delete(this.#element);
    this.#attempt = null;
    this.#scope.ua.destroyChildNavigable(this.container);
    this.#releaseLoad?.();
    indexFrames(this.#scope);
  }

  /**
   * An about:blank frame has loaded by the time that it is inserted. For a page, browsers fire `load` straight
   * after the page's own, and so before any message that it posted from there.
   */
  #settled(loaded: boolean): void {
    const release = this.#releaseLoad;
    const finish = () => {
      if (loaded && frames.get(this.#element) === this) fireEvent(this.#element, "load");
      else if (this.#onFailure && frames.get(this.#element) === this && this.#hasShownNothing) {
        this.destroy();
        this.#onFailure();
      }
      release?.();
    };
    const followsPage =
      loaded &&
      this.container.navigable.activeDocument.environment.page !== null &&
      this.#scope.stack.isEmpty;
    if (this.#isInserting || followsPage) finish();
    else this.#scope.queueTask(finish);
  }
}

/** For an `<object>` or an `<embed>`. If its resource makes no document, the frame is removed and `onFailure` is called. */
export function openFrame(scope: WindowScope, element: DomElement, onFailure: () => void): void {
  new Frame(scope, element, onFailure).load(true);
}

export const frameSteps: ElementSteps = {
  connected(scope, element) {
    if (!frames.has(element)) new Frame(scope, element).load(true);
  },
  disconnected: (_, element) => frames.get(element)?.destroy(),
  attributeChanged(scope, element, name) {
    const frame = frames.get(element);
    if (frame === undefined) return;
    Object.assign(frame.container, attributesOf(scope, element));
    if (name === "srcdoc" || (name === "src" && frame.container.srcdoc === null)) frame.load(false);
    else if (name === "loading") frame.hurry();
  },
};
