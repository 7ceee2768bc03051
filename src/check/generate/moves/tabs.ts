import { historyStepAt } from "../../../navigables/history-entries.ts";
import { cachedDocuments, type Tab } from "../../../navigables/records.ts";
import type { Draw } from "../draw.ts";
import type { Feature } from "../mix.ts";
import type { Move, RunningBrowser } from "../running-browser.ts";

type Button = "back" | "forward" | "reload" | "close" | "hide" | "show" | "evict" | "crash" | "discard";

export function open(browser: RunningBrowser, { random, web }: Draw): void {
  const url = random.chance(0.6) ? web.variantOf("https://a.example/") : web.url();
  const isFirst = browser.session.names.opened.length === 0;
  browser.act(isFirst ? { verb: "open", url } : { verb: "open", url, as: browser.newName("tab") });
}

function navigate(browser: RunningBrowser, draw: Draw): void {
  const { random, web } = draw;
  const top = browser.tab()?.navigable.activeDocument;
  if (top === undefined) return;
  if (top.state !== "active" || random.chance(0.35)) {
    browser.actIn(top.environment, { verb: "goto", url: web.url(top.origin.serialized) });
    return;
  }
  const { environment, origin, url: here } = random.chance(0.85) ? top : (browser.document(0) ?? top);
  const url = draw.uses("fragments", 0.3)
    ? `${here.hrefWithoutFragment}#${random.pick(["x", "y"])}`
    : web.documentUrl(origin.serialized);
  if (url.startsWith("data:")) return;
  browser.actIn(
    environment,
    random.chance(0.85) ? { verb: "navigate", url } : { verb: "navigate", url, replace: true },
  );
}

function popup(browser: RunningBrowser, { random, web }: Draw): void {
  const document = browser.document();
  if (document === undefined || browser.ua.tabs.length > 4) return;
  const url = web.documentUrl(document.origin.serialized);
  browser.actIn(
    document.environment,
    random.chance(0.75) ? { verb: "popup", url } : { verb: "popup", url, noopener: true },
  );
}

function button(feature: Feature, weight: number, choose: (tab: Tab, draw: Draw) => Button | false): Move {
  return {
    feature,
    weight,
    play(browser, draw) {
      const tab = browser.tab();
      const verb = tab && choose(tab, draw);
      if (tab && verb) browser.act({ verb, tab: tab.navigable.name });
    },
  };
}

export const tabMoves: readonly Move[] = [
  { feature: "open", weight: 1, play: open },
  { feature: "navigate", weight: 3, play: navigate },
  { feature: "popup", weight: 1, play: popup },
  button("history", 3, (tab) => historyStepAt(tab, -1) !== null && "back"),
  button("history", 2, (tab) => historyStepAt(tab, 1) !== null && "forward"),
  button("reload", 1, () => "reload"),
  button("close", 1, () => "close"),
  button("hide", 1, ({ visibility }) => (visibility === "visible" ? "hide" : "show")),
  button("evict", 1, (tab) => cachedDocuments(tab).length > 0 && "evict"),
  button("crash", 1, ({ navigable }, { random }) =>
    navigable.activeDocument.state === "active" ? random.pick(["crash", "discard"]) : "reload",
  ),
];
