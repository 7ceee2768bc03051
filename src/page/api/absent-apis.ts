/**
 * Warns when a page looks for an API that browsers have and we lack. Its errors would not do: a page may test for the
 * API first, or catch what it throws, and then sends less than it would in a browser with no sign of it.
 */

import { isError } from "../describe.ts";
import { extendDomInterface } from "../jsdom/interfaces.ts";
import { locationOf } from "../realm/stack-traces.ts";
import type { Scope } from "../scope.ts";
import { RARER_NAMES } from "./absent-inventory.ts";
import { FEATURES, MEMBERS, NEWER_LANGUAGE, OTHER_GLOBALS } from "./absent-names.ts";

function warn({ browser, ua }: Scope, api: string): void {
  if (browser.absentApis.has(api)) return;
  browser.absentApis.add(api);
  ua.warn("not-modelled", api);
}

let rarerNames: ReadonlySet<string> | undefined;

/** Globals by their names, and members both as `Interface.member` and as `.member`. */
function isRarer(name: string): boolean {
  rarerNames ??= new Set(
    [...RARER_NAMES.trim().split(/\s+/), ...OTHER_GLOBALS].flatMap((each) => [
      each,
      each.replace(/^\w+\./, "."),
    ]),
  );
  return rarerNames.has(name);
}

interface Miss {
  readonly api: string;
  /** It was made where the page looked. */
  readonly place: Error;
}

const lastMisses = new WeakMap<Scope, Miss>();

function noteMiss(scope: Scope, api: string, warns: boolean): void {
  if (!scope.ua.implementsApi(api.replace(/.*\./, ""))) return;
  if (warns) warn(scope, api);
  else if (scope.environment.kind !== "window" || !scope.environment.isSecureContext || !isRarer(api)) return;
  lastMisses.set(scope, { api, place: new scope.intrinsics.Error() });
}

/** The end of the message for an uncaught error, if that came of the API which the page last looked for in vain. */
export function blameAbsentApi(scope: Scope, error: unknown): string {
  const miss = lastMisses.get(scope);
  if (miss === undefined || !isError(error)) return "";
  const message = String(Object.getOwnPropertyDescriptor(error, "message")?.value);
  const [, subject] = /(\w+) is not (?:a function|a constructor|defined|iterable)/.exec(message) ?? [];
  const [looked, threw] = [locationOf(miss.place), locationOf(error)];
  const gap = 80 * ((threw?.line ?? 0) - (looked?.line ?? 0)) + (threw?.column ?? 0) - (looked?.column ?? 0);
  const isUsedAtOnce =
    threw?.url === looked?.url &&
    Math.abs(gap) <= 80 &&
    /of undefined|as it is undefined|'instanceof'/.test(message);
  return isUsedAtOnce || subject === miss.api.split(".").at(-1)
    ? `, because it uses ${miss.api}, which browsers have and uasim lacks`
    : "";
}

/** Stands for a global's prototype. The engine asks `has` about a bare name, and only `get` about `window.name`. */
export function watchGlobals(scope: Scope, prototype: object): object {
  return new Proxy(prototype, {
    has(target, key) {
      const found = Reflect.has(target, key);
      if (!found && typeof key === "string")
        noteMiss(scope, key, FEATURES.has(key) || OTHER_GLOBALS.has(key));
      return found;
    },
    get(target, key, receiver) {
      const value = Reflect.get(target, key, receiver);
      if (value === undefined && typeof key === "string") noteMiss(scope, key, FEATURES.has(key));
      return value;
    },
  });
}

/** Puts an empty object behind a prototype, which so hears of each name that is not found before it. */
function watchBehind(prototype: object, handler: ProxyHandler<object>): void {
  Object.setPrototypeOf(prototype, new Proxy(Object.create(Object.getPrototypeOf(prototype)), handler));
}

export function watchMembers(scope: Scope, owner: string, prototype: object): void {
  const note = (key: PropertyKey) =>
    typeof key === "string" && noteMiss(scope, `${owner}.${key}`, MEMBERS[owner]?.has(key) ?? false);
  watchBehind(prototype, {
    has: (target, key) => (note(key), Reflect.has(target, key)),
    get: (target, key, receiver) => (note(key), Reflect.get(target, key, receiver)),
  });
}

function interfacesOf(object: object): string[] {
  const prototype = Object.getPrototypeOf(object);
  if (prototype === null) return [];
  const name = Object.getOwnPropertyDescriptor(prototype, Symbol.toStringTag)?.value;
  return [...(typeof name === "string" ? [name] : []), ...interfacesOf(prototype)];
}

/** One watcher behind `EventTarget` serves all nodes, so a member that they do have is found as fast as before. */
export function watchDomMembers(scope: Scope): void {
  for (const owner of ["CustomElementRegistry", "Location", "Range", "Screen", "Selection"])
    extendDomInterface(scope, owner, (prototype) => watchMembers(scope, owner, prototype));
  extendDomInterface(scope, "EventTarget", (prototype) =>
    watchBehind(prototype, {
      get(target, key, node) {
        if (typeof key === "string" && isRarer(`.${key}`))
          for (const owner of interfacesOf(node))
            noteMiss(scope, `${owner}.${key}`, MEMBERS[owner]?.has(key) ?? false);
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
