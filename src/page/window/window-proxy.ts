/** https://html.spec.whatwg.org/multipage/nav-history-apis.html#the-windowproxy-exotic-object */

import { isSameOrigin } from "../../infra/origin.ts";
import { parseUrl } from "../../infra/url.ts";
import { usedHistorySteps } from "../../navigables/history-entries.ts";
import { type Document, type Navigable, parentDocument, parentNavigable } from "../../navigables/records.ts";
import { deliverMessage } from "../api/messaging.ts";
import { serialize, serializeOptions, transferList } from "../api/structured-clone.ts";
import { defineAccessor, exposeMembers } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import { DomError } from "../scope.ts";
import { crossOriginHandler, crossOriginLocation } from "./cross-origin.ts";
import { navigateLocation } from "./navigation.ts";
import type { WindowScope } from "./window-scope.ts";

/** The navigable behind each window and each proxy for one. */
const navigables = new WeakMap<object, () => Navigable>();
const closing = new WeakSet<Navigable>();
const messageOptions = idl.dictionary(
  "WindowPostMessageOptions",
  { targetOrigin: idl.USVString },
  serializeOptions,
);

export function registerWindow({ global, document }: WindowScope): void {
  navigables.set(global, () => document.navigable);
}

/** What one window holds for a navigable's: its own global, or a proxy that follows navigations and checks origins. */
export function viewOf(viewer: WindowScope, navigable: Navigable): object {
  if (navigable === viewer.document.navigable) return viewer.global;
  const views = viewer.once(viewOf, () => new WeakMap<Navigable, object>());
  if (!views.has(navigable)) views.set(navigable, createProxy(viewer, navigable));
  return views.get(navigable) as object;
}

/** The viewer's own object for a value that is a window. Other values stay as they are. */
export function asSeenBy(viewer: WindowScope, value: unknown): unknown {
  const navigable = navigables.get(value as object);
  return navigable ? viewOf(viewer, navigable()) : value;
}

/** An opener policy puts a tab in another group, and it then looks closed to those that held it. */
function isParted(viewer: WindowScope, { tab }: Navigable): boolean {
  return tab.group !== viewer.document.navigable.tab.group;
}

export function namedFrame(viewer: WindowScope, { containers }: Document, name: string): object | undefined {
  const found = name === "" ? undefined : containers.find(({ navigable }) => navigable.targetName === name);
  return found && viewOf(viewer, found.navigable);
}

/** The members of a window that any origin may use, as one viewer sees them. */
export class SharedMembers {
  readonly #viewer: WindowScope;
  readonly #document: () => Document;

  constructor(viewer: WindowScope, document: () => Document) {
    this.#viewer = viewer;
    this.#document = document;
  }

