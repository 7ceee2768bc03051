import type { EventOf } from "../agent/events.ts";
import type { LogEntry } from "../agent/log.ts";
import type { Url } from "../infra/url.ts";
import { withoutQuery } from "../scenario/url-pattern.ts";
import { because, type Note } from "./notes.ts";

/** Something that befell a speculative load. A rule that was dropped has no URL. */
export interface Setback {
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
export function setbacks(entries: readonly LogEntry[]): Setback[] {
  const found: Setback[] = [];
  const add = (url: Url | null, note: Note) => found.push({ url, note });
  const targets = new Map<number, Url>();
  for (const { event } of entries) {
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
export function realSetbacks(entries: readonly LogEntry[]): Setback[] {
  return setbacks(entries).filter(({ note }) => note.reason !== "duplicate");
}
