import { referrerPolicies } from "../../../fetch/request.ts";
import type { Document } from "../../../navigables/records.ts";
import type { Step } from "../../../scenario/types.ts";
import type { SpeculationKind } from "../../../speculation/rules.ts";
import type { Draw } from "../draw.ts";
import { ruleSet } from "../rules.ts";
import type { Move, RunningBrowser } from "../running-browser.ts";

/** A URL that the document's list rules name, or one like it. */
function speculatedUrl({ random, web }: Draw, { speculation }: Document): string | undefined {
  if (speculation === null) return undefined;
  const wanted = speculation.ruleSets.flatMap(({ rules }) => rules.flatMap(({ urls }) => urls));
  const url =
    (random.chance(0.7) ? random.any(speculation.prefetchRecords)?.url : undefined) ?? random.any(wanted);
  return url && web.variantOf(url.href);
}

function addRules(browser: RunningBrowser, draw: Draw, kind: SpeculationKind): void {
  const document = browser.document(0.85);
  if (document === undefined) return;
  const again = draw.random.chance(0.25) ? speculatedUrl(draw, document) : undefined;
  const rules =
    again === undefined ? ruleSet(draw, document.origin.serialized, kind) : { [kind]: [{ urls: [again] }] };
  browser.make(document.environment, "rules", { verb: "rules", rules });
}

/** List rules for as many URLs as the agent will take, or one more. */
function crowdRules(browser: RunningBrowser, { random, mix }: Draw): void {
  const document = browser.document(1);
  if (document === undefined || !mix.has("prerender") || random.chance(0.7)) return;
  const length = random.around(browser.ua.settings.immediatePrerenderLimit);
  const urls = Array.from({ length }, (_, index) => `/many/${index}`);
  browser.make(document.environment, "rules", { verb: "rules", rules: { prerender: [{ urls }] } });
}

/** A navigation to something that a tab has speculated on, mostly from the document that did. */
function follow(browser: RunningBrowser, draw: Draw): void {
  const { random } = draw;
  const owner = browser.tab()?.navigable.activeDocument;
  const url = owner?.state === "active" ? speculatedUrl(draw, owner) : undefined;
  if (owner === undefined || url === undefined) return;
  const source = random.chance(0.9) ? owner : (browser.document(0) ?? owner);
  const verb =
    source === owner
      ? random.lean(["navigate", "navigate", "navigate", "goto", "popup", "iframe"])
      : "navigate";
  browser.actIn(
    source.environment,
    verb === "iframe" ? { verb, url, as: browser.newName("frame") } : { verb, url },
  );
}

function link(browser: RunningBrowser, draw: Draw): void {
  const { random, web } = draw;
  const document = browser.document(0.7);
  if (document === undefined) return;
  const url =
    (random.chance(0.4) ? speculatedUrl(draw, document) : undefined) ??
    web.documentUrl(document.origin.serialized);
  const step: Step<"link"> = { verb: "link", url };
  if (draw.uses("document-rules", 0.4)) step.class = "x";
  if (draw.chance(0.15)) step.rel = random.lean(["noreferrer", "noopener", "opener"]);
  if (draw.chance(0.2))
    step.target = random.pick([
      "_blank",
      "_top",
      "_parent",
      "_self",
      "named",
      browser.frame()?.navigable.name ?? "",
    ]);
  if (draw.uses("referrer-options", 0.4)) step.referrerPolicy = random.pick(referrerPolicies);
  browser.make(document.environment, "link", step);
}

function point(browser: RunningBrowser, { random }: Draw): void {
  const selector = browser.named("link");
  const document =
    selector === undefined ? null : browser.session.names.lookUp(selector, ["link"])?.owner.document;
  if (selector === undefined || !document || document.navigable.tab.prerender !== null) return;
  const wasRemoved = browser.session.steps.some((step) => step.verb === "remove" && step.name === selector);
  if (wasRemoved) browser.actIn(document.environment, { verb: "hover", selector: "body" });
  else browser.act({ verb: random.pick(["click", "hover", "press"]), selector });
}

/** Acts in the newest prerendered page by a name, which follows it into the tab that activates it. */
function namePrerender(browser: RunningBrowser, { random, web }: Draw): void {
  if (browser.tabs.length === browser.ua.tabs.length || random.chance(0.7)) return;
  const name = browser.newName("page");
  browser.act({ verb: "name", name, of: "prerender" });
  const page = browser.session.names.lookUp(name, ["navigable"])?.navigable.activeDocument;
  if (page?.state === "active") browser.act({ verb: "fetch", url: web.url(), in: name });
}

/** A frame in a page that is still hidden, where it may have to wait. */
function frameInPrerender(browser: RunningBrowser, { random, web, mix }: Draw): void {
  const hidden = random.any(browser.documents.filter(({ navigable }) => navigable.tab.prerender !== null));
  if (hidden === undefined || !mix.has("iframe")) return;
  browser.actIn(hidden.environment, { verb: "iframe", url: web.url(), as: browser.newName("frame") });
}

/** The pointer goes down on one link after another, until the agent has about as many records as it will keep. */
function browse(browser: RunningBrowser, { random, web, mix }: Draw): void {
  const document = browser.document(1);
  if (document === undefined || !mix.has("links") || document.navigable.tab.prerender !== null) return;
  const { environment, origin } = document;
  const kind = mix.has("prerender") && random.chance(0.5) ? "prerender" : "prefetch";
  browser.make(environment, "rules", { verb: "rules", rules: { [kind]: [{ source: "document" }] } });
  for (let left = random.around(browser.ua.settings.patientPrefetchLimit + 1); left > 0; left--) {
    if (document.state !== "active") return;
    const url = `${web.origin(origin.serialized)}/link/${left}`;
    const selector = browser.make(environment, "link", { verb: "link", url });
    if (environment.activity === "running") browser.act({ verb: "press", selector });
  }
}

export const speculationMoves: readonly Move[] = [
  { feature: "document-rules", weight: 1, play: browse },
  { feature: "prerender", weight: 1, play: namePrerender },
  { feature: "prerender", weight: 3, play: frameInPrerender },
  { feature: "prefetch", weight: 4, play: (browser, draw) => addRules(browser, draw, "prefetch") },
  { feature: "prerender", weight: 4, play: (browser, draw) => addRules(browser, draw, "prerender") },
  { feature: "document-rules", weight: 2, play: (browser, draw) => addRules(browser, draw, "prefetch") },
  { feature: "crowds", weight: 1, play: crowdRules },
  { feature: "follow", weight: 3, play: follow },
  { feature: "links", weight: 4, play: link },
  { feature: "links", weight: 5, play: point },
];