  get window(): object {
    return viewOf(this.#viewer, this.#document().navigable);
  }

  get self(): object {
    return this.window;
  }

  get frames(): object {
    return this.window;
  }

  get length(): number {
    return this.#navigable ? this.#document().containers.length : 0;
  }

  get closed(): boolean {
    const navigable = this.#navigable;
    return navigable === null || closing.has(navigable) || isParted(this.#viewer, navigable);
  }

  get top(): object | null {
    return this.#view(this.#navigable?.tab.navigable);
  }

  get parent(): object | null {
    return this.#view(this.#navigable && (parentNavigable(this.#navigable) ?? this.#navigable));
  }

  get opener(): object | null {
    return this.#view(this.#navigable?.container === null ? this.#navigable.tab.opener : null);
  }

  close(): void {
    const [navigable, { ua }] = [this.#navigable, this.#viewer];
    if (navigable?.container !== null || this.closed || navigable.tab.prerender !== null) return;
    if (navigable.tab.opener === null && usedHistorySteps(navigable.tab).length > 1)
      return this.#viewer.log("warn", "A script cannot close this tab");
    closing.add(navigable);
    ua.queueNavigationTask(navigable, () => ua.closeTab(navigable.tab, this.#viewer.document));
  }

  /** Tabs have no focus here. */
  focus(): void {}
  blur(): void {}

  /** https://html.spec.whatwg.org/multipage/web-messaging.html#window-post-message-steps */
  postMessage(message: unknown, second?: unknown, transfer?: object[]): void {
    const hasOptions =
      transfer === undefined && (second === undefined || second === null || idl.isObject(second));
    const options = hasOptions ? messageOptions(second) : { targetOrigin: idl.USVString(second), transfer };
    const { targetOrigin = "/" } = options;
    const [viewer, target] = [this.#viewer, this.#document()];
    const wanted =
      targetOrigin === "*"
        ? target.origin
        : targetOrigin === "/"
          ? viewer.document.origin
          : parseUrl(targetOrigin)?.origin;
    if (wanted === undefined)
      throw new DomError(
        "SyntaxError",
        `Invalid target origin '${targetOrigin}' in a call to 'postMessage'.`,
      );
    const serialized = serialize(message, options.transfer);
    if (isParted(viewer, target.navigable)) return;
    if (!isSameOrigin(wanted, target.origin))
      return viewer.log("warn", `A message for ${targetOrigin} was not given to ${target.origin.serialized}`);
    const deliver = () => {
      const receiver = target.environment.page as WindowScope | null;
      const sender = {
        origin: viewer.document.origin.serialized,
        source: receiver && viewOf(receiver, viewer.document.navigable),
      };
      receiver?.enter(() => deliverMessage(receiver, receiver.global, serialized, sender));
    };
    viewer.ua.runtime.queueTask(target.environment, "posted-message", deliver);
  }

  /** Defines them on a window, or on what stands for one of another origin. */
  expose(target: object): void {
    const members = {
      postMessage: [idl.any, idl.optional(idl.any), idl.optional(transferList)],
      close: [],
      focus: [],
      blur: [],
    } satisfies object;
    const replaceable = ["self", "frames", "length", "parent", "opener"] as const;
    exposeMembers<SharedMembers>(
      this.#viewer,
      this,
      {
        attributes: ["window", "top", "closed"],
        replaceable: [...replaceable],
        operations: members as never,
      },
      target,
    );
  }

  get #navigable(): Navigable | null {
    const { navigable, state } = this.#document();
    return navigable.isDestroyed || (state === "destroyed" && navigable.activeDocument !== this.#document())
      ? null
      : navigable;
  }

  #view(navigable: Navigable | null | undefined): object | null {
    return navigable ? viewOf(this.#viewer, navigable) : null;
  }
}

/** A frame can still run after its page has made way for the next, and its ancestors are then still the old documents. */
function documentOf(navigable: Navigable, viewer: WindowScope): Document {
  if (viewer.document.state === "cached")
    for (let above = parentDocument(viewer.document); above !== null; above = parentDocument(above))
      if (above.navigable === navigable) return above;
  return navigable.activeDocument;
}

function createProxy(viewer: WindowScope, navigable: Navigable): object {
  const document = () => documentOf(navigable, viewer);
  const shared: Record<string, unknown> = {};
  const go = (url: unknown, replace: boolean) =>
    navigateLocation(viewer, document(), idl.USVString(url), replace);
  const location = crossOriginLocation(viewer, go);
  new SharedMembers(viewer, document).expose(shared);
  defineAccessor(
    viewer,
    shared,
    "location",
    () => location,
    (_, url) => Reflect.set(location, "href", url),
  );
  const foreign = crossOriginHandler(viewer, "Window", shared, (key) => {
    const indexed = /^\d+$/.test(key) ? document().containers[Number(key)] : undefined;
    return indexed ? viewOf(viewer, indexed.navigable) : namedFrame(viewer, document(), key);
  });
  const own = () =>
    isSameOrigin(document().origin, viewer.document.origin) && !isParted(viewer, navigable)
      ? viewer.reach(document())
      : null;
  const handler: ProxyHandler<object> = { preventExtensions: () => false, setPrototypeOf: () => false };
  for (const [trap, otherwise] of Object.entries(foreign)) {
    const forward = Reflect[trap as "get"] as (...args: unknown[]) => unknown;
    Reflect.set(handler, trap, (target: object, key: string, value: unknown) => {
      const other = own();
      if (other === null || (trap === "get" && key === "postMessage"))
        return (otherwise as typeof forward)(target, key, value);
      const result =
        trap === "get"
          ? other.global[key]
          : forward(other.global, key, trap === "set" ? asSeenBy(other, value) : value);
      if (trap === "getOwnPropertyDescriptor") return result && { ...result, configurable: true };
      return asSeenBy(viewer, result);
    });
  }
  const proxy = new Proxy({}, handler);
  navigables.set(proxy, () => navigable);
  return proxy;
}
