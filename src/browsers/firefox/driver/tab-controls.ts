import type { Step } from "../../../scenario/types.ts";
import { type Facts, NotObservable } from "../../observation.ts";
import { inBrowserWindow } from "./browser-window.ts";
import type { FirefoxView } from "./view.ts";

// BiDi's own commands reload and traverse with no user activation, and it has none to evict a page.

/** Runs a function's body in Firefox's own window, where `tab` is the tab's browsing context. */
function withTab(view: FirefoxView, name: string | undefined, body: string): Promise<unknown> {
  const declaration = `() => {
    const tab = ChromeUtils.importESModule("chrome://remote/content/shared/NavigableManager.sys.mjs")
      .NavigableManager.getBrowsingContextById(${JSON.stringify(view.tab(name))});
    ${body}
  }`;
  return inBrowserWindow(view.connection, declaration);
}

export async function reload(view: FirefoxView, { tab }: Step<"reload">): Promise<void> {
  if (view.hasCrashed) throw new NotObservable("Firefox cannot be told to load a crashed tab again");
  await withTab(view, tab, "tab.sessionHistory.reload(Ci.nsIWebNavigation.LOAD_FLAGS_USER_ACTIVATION)");
}

export async function traverse(view: FirefoxView, { verb, tab }: Step<"back" | "forward">): Promise<Facts> {
  const body = `const index = tab.sessionHistory.index + ${verb === "back" ? -1 : 1};
    if (index < 0 || index >= tab.sessionHistory.count) return false;
    tab.embedderElement.gotoIndex(index);
    return true;`;
  return (await withTab(view, tab, body)) ? {} : { failed: true };
}

export async function evict(view: FirefoxView, { tab }: Step<"evict">): Promise<void> {
  await withTab(view, tab, "tab.sessionHistory.evictAllDocumentViewers()");
}

export async function crash(view: FirefoxView, { tab }: Step<"crash">): Promise<void> {
  if (view.tabs.length > 1) throw new NotObservable("a crash takes down every tab that shares the process");
  const body = `Cc["@mozilla.org/processtools-service;1"].getService(Ci.nsIProcessToolsService)
    .kill(tab.currentWindowGlobal.osPid)`;
  view.hasCrashed = true;
  await withTab(view, tab, body);
}
