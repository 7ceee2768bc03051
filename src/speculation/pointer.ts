import type { Agent } from "../agent/agent.ts";
import type { Document } from "../navigables/records.ts";
import type { Link, PlainLink } from "./links.ts";
import { speculationOf } from "./records.ts";

/** Adds an `<a>` to a document that has no DOM. Attribute names are in lower case. */
appendLink.spec = "https://html.spec.whatwg.org/multipage/text-level-semantics.html#the-a-element";
export function appendLink(
  ua: Agent,
  document: Document,
  attributes: Readonly<Record<string, string>>,
): PlainLink {
  const link = speculationOf(document).plainLinks.append(attributes);
  ua.considerSpeculativeLoads(document);
  return link;
}

removeLink.spec = "https://html.spec.whatwg.org/multipage/text-level-semantics.html#the-a-element";
export function removeLink(ua: Agent, document: Document, link: PlainLink): void {
  const { plainLinks, pointer } = speculationOf(document);
  plainLinks.remove(link);
  if (pointer?.link === link) ua.movePointer(document, null);
  ua.considerSpeculativeLoads(document);
}

/** The pointer arrives on a link, or with null, on something else. */
movePointer.spec =
  "https://html.spec.whatwg.org/multipage/speculative-loading.html#speculation-rule-eagerness";
export function movePointer(ua: Agent, document: Document, link: Link | null): void {
  const speculation = speculationOf(document);
  if (speculation.pointer?.link === link) return;
  for (const timer of speculation.pointer?.timers ?? []) timer.fire = null;
  const afterDwell = (): void =>
    ua.runtime.queueTask(document.environment, "user-interaction", () =>
      ua.considerSpeculativeLoads(document),
    );
  const dwells = [ua.settings.eagerDwell, ua.settings.moderateDwell];
  speculation.pointer = link && {
    link,
    since: ua.now,
    isDown: false,
    timers: dwells.map((dwell) => ua.runtime.startTimer(dwell, afterDwell)),
  };
  if (link !== null) ua.considerSpeculativeLoads(document);
}

/** The pass runs at once, so that a click's navigation finds the record. */
pressLink.spec = "https://html.spec.whatwg.org/multipage/speculative-loading.html#speculation-rule-eagerness";
export function pressLink(ua: Agent, document: Document, link: Link): void {
  ua.notifyActivation(document);
  ua.movePointer(document, link);
  const { pointer } = speculationOf(document);
  if (pointer !== null) pointer.isDown = true;
  ua.runSpeculationPass(document);
}

releasePointer.spec =
  "https://html.spec.whatwg.org/multipage/speculative-loading.html#speculation-rule-eagerness";
export function releasePointer(_ua: Agent, document: Document): void {
  const pointer = document.speculation?.pointer;
  if (pointer) pointer.isDown = false;
}

/** A hover, a press and a release in one instant, on a link that no script can intercept. */
clickLink.spec = "https://html.spec.whatwg.org/multipage/links.html#links-created-by-a-and-area-elements";
export function clickLink(ua: Agent, document: Document, link: Link): void {
  ua.pressLink(document, link);
  ua.releasePointer(document);
  ua.followHyperlink(document, link, true);
}
