import { isSameOrigin } from "../../infra/origin.ts";
import { VIEWPORT } from "../../infra/viewport.ts";
import { isPrerendering } from "../../speculation/records.ts";
import { Navigator, UserActivation } from "../api/navigator.ts";
import { dropPlannedNavigations } from "../elements/form.ts";
import { elementOfFrame } from "../elements/frame.ts";
import { ToggleEvent } from "../elements/toggle-event.ts";
import { FormDataEvent } from "../fetch/form-data.ts";
import { exposeInterfaces, exposeSingleton } from "../idl/interface.ts";
import { defineAccessor, defineOperation, defineValue, exposeMembers } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import { getEventHandler, setEventHandler, WINDOW_EVENTS } from "../jsdom/events.ts";
import { windowParts } from "../jsdom/globals.ts";
import { domInterface } from "../jsdom/interfaces.ts";
import { computedStyle, type DomElement, unwrapDom, wrapperOf } from "../jsdom/nodes.ts";
import { defineLazily } from "../realm/lazy.ts";
import { exposeFactories } from "./factories.ts";
import { MediaQueryList } from "./media.ts";
import { callingWindow, openWindow } from "./navigation.ts";
import { abortNavigateEvent } from "./navigation-api/index.ts";
import { asSeenBy, SharedMembers, viewOf } from "./window-proxy.ts";
import type { WindowScope } from "./window-scope.ts";

const GEOMETRY = {
  innerWidth: VIEWPORT.width,
  innerHeight: VIEWPORT.height,
  outerWidth: VIEWPORT.width,
  outerHeight: VIEWPORT.height,
  devicePixelRatio: 1,
  ...Object.fromEntries(
    ["scrollX", "scrollY", "pageXOffset", "pageYOffset", "screenX", "screenY", "screenLeft", "screenTop"].map(
      (name) => [name, 0],
    ),
  ),
};
const NEED_LAYOUT = ["scroll", "scrollTo", "scrollBy", "moveTo", "moveBy", "resizeTo", "resizeBy"];
const BARS = ["locationbar", "menubar", "personalbar", "scrollbars", "statusbar", "toolbar"];

/** Shared by all windows, since there are over a hundred. */
const HANDLERS = Object.fromEntries(
  [...WINDOW_EVENTS, "pagereveal", "pageswap"].map((type) => [
    `on${type}`,
    {
      get(this: object) {
        return getEventHandler(this, type);
      },
      set(this: object, value: unknown) {
        setEventHandler(this, type, value);
      },
      enumerable: true,
      configurable: true,
    },
  ]),
);

/** https://html.spec.whatwg.org/multipage/nav-history-apis.html#the-window-object */
class WindowMembers {
  readonly #scope: WindowScope;
  status = "";

  constructor(scope: WindowScope) {
    this.#scope = scope;
  }

