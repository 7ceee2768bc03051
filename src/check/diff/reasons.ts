import type { ModelEvent } from "../../agent/events.ts";
import type { Side } from "./side.ts";

/** Something that only one side refused or gave up on. */
export interface Reason {
  readonly side: "base" | "head";
  readonly code: string;
  readonly detail: string;
}

/** A reason without the URLs, names and numbers of its case. For a check that the head passes over, the code will do. */
export function gistOf({ side, code, detail }: Reason): string {
  const words = side === "head" ? detail.split(/[;,]? /).filter((word) => /^[a-z-]+$/.test(word)) : [];
  return [side, code, ...words].join(" ");
}

/** What a side has logged from some point on, without what only comments on it. */
export function eventsSince({ session }: Side, mark: number): ModelEvent[] {
  return session.ua.log.entries
    .slice(mark)
    .map(({ event }) => event)
    .filter(({ type }) => type !== "warning" && type !== "explanation");
}

const refusing = /^(fetch-failed|call-refused|navigation-ended|rules-dropped)$/;
const goingOn =
  /^(request-sent|response-received|fetch-(redirected|responded)|(cache|speculation)-used|deferred-queued)$/;

function refusalIn(event: ModelEvent | undefined): Omit<Reason, "side"> | null {
  if (event?.type === "document-created" && event.error) return { code: event.error, detail: event.detail };
  if (!event || !refusing.test(event.type) || !("reason" in event) || !event.reason) return null;
  return { code: event.reason, detail: ("detail" in event && event.detail) || "" };
}

const outlineOf = (event: ModelEvent | undefined): string =>
  `${event?.type} ${event?.type === "request-sent" ? event.request.method : refusalIn(event)?.code}`;

/** The first event in which a side refuses something, or goes on with it. */
const nextMove = (events: readonly ModelEvent[]): ModelEvent | undefined =>
  events.find((event) => refusalIn(event) !== null || goingOn.test(event.type));

/** The reason that one side gives just where the logs of the latest step part. What comes later is a consequence. */
export function partingReason(base: Side, head: Side): Reason | null {
  const [old, now] = [eventsSince(base, base.settledMark), eventsSince(head, head.settledMark)];
  const found = old.findIndex((event, at) => outlineOf(event) !== outlineOf(now[at]));
  const shared = found < 0 ? old.length : found;
  const headMove = nextMove(now.slice(shared));
  const [was, is] = [refusalIn(nextMove(old.slice(shared))), refusalIn(headMove)];
  if (is) return was?.code === is.code ? null : { side: "head", ...is };
  return was && headMove ? { side: "base", ...was } : null;
}
