import { isSameOrigin } from "../../../infra/origin.ts";
import type { NavigateRequest } from "../../../navigables/navigation-api.ts";
import { exposeInterfaces, exposeSingleton } from "../../idl/interface.ts";
import { moveListeners } from "../../jsdom/events.ts";
import type { WindowScope } from "../window-scope.ts";
import { NavigationActivation, NavigationHistoryEntry } from "./entries.ts";
import { NavigateEvent, NavigationCurrentEntryChangeEvent, NavigationDestination } from "./events.ts";
import { Navigation } from "./navigation.ts";
import type { Cause } from "./ongoing.ts";
import { NavigationPrecommitController, NavigationTransition } from "./progress.ts";

/** A window has none until its page asks for it, and until then nothing here costs any time. */
const navigations = new WeakMap<WindowScope, Navigation>();
const causes = new WeakMap<object, Cause>();

export function navigationOf(scope: WindowScope): Navigation {
  const known = navigations.get(scope);
  if (known) return known;
  const navigation = new Navigation(scope);
  navigations.set(scope, navigation);
  scope.on("entry-changed", ({ historyHandling }) => navigation.noteEntry(historyHandling));
  scope.on("navigation-dropped", () => navigation.noteDropped());
  scope.on("pageswap", () => navigation.noteDeparture());
  scope.on("pagehide", () => navigation.abort());
  scope.on("resume", () => navigation.noteReturn());
  return navigation;
}

/** Ends the navigation that the page knows to be under way, even one that it has intercepted. */
export function abortNavigateEvent(scope: WindowScope): void {
  navigations.get(scope)?.abort();
}

/** A browser would have kept the window of the initial about:blank, and so its listeners. */
export function takeOverNavigation(scope: WindowScope, initial: WindowScope): void {
  const earlier = navigations.get(initial);
  if (earlier) moveListeners(earlier.wrapper, navigationOf(scope).wrapper);
}

/** Runs steps that start a navigation for an element of the window's. */
export function causedBy<Result>({ document }: WindowScope, cause: Cause, steps: () => Result): Result {
  causes.set(document, cause);
  try {
    return steps();
  } finally {
    causes.delete(document);
  }
}

export function fireNavigateEvent(scope: WindowScope, request: NavigateRequest): boolean {
  const { source } = request;
  const { origin, navigable } = scope.document;
  // A fragment navigation passes the state on, whether or not the page has looked at it.
  if (!navigations.has(scope) && navigable.activeEntry.navigationApiState === null) return true;
  const cause = source && isSameOrigin(source.origin, origin) ? causes.get(source) : undefined;
  if (source) causes.delete(source);
  return scope.enter(() => navigationOf(scope).announce(request, cause ?? null)) ?? true;
}

export function exposeNavigationApi(scope: WindowScope): void {
  exposeInterfaces(
    scope,
    NavigateEvent,
    Navigation,
    NavigationActivation,
    NavigationCurrentEntryChangeEvent,
    NavigationDestination,
    NavigationHistoryEntry,
    NavigationPrecommitController,
    NavigationTransition,
  );
  exposeSingleton(scope, "navigation", () => navigationOf(scope));
  // Before the page's own listeners.
  scope.on("prerenderingchange", () => navigations.get(scope)?.noteReturn());
}
