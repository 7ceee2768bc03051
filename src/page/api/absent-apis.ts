/**
 * Warns when a page looks for an API that browsers have and we lack. Its errors would not do: a page may test for the
 * API first, or catch what it throws, and then sends less than it would in a browser with no sign of it.
 */
import { extendDomInterface, isDomObject } from "../jsdom/interfaces.ts";
import type { Scope } from "../scope.ts";
import { FEATURES, MEMBERS, NEWER_LANGUAGE, OTHER_GLOBALS } from "./absent-names.ts";

const NODES = ["Document", "ShadowRoot", "Element"] as const;
const ON_NODES = new Set(NODES.flatMap((name) => [...MEMBERS[name]]));

function warn({ browser, ua }: Scope, api: string): void {
  if (browser.absentApis.has(api)) return;
  browser.absentApis.add(api);
  ua.warn("not-modelled", api);
}

/** Stands for a global's prototype. The engine asks `has` about a bare name, and only `get` about `window.name`. */
export function watchGlobals(scope: Scope, prototype: object): object {
  return new Proxy(prototype, {
    has(target, key) {
      const found = Reflect.has(target, key);
      if (!found && typeof key === "string" && (FEATURES.has(key) || OTHER_GLOBALS.has(key)))
        warn(scope, key);
      return found;
    },
    get(target, key, receiver) {
      const value = Reflect.get(target, key, receiver);
      if (value === undefined && typeof key === "string" && FEATURES.has(key)) warn(scope, key);
      return value;
    },
  });
}

/** Puts an empty object behind a prototype, which so hears of each name that is not found before it. */
function watchBehind(prototype: object, handler: ProxyHandler<object>): void {
  Object.setPrototypeOf(prototype, new Proxy(Object.create(Object.getPrototypeOf(prototype)), handler));
}

export function watchMembers(scope: Scope, owner: keyof typeof MEMBERS, prototype: object): void {
  const note = (key: PropertyKey) =>
    typeof key === "string" && MEMBERS[owner].has(key) && warn(scope, `${owner}.${key}`);
  watchBehind(prototype, {
    has: (target, key) => (note(key), Reflect.has(target, key)),
    get: (target, key, receiver) => (note(key), Reflect.get(target, key, receiver)),
  });
}

/** One watcher behind `EventTarget` serves all nodes, so a member that they do have is found as fast as before. */
export function watchDomMembers(scope: Scope): void {
  for (const owner of ["Location", "Range", "Screen"] as const)
    extendDomInterface(scope, owner, (prototype) => watchMembers(scope, owner, prototype));
  extendDomInterface(scope, "EventTarget", (prototype) =>
    watchBehind(prototype, {
      get(target, key, node) {
        if (typeof key === "string" && ON_NODES.has(key)) {
          const owner = NODES.find((name) => MEMBERS[name].has(key) && isDomObject(node, name));
          if (owner !== undefined) warn(scope, `${owner}.${key}`);
        }
        return Reflect.get(target, key, node);
      },
    }),
  );
}

/** The language's own objects cannot be watched, so this goes by the words of an error. */
export function warnOfNewerLanguage(scope: Scope, text: string): void {
  const [, missing] = /([\w.]+) is not (?:a function|defined)/.exec(text) ?? [];
  if (missing === undefined) return;
  for (const name of NEWER_LANGUAGE) {
    const isMeant = `.${missing}`.endsWith(`.${name.replace(/.*prototype\./, "")}`);
    const inNode = name
      .split(".")
      .reduce<unknown>((holder, key) => Reflect.get(Object(holder), key), globalThis);
    if (isMeant && inNode === undefined) warn(scope, `${name}, which needs a later Node.js`);
  }
}
