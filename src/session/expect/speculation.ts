import type { EventOf } from "../../agent/events.ts";
import type { Url } from "../../infra/url.ts";
import type { Document } from "../../navigables/records.ts";
import type { Expectation } from "../../scenario/types.ts";
import { matchesUrl, type UrlPattern, withoutQuery } from "../../scenario/url-pattern.ts";
import type { PrefetchRecord } from "../../speculation/records.ts";
import { because, latestNotes, type Note } from "../failure.ts";
import type { Session } from "../session.ts";
import { urlIn } from "../steps/bare-fetch.ts";
import { type Comparison, requireReasonCode } from "./comparison.ts";

/** Something that befell a speculative load. A rule that was dropped has no URL. */
interface Setback {
  url: Url | null;
  note: Note;
  /** The navigation that passed the record by, if that is what befell it. */
  navigation?: number;
}

function passedBy({ url, reason }: EventOf<"speculation-unused">, target: Url): Note {
  const byQuery =
    reason === "no-match" &&
    withoutQuery(url.hrefWithoutFragment) === withoutQuery(target.hrefWithoutFragment);
  return because(
    `the navigation to ${target.href} did not use the record for ${url.href}`,
    reason,
    byQuery ? "only the query differs, and no No-Vary-Search header allows that" : "",
  );
}

/** Every reason that the log gives for a speculative load not starting, ending or going unused, oldest first. */
function setbacks({ ua }: Session): Setback[] {
  const found: Setback[] = [];
  const add = (url: Url | null, note: Note) => found.push({ url, note });
  const targets = new Map<number, Url>();
  for (const { event } of ua.log.entries) {
    if (event.type === "navigation-started") targets.set(event.navigation, event.url);
    else if (event.type === "rules-dropped")
      add(null, because(`${event.where || "a rule set"} was dropped`, event.reason, event.detail));
    else if (event.type === "speculation-skipped")
      add(event.url, because(`no ${event.kind} of ${event.url.href} started`, event.reason));
    else if (event.type === "prefetch-discarded")
      add(event.url, because(`the prefetch of ${event.url.href} was discarded`, event.reason, event.detail));
    else if (event.type === "prerender-destroyed")
      add(event.url, because(`the prerender of ${event.url.href} was destroyed`, event.reason, event.detail));
    else if (event.type === "speculation-unused") {
      const { url, navigation } = event;
      found.push({ url, navigation, note: passedBy(event, targets.get(navigation) ?? url) });
    }
  }
  return found;
}

/** Without the duplicates: that a URL has a record already never explains why it went unused. */
export function realSetbacks(session: Session): Setback[] {
  return setbacks(session).filter(({ note }) => note.reason !== "duplicate");
}

/** The setbacks of some URLs, or failing those, the rules that were dropped. */
function relevant(all: Setback[], fits: (url: Url) => boolean): Note[] {
  const own = all.filter(({ url }) => url !== null && fits(url));
  return latestNotes((own.length > 0 ? own : all.filter(({ url }) => url === null)).map(({ note }) => note));
}

export function whyNotSpeculated(session: Session, pattern: UrlPattern): Note[] {
  return relevant(setbacks(session), (url) => matchesUrl(pattern, url.hrefWithoutFragment));
}

/** Why a document did not come from a prefetch or a prerender. What other navigations passed by says nothing of that. */
export function whyUnused(session: Session, { navigable, url: shown }: Document): Note[] {
  const navigation = session.ua.log.entries.findLast(
    ({ event }) => event.type === "navigation-started" && event.navigable === navigable.id,
  )?.event;
  const own = navigation?.type === "navigation-started" ? navigation : undefined;
  const paths = [shown, own?.url ?? shown].map((url) => withoutQuery(url.hrefWithoutFragment));
  const all = realSetbacks(session).filter(
    (setback) => setback.navigation === undefined || setback.navigation === own?.navigation,
  );
  const notes = relevant(all, (url) => paths.includes(withoutQuery(url.hrefWithoutFragment)));
  if (notes.length > 0) return notes;
  return [{ text: "no speculation rule gave it that source" }, ...relevant(all, () => true)];
}

export function stateOf(records: PrefetchRecord[], subject: "prefetch" | "prerender"): string {
  const states = records.map(({ state, prerender }) => (subject === "prefetch" ? state : prerender?.state));
  if (states.includes("completed") || states.includes("ready")) return "completed";
  return states.includes("ongoing") || states.includes("loading") ? "ongoing" : "none";
}

export function speculation(
  session: Session,
  check: Comparison,
  wanted: Expectation<"prefetch" | "prerender">,
): void {
  const owner = session.names.document(wanted.in, "expect", "in");
  const { hrefWithoutFragment } = urlIn(owner.environment, wanted.url, "expect", wanted.subject);
  const fits = (url: Url) => url.hrefWithoutFragment === hrefWithoutFragment;
  const records = owner.speculation?.records.filter(({ url }) => fits(url)) ?? [];
  const state = stateOf(records, wanted.subject);
  // Reasons are those of any owner, since the one that missed its chance has often been left by now.
  const reasons = () => relevant(setbacks(session), fits);
  check.value("state", wanted.state, state);
  if (wanted.reason !== undefined) {
    const codes = reasons().map(({ reason = "" }) => reason);
    requireReasonCode(wanted.reason, "reason", codes);
    if (!codes.includes(wanted.reason)) check.value("reason", wanted.reason, codes.at(-1) ?? null);
  } else if (wanted.state === undefined && state === "none") {
    check.fail([wanted.subject], `expected a ${wanted.subject} of ${hrefWithoutFragment}, but there is none`);
  }
  check.explain(() => {
    const notes = reasons();
    if (state === "ongoing") return [...notes, { text: "its response is held or delayed" }];
    return notes.length > 0 || state !== "none"
      ? notes
      : [{ text: `no rule of ${owner.url.href} has a ${wanted.subject} waiting for that URL` }];
  });
}
