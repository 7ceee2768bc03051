import { historyStepAt } from "../../../navigables/history-entries.ts";
import { cachedDocuments, type Tab } from "../../../navigables/records.ts";
import type { Draw } from "../draw.ts";
import type { Feature } from "../mix.ts";
import type { Move, Stage } from "../stage.ts";

type Button = "back" | "forward" | "reload" | "close" | "hide" | "show" | "evict" | "crash" | "discard";

export function open(stage: Stage, { dice, web }: Draw): void {
  const url = dice.chance(0.6) ? web.variantOf("https://a.example/") : web.url();
  const isFirst = stage.session.names.opened.length === 0;
  stage.act(isFirst ? { verb: "open", url } : { verb: "open", url, as: stage.newName("tab") });
}

function navigate(stage: Stage, draw: Draw): void {
  const { dice, web } = draw;
  const top = stage.tab()?.navigable.activeDocument;
  if (top === undefined) return;
  if (top.state !== "active" || dice.chance(0.35)) {
    stage.actIn(top.environment, { verb: "goto", url: web.url(top.origin.serialized) });
    return;
  }
  const { environment, origin, url: here } = dice.chance(0.85) ? top : (stage.document(0) ?? top);
  const url = draw.uses("fragments", 0.3)
    ? `${here.hrefWithoutFragment}#${dice.pick(["x", "y"])}`
    : web.documentUrl(origin.serialized);
  if (url.startsWith("data:")) return;
  stage.actIn(
    environment,
    dice.chance(0.85) ? { verb: "navigate", url } : { verb: "navigate", url, replace: true },
  );
}

function popup(stage: Stage, { dice, web }: Draw): void {
  const document = stage.document();
  if (document === undefined || stage.ua.tabs.length > 4) return;
  const url = web.documentUrl(document.origin.serialized);
  stage.actIn(
    document.environment,
    dice.chance(0.75) ? { verb: "popup", url } : { verb: "popup", url, noopener: true },
  );
}

function button(feature: Feature, weight: number, choose: (tab: Tab, draw: Draw) => Button | false): Move {
  return {
    feature,
    weight,
    play(stage, draw) {
      const tab = stage.tab();
      const verb = tab && choose(tab, draw);
      if (tab && verb) stage.act({ verb, tab: tab.navigable.name });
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
  button("crash", 1, ({ navigable }, { dice }) =>
    navigable.activeDocument.state === "active" ? dice.pick(["crash", "discard"]) : "reload",
  ),
];