  get document(): object | null {
    return wrapperOf(this.#scope.dom);
  }

  get name(): string {
    return this.#scope.isGone ? "" : this.#scope.document.navigable.targetName;
  }

  set name(name: string) {
    if (!this.#scope.isGone) this.#scope.document.navigable.targetName = name;
  }

  get frameElement(): object | null {
    const { navigable, origin } = this.#scope.document;
    const { container } = navigable;
    return container && !navigable.isDestroyed && isSameOrigin(container.document.origin, origin)
      ? wrapperOf(elementOfFrame(container) ?? null)
      : null;
  }

  get customElements(): unknown {
    this.#scope.stack.timeWholeTasks();
    return windowParts.customElements(this.#scope);
  }

  get event(): unknown {
    return windowParts.event(this.#scope);
  }

  open(url: string, target: string, features: string): object | null {
    const caller = callingWindow(this.#scope);
    const navigable = openWindow(this.#scope, url, target, features);
    return navigable && viewOf(caller, navigable);
  }

  stop(): void {
    const scope = this.#scope;
    if (scope.document.state !== "active") return;
    dropPlannedNavigations(scope.document.navigable);
    scope.loading.stop();
    abortNavigateEvent(scope);
  }

  getComputedStyle(element: DomElement): object | null {
    return wrapperOf(computedStyle(element));
  }

  getSelection(): object {
    return windowParts.selection(this.#scope);
  }

  matchMedia(query: string): MediaQueryList {
    return new MediaQueryList(this.#scope, query);
  }
}

/** Nobody is there to answer, so each dialog is dismissed, and shows in the trace. */
function exposeDialogs(scope: WindowScope): void {
  for (const [name, answer] of Object.entries({
    alert: undefined,
    confirm: false,
    prompt: null,
    print: undefined,
  })) {
    defineOperation(scope, scope.global, name, 0, (_, [message = ""]) => {
      // https://wicg.github.io/nav-speculation/prerendering.html#patch-modals "cannot show simple dialogs patch"
      if (isPrerendering(scope.document) && name !== "print") return answer; // 1
      // https://wicg.github.io/nav-speculation/prerendering.html#patch-modals "window print() patch"
      if (isPrerendering(scope.document)) return undefined; // 1
      if (!scope.isSandboxed("modals"))
        scope.log("info", `${name}(${JSON.stringify(idl.DOMString(message))})`);
      return answer;
    });
  }
  for (const name of NEED_LAYOUT)
    defineOperation(scope, scope.global, name, 0, () => scope.ua.warn("not-modelled", `${name}()`));
}

function extendDocument(scope: WindowScope): void {
  const { document, ua } = scope;
  const { prototype } = domInterface(scope, "Document");
  const isOwn = (self: unknown) => self === wrapperOf(scope.dom);
  const view = () => (document.state === "destroyed" ? null : asSeenBy(callingWindow(scope), scope.global));
  defineAccessor(scope, prototype, "defaultView", (self) => (isOwn(self) ? view() : null));
  defineAccessor(scope, prototype, "prerendering", (self) => isOwn(self) && isPrerendering(document));
  defineAccessor(
    scope,
    prototype,
    "wasDiscarded",
    (self) => isOwn(self) && document.arrival?.wasDiscarded === true,
  );
  defineAccessor(
    scope,
    prototype,
    "domain",
    () => document.origin.host,
    () => ua.warn("not-modelled", "Setting document.domain"),
  );
  exposeMembers(
    scope,
    {},
    { handlers: ["visibilitychange", "prerenderingchange", "freeze", "resume"] },
    prototype,
  );
}

export function exposeWindowMembers(scope: WindowScope): void {
  const { global, document } = scope;
  const shared = new SharedMembers(scope, () => document);
  const text = (fallback: string) => idl.optional(idl.USVString, fallback);
  shared.expose(global);
  exposeMembers(scope, new WindowMembers(scope), {
    attributes: ["document", "frameElement", "customElements"],
    replaceable: ["event"],
    writable: { name: idl.DOMString, status: idl.DOMString },
    operations: {
      open: [text(""), text("_blank"), text("")],
      stop: [],
      getComputedStyle: [(value) => unwrapDom(value, "Element")],
      getSelection: [],
      matchMedia: [idl.DOMString],
    },
  });
  defineAccessor(
    scope,
    global,
    "opener",
    () => shared.opener,
    (_, value) => {
      if (value !== null) defineValue(global, "opener", value);
      else if (document.navigable.container === null) document.navigable.tab.opener = null;
    },
  );
  defineAccessor(
    scope,
    global,
    "location",
    () => windowParts.location(scope),
    (_, url) => Reflect.set(windowParts.location(scope), "href", url),
  );
  for (const name of ["window", "document", "location", "top"])
    Object.defineProperty(global, name, { configurable: false });
  Object.assign(Object.defineProperties(global, HANDLERS), GEOMETRY);
  exposeInterfaces(scope, FormDataEvent, MediaQueryList, Navigator, ToggleEvent, UserActivation);
  exposeSingleton(scope, "navigator", () => new Navigator(scope));
  defineLazily(global, "screen", () => windowParts.instance(scope, "Screen"));
  for (const name of BARS) defineLazily(global, name, () => windowParts.instance(scope, "BarProp"));
  for (const expose of [exposeDialogs, exposeFactories, extendDocument]) expose(scope);
}
