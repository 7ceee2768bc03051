import type { Url } from "../../infra/url.ts";
import { latestNotes, type Note } from "../../log/notes.ts";
import { realSetbacks, type Setback, setbacks } from "../../log/setbacks.ts";
import type { Document } from "../../navigables/records.ts";
import type { Expectation } from "../../scenario/types.ts";
import { matchesUrl, type UrlPattern, withoutQuery } from "../../scenario/url-pattern.ts";
import type { PrefetchRecord } from "../../speculation/records.ts";
import type { Session } from "../session.ts";
import { urlIn } from "../steps/bare-fetch.ts";
import { type Comparison, requireReasonCode } from "./comparison.ts";

/** The setbacks of some URLs, or failing those, the rules that were dropped. */
function relevant(all: Setback[], fits: (url: Url) => boolean): Note[] {
  const own = all.filter(({ url }) => url !== null && fits(url));
  return latestNotes((own.length > 0 ? own : all.filter(({ url }) => url === null)).map(({ note }) => note));
}

export function whyNotSpeculated(session: Session, pattern: UrlPattern): Note[] {
  return relevant(setbacks(session.ua.log.entries), (url) => matchesUrl(pattern, url.hrefWithoutFragment));
}

/** Why a document did not come from a prefetch or a prerender. What other navigations passed by says nothing of that. */
export function whyUnused(session: Session, { navigable, url: shown }: Document): Note[] {
  const navigation = session.ua.log.entries.findLast(
    ({ event }) => event.type === "navigation-started" && event.navigable === navigable.id,
  )?.event;
  const own = navigation?.type === "navigation-started" ? navigation : undefined;
  const paths = [shown, own?.url ?? shown].map((url) => withoutQuery(url.hrefWithoutFragment));
  const all = realSetbacks(session.ua.log.entries).filter(
    (setback) => setback.navigation === undefined || setback.navigation === own?.navigation,
  );
  const notes = relevant(all, (url) => paths.includes(withoutQuery(url.hrefWithoutFragment)));
  if (notes.length > 0) return notes;
  return [{ text: "no speculation rule gave it that source" }, ...relevant(all, () => true)];
}

export function stateOf(records: PrefetchRecord[], subject: "prefetch" | "prerender"): string {
  const states = records.map(({ state, prerenderingTraversable }) =>
    subject === "prefetch" ? state : prerenderingTraversable?.state,
  );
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
  const records = owner.speculation?.prefetchRecords.filter(({ url }) => fits(url)) ?? [];
  const state = stateOf(records, wanted.subject);
  // Reasons are those of any owner, since the one that missed its chance has often been left by now.
  const reasons = () => relevant(setbacks(session.ua.log.entries), fits);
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
