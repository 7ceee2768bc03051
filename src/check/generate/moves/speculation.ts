import { referrerPolicies } from "../../../fetch/request.ts";
import type { Document } from "../../../navigables/records.ts";
import type { Step } from "../../../scenario/types.ts";
import type { SpeculationKind } from "../../../speculation/rules.ts";
import type { Draw } from "../draw.ts";
import { ruleSet } from "../rules.ts";
import type { Move, Stage } from "../stage.ts";

/** A URL that the document's list rules name, or one like it. */
function speculatedUrl({ dice, web }: Draw, { speculation }: Document): string | undefined {
  if (speculation === null) return undefined;
  const wanted = speculation.ruleSets.flatMap(({ rules }) => rules.flatMap(({ urls }) => urls));
  const url = (dice.chance(0.7) ? dice.any(speculation.records)?.url : undefined) ?? dice.any(wanted);
  return url && web.variantOf(url.href);
}

function addRules(stage: Stage, draw: Draw, kind: SpeculationKind): void {
  const document = stage.document(0.85);
  if (document === undefined) return;
  const again = draw.dice.chance(0.25) ? speculatedUrl(draw, document) : undefined;
  const rules =
    again === undefined ? ruleSet(draw, document.origin.serialized, kind) : { [kind]: [{ urls: [again] }] };
  stage.make(document.environment, "rules", { verb: "rules", rules });
}

/** List rules for as many URLs as the agent will take, or one more. */
function crowdRules(stage: Stage, { dice, mix }: Draw): void {
  const document = stage.document(1);
  if (document === undefined || !mix.has("prerender") || dice.chance(0.7)) return;
  const length = dice.around(stage.ua.settings.immediatePrerenderLimit);
  const urls = Array.from({ length }, (_, index) => `/many/${index}`);
  stage.make(document.environment, "rules", { verb: "rules", rules: { prerender: [{ urls }] } });
}

/** A navigation to something that a tab has speculated on, mostly from the document that did. */
function follow(stage: Stage, draw: Draw): void {
  const { dice } = draw;
  const owner = stage.tab()?.navigable.activeDocument;
  const url = owner?.state === "active" ? speculatedUrl(draw, owner) : undefined;
  if (owner === undefined || url === undefined) return;
  const source = dice.chance(0.9) ? owner : (stage.document(0) ?? owner);
  const verb =
    source === owner
      ? dice.lean(["navigate", "navigate", "navigate", "goto", "popup", "iframe"])
      : "navigate";
  stage.actIn(
    source.environment,
    verb === "iframe" ? { verb, url, as: stage.newName("frame") } : { verb, url },
  );
}

function link(stage: Stage, draw: Draw): void {
  const { dice, web } = draw;
  const document = stage.document(0.7);
  if (document === undefined) return;
  const url =
    (dice.chance(0.4) ? speculatedUrl(draw, document) : undefined) ??
    web.documentUrl(document.origin.serialized);
  const step: Step<"link"> = { verb: "link", url };
  if (draw.uses("document-rules", 0.4)) step.class = "x";
  if (draw.chance(0.15)) step.rel = dice.lean(["noreferrer", "noopener", "opener"]);
  if (draw.chance(0.2))
    step.target = dice.pick([
      "_blank",
      "_top",
      "_parent",
      "_self",
      "named",
      stage.frame()?.navigable.name ?? "",
    ]);
  if (draw.uses("referrer-options", 0.4)) step.referrerPolicy = dice.pick(referrerPolicies);
  stage.make(document.environment, "link", step);
}

function point(stage: Stage, { dice }: Draw): void {
  const selector = stage.named("link");
  const document =
    selector === undefined ? null : stage.session.names.lookUp(selector, ["link"])?.owner.document;
  if (selector === undefined || !document || document.navigable.tab.prerender !== null) return;
  const wasRemoved = stage.session.steps.some((step) => step.verb === "remove" && step.name === selector);
  if (wasRemoved) stage.actIn(document.environment, { verb: "hover", selector: "body" });
  else stage.act({ verb: dice.pick(["click", "hover", "press"]), selector });
}

/** Acts in the newest prerendered page by a name, which follows it into the tab that activates it. */
function namePrerender(stage: Stage, { dice, web }: Draw): void {
  if (stage.tabs.length === stage.ua.tabs.length || dice.chance(0.7)) return;
  const name = stage.newName("page");
  stage.act({ verb: "name", name, of: "prerender" });
  const page = stage.session.names.lookUp(name, ["navigable"])?.navigable.activeDocument;
  if (page?.state === "active") stage.act({ verb: "fetch", url: web.url(), in: name });
}

/** A frame in a page that is still hidden, where it may have to wait. */
function frameInPrerender(stage: Stage, { dice, web, mix }: Draw): void {
  const hidden = dice.any(stage.documents.filter(({ navigable }) => navigable.tab.prerender !== null));
  if (hidden === undefined || !mix.has("iframe")) return;
  stage.actIn(hidden.environment, { verb: "iframe", url: web.url(), as: stage.newName("frame") });
}

/** The pointer goes down on one link after another, until the agent has about as many records as it will keep. */
function browse(stage: Stage, { dice, web, mix }: Draw): void {
  const document = stage.document(1);
  if (document === undefined || !mix.has("links") || document.navigable.tab.prerender !== null) return;
  const { environment, origin } = document;
  const kind = mix.has("prerender") && dice.chance(0.5) ? "prerender" : "prefetch";
  stage.make(environment, "rules", { verb: "rules", rules: { [kind]: [{ source: "document" }] } });
  for (let left = dice.around(stage.ua.settings.patientPrefetchLimit + 1); left > 0; left--) {
    if (document.state !== "active") return;
    const url = `${web.origin(origin.serialized)}/link/${left}`;
    const selector = stage.make(environment, "link", { verb: "link", url });
    if (environment.activity === "running") stage.act({ verb: "press", selector });
  }
}

export const speculationMoves: readonly Move[] = [
  { feature: "document-rules", weight: 1, play: browse },
  { feature: "prerender", weight: 1, play: namePrerender },
  { feature: "prerender", weight: 3, play: frameInPrerender },
  { feature: "prefetch", weight: 4, play: (stage, draw) => addRules(stage, draw, "prefetch") },
  { feature: "prerender", weight: 4, play: (stage, draw) => addRules(stage, draw, "prerender") },
  { feature: "document-rules", weight: 2, play: (stage, draw) => addRules(stage, draw, "prefetch") },
  { feature: "crowds", weight: 1, play: crowdRules },
  { feature: "follow", weight: 3, play: follow },
  { feature: "links", weight: 4, play: link },
  { feature: "links", weight: 5, play: point },
];
