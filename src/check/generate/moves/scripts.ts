import { isHttpUrl } from "../../../infra/url.ts";
import { historyStepAt } from "../../../navigables/history-entries.ts";
import type { Document } from "../../../navigables/records.ts";
import type { Draw } from "../draw.ts";
import type { RunningBrowser } from "../running-browser.ts";
import { listenForLifeCycle } from "../scripts/life-cycle.ts";
import { markupScripts } from "../scripts/markup.ts";
import { requestScripts } from "../scripts/requests.ts";
import { streamScripts } from "../scripts/streams.ts";

const scripts = [...requestScripts, ...markupScripts, ...streamScripts];

/** A window costs as much as ten cases without one, so a document that has one is favoured. */
export function runScript(browser: RunningBrowser, draw: Draw): void {
  const { random } = draw;
  const withWindow = browser.documents.filter(({ environment }) => environment.page !== null);
  const document = (random.chance(0.7) ? random.any(withWindow) : undefined) ?? browser.document();
  if (document === undefined) return;
  browser.actIn(document.environment, {
    verb: "eval",
    script: random.pick(scripts)(draw, document, browser),
  });
}

function leave(browser: RunningBrowser, { random, web }: Draw, document: Document): void {
  const { navigable, environment, origin } = document;
  const tab = navigable.tab.navigable;
  const url = web.url(origin.serialized);
  const way = random.pick(["close", "reload", "navigate", "navigate", "goto", "remove"] as const);
  if (way === "close" || way === "reload") browser.act({ verb: way, tab: tab.name });
  else if (way === "remove" && navigable.container !== null) browser.act({ verb: way, name: navigable.name });
  else if (way === "navigate") browser.actIn(environment, { verb: way, url });
  else browser.actIn(tab.activeDocument.environment, { verb: "goto", url });
  if (!tab.isDestroyed && historyStepAt(tab.tab, -1) !== null && random.chance(0.5))
    browser.act({ verb: "back", tab: tab.name });
}

/** Gives a document listeners for the events of its life cycle, and usually leaves it. */
export function actOnLeaving(browser: RunningBrowser, draw: Draw): void {
  const { random } = draw;
  const document = browser.document();
  if (document === undefined || document.isErrorPage || !isHttpUrl(document.url)) return;
  if (document.navigable.tab.prerender !== null) return;
  const script = random.several(1, 3, () => listenForLifeCycle(draw, document, browser)).join("; ");
  browser.actIn(document.environment, { verb: "eval", script });
  if (document.state === "active" && random.chance(0.7)) leave(browser, draw, document);
}
