import { isHttpUrl } from "../../../infra/url.ts";
import { historyStepAt } from "../../../navigables/history-entries.ts";
import type { Document } from "../../../navigables/records.ts";
import type { Draw } from "../draw.ts";
import { listenForLifeCycle } from "../scripts/life-cycle.ts";
import { markupScripts } from "../scripts/markup.ts";
import { requestScripts } from "../scripts/requests.ts";
import type { Stage } from "../stage.ts";

const scripts = [...requestScripts, ...markupScripts];

/** A window costs as much as ten cases without one, so a document that has one is favoured. */
export function runScript(stage: Stage, draw: Draw): void {
  const { dice } = draw;
  const withWindow = stage.documents.filter(({ environment }) => environment.page !== null);
  const document = (dice.chance(0.7) ? dice.any(withWindow) : undefined) ?? stage.document();
  if (document === undefined) return;
  stage.actIn(document.environment, { verb: "eval", script: dice.pick(scripts)(draw, document, stage) });
}

function leave(stage: Stage, { dice, web }: Draw, document: Document): void {
  const { navigable, environment, origin } = document;
  const tab = navigable.tab.navigable;
  const url = web.url(origin.serialized);
  const way = dice.pick(["close", "reload", "navigate", "navigate", "goto", "remove"] as const);
  if (way === "close" || way === "reload") stage.act({ verb: way, tab: tab.name });
  else if (way === "remove" && navigable.container !== null) stage.act({ verb: way, name: navigable.name });
  else if (way === "navigate") stage.actIn(environment, { verb: way, url });
  else stage.actIn(tab.activeDocument.environment, { verb: "goto", url });
  if (!tab.isDestroyed && historyStepAt(tab.tab, -1) !== null && dice.chance(0.5))
    stage.act({ verb: "back", tab: tab.name });
}

/** Gives a document listeners for the events of its life cycle, and usually leaves it. */
export function actOnLeaving(stage: Stage, draw: Draw): void {
  const { dice } = draw;
  const document = stage.document();
  if (document === undefined || document.isErrorPage || !isHttpUrl(document.url)) return;
  if (document.navigable.tab.prerender !== null) return;
  const script = dice.several(1, 3, () => listenForLifeCycle(draw, document, stage)).join("; ");
  stage.actIn(document.environment, { verb: "eval", script });
  if (document.state === "active" && dice.chance(0.7)) leave(stage, draw, document);
}
