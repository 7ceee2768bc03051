import type { BrowserProfile } from "../browsers/profile.ts";
import { withThrows } from "../check/generate/generated-case.ts";
import { caseLimits } from "../check/generate/index.ts";
import type { Model } from "../model.ts";
import { type Document, parentDocument } from "../navigables/records.ts";
import { pagesFor } from "../runner/pages.ts";
import type { Scenario, Step } from "../scenario/types.ts";
import { BadStep } from "../session/failure.ts";
import { Session } from "../session/session.ts";
import { keepsOwnTime } from "./timetable.ts";

const NEEDS_ELEMENTS = [
  "iframe",
  "load",
  "link",
  "rules",
  "click",
  "hover",
  "press",
  "fill",
  "select",
  "check",
  "key",
];

/** The document whose script, or whose pointer, carries a step out. */
function actorOf({ names }: Session, step: Step): Document | null {
  if (step.verb === "abort" || step.verb === "remove") {
    const handle = names.find(step.name, ["navigable", "fetch", "deferred", "load", "link", "rules"]);
    return handle.kind === "navigable"
      ? (handle.navigable.container?.document ?? null)
      : handle.owner.document;
  }
  const link = "selector" in step ? names.lookUp(step.selector, ["link"]) : undefined;
  if (link) return link.owner.document;
  if (
    !("url" in step || "rules" in step || "selector" in step || "script" in step) ||
    ["open", "goto", "release", "push", "name"].includes(step.verb)
  )
    return null;
  const { document } = names.actor("in" in step ? step.in : undefined);
  return document && "by" in step ? parentDocument(document) : document;
}

/** A driver cannot reach into a process whose top frame is navigating, and a page has no elements before its body comes. */
function isReachable(actor: Document, { verb }: Step, browser: BrowserProfile): boolean {
  const parent = parentDocument(actor);
  if (!actor.isCompletelyLoaded && NEEDS_ELEMENTS.includes(verb)) return false;
  if (parent !== null && browser.sharesProcess(parent, actor))
    return isReachable(parent, { verb: "quit" }, browser);
  return actor.navigable.ongoingNavigation === null;
}

/** No site runs a script in an error page, or in a tab that has never had a page, so the profiles do not cover those. */
function isOnRealPage(document: Document): boolean {
  const parent = parentDocument(document);
  return !document.isErrorPage && (parent === null ? !document.isInitialAboutBlank : isOnRealPage(parent));
}

/** A browser does not know the model's own name for a prerendered page, so a step gives it. */
function naming(actor: Document | null, step: Step, earlier: readonly Step[]): Step[] {
  const name = "in" in step ? step.in : undefined;
  if (!actor?.navigable.tab.prerender || actor.navigable.container !== null || name === undefined) return [];
  if (earlier.some((other) => other.verb === "name" && other.name === name)) return [];
  return [{ verb: "name", name, of: "prerender", url: actor.url.hrefWithoutFragment }];
}

/**
 * Leaves out of a generated scenario the steps that cannot be done to a real browser, and those that depend on them.
 * That includes waits for a lifetime to end, which a browser counts on a clock that cannot be set.
 */
export function fitForBrowser(scenario: Scenario, model: Model, browser: BrowserProfile): Scenario {
  const waited = scenario.steps.reduce((sum, step) => sum + (step.verb === "wait" ? step.duration : 0), 0);
  const mayWait = !keepsOwnTime(scenario, waited, browser.timeLimits);
  const session = new Session(scenario, model, { limits: caseLimits, pages: pagesFor(scenario) });
  const steps: Step[] = [];
  for (const step of scenario.steps) {
    try {
      const actor = actorOf(session, step);
      const fits = actor === null || (isOnRealPage(actor) && isReachable(actor, step, browser));
      if (step.verb === "wait" ? !mayWait : !fits) continue;
      for (const next of [...naming(actor, step, steps), step]) {
        const hasFailed = session.perform(next) !== undefined;
        if (!hasFailed || session.completion.threw || "throws" in next) steps.push(withThrows(next, session));
      }
    } catch (error) {
      if (!(error instanceof BadStep)) throw error;
    }
  }
  return { ...scenario, steps };
}
