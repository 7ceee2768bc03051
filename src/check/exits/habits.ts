// What a page does with one kind of event when nothing gets in its way.
import { getOrCreate } from "../../infra/lists.ts";
import type { Row } from "./rows.ts";
import { isUpToLeaving, isWhileStaying, type Outcome, type Sending, timeMade } from "./sendings.ts";
import { LONGEST_HOLD } from "./trips.ts";

export interface Controls {
  /** The user stays, reloads, and visits again. */
  readonly stay: Outcome;
  /** The user stays, and follows the page's own link, if one was named. */
  readonly link?: Outcome | undefined;
  /** The user leaves and comes back, if the page has set a timer that never ran. */
  readonly resume?: Outcome | undefined;
}

/** A library that is still starting stamps an event with a time somewhat after the call that made it. */
const LONGEST_START = 1000;

const PAGE_VIEW = /(^|[^a-z])(page[ _-]?(view(ed)?|load(ed)?)|pv|view)([^a-z]|$)|^(page|visit|hit)$/i;

/** The most times that one request has the same event. A batch of two equal clicks is two clicks. */
export function mostInOneRequest(sendings: readonly Sending[]): number {
  const counts = new Map<unknown, number>();
  for (const { attempt } of sendings) counts.set(attempt, (counts.get(attempt) ?? 0) + 1);
  return [...counts.values()].reduce((most, count) => Math.max(most, count), 0);
}

export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) getOrCreate(groups, keyOf(item), () => []).push(item);
  return [...groups.values()];
}

export class Habits {
  /** What the page sends while the user stays. */
  readonly staying: readonly Sending[];
  /** Those of them whose events had happened when the scenario reached its point. */
  readonly due: readonly Sending[];
  /** Whether it is a heartbeat: the page keeps making new ones with the user idle. */
  readonly isRecurring: boolean;
  /** Whether it is meant to be sent for each showing of a page. */
  readonly isPageView: boolean;
  readonly #row: Row;
  readonly #controls: Controls;
  readonly #hasEventIds: boolean;
  /** What the page sends when it is only hidden. */
  readonly #onHiding: readonly Sending[];
  /** By content, how many equal events the page makes. */
  readonly #sizes = new Map<string, number>();

  constructor(row: Row, controls: Controls) {
    const { stay } = controls;
    this.#row = row;
    this.#controls = controls;
    this.staying = (row.get(stay) ?? []).filter(isWhileStaying);
    this.#onHiding =
      [...row].flatMap(([{ exit }, sendings]) =>
        exit === "discard" ? [sendings.filter(isUpToLeaving)] : [],
      )[0] ?? [];
    const taken = this.staying.filter(({ attempt }) => attempt.arrivals > 0);
    // A value that comes with several contents is the id of the user, or of the session.
    this.#hasEventIds = groupBy(taken, ({ id }) => id ?? "").every((alike) =>
      alike.every(({ id, content }) => id === null || content === alike[0]?.content),
    );
    const late = groupBy(taken, (sending) => this.idOf(sending) ?? String(sending.attempt.time))
      .map(([first]) => first?.attempt.time ?? 0)
      .filter((time) => time > stay.pointTime);
    this.isRecurring = new Set(late).size > 1 && late.some((time) => time > stay.pointTime + LONGEST_HOLD);
    this.due = this.staying.filter((sending) => this.#isDue(sending));
    for (const alike of groupBy(taken, ({ identity }) => identity)) {
      const moments = groupBy(alike, ({ attempt }) => `${attempt.step} ${attempt.time}`);
      const size = moments.reduce((sum, sendings) => sum + mostInOneRequest(sendings), 0);
      this.#sizes.set(alike[0]?.content ?? "", size);
    }
    const [first] = [...row.values()].flat();
    this.isPageView = PAGE_VIEW.test(first?.name ?? first?.endpoint.replace(/.*\//, "") ?? "");
  }

  /** If none is due and it is no heartbeat, how long after the scenario's point the page makes the first. */
  get firstMadeAfter(): number | undefined {
    const [{ stay }, [first]] = [this.#controls, this.staying];
    if (!first || this.due.length > 0 || this.isRecurring) return undefined;
    return (timeMade(first, stay) ?? first.attempt.time) - stay.pointTime;
  }

  /** Whether an event that is due has yet to get its time when the user leaves. */
  get isStampedLate(): boolean {
    const { stay } = this.#controls;
    return this.due.some((sending) => (timeMade(sending, stay) ?? 0) > stay.pointTime);
  }

  /** What a timer sends that the page sets as it is left. */
  get putOff(): readonly Sending[] {
    const { resume } = this.#controls;
    const sendings = (resume && this.staying.length === 0 && this.#row.get(resume)) || [];
    return sendings.some(isUpToLeaving) ? [] : sendings.filter(({ isPutOff }) => isPutOff);
  }

  idOf({ id }: Sending): string | null {
    return this.#hasEventIds ? id : null;
  }

  /** Whether one listener makes one such event. If so, a second one in the same leaving comes from another listener. */
  isOnePerListener(content: string): boolean {
    return this.#onHiding.filter((sending) => sending.content === content).length === 1;
  }

  /** How many events that have no id may share this content. A live server may give each run other contents. */
  sizeOf(content: string): number {
    return this.#sizes.get(content) ?? (this.#sizes.size === 1 ? Math.max(...this.#sizes.values()) : 1);
  }

  /** What a later page sends of its own, with nothing left over from the first. */
  ownOf(page: "reloaded" | "linked" | "next-visit"): readonly Sending[] {
    const { stay, link } = this.#controls;
    const stage = page === "next-visit" ? page : "leave";
    const sent = (this.#row.get((page === "linked" && link) || stay) ?? []).filter(
      (sending) => sending.pageStage === stage && sending.stage === stage,
    );
    // The same page, loaded for the first time, had nothing left over either.
    return page === "linked" ? sent : sent.slice(0, this.staying.length);
  }

  /** An event that says when it happened is taken at its word, unless that may be only when it was sent. */
  #isDue(sending: Sending): boolean {
    const { stay } = this.#controls;
    const [made, sent] = [timeMade(sending, stay), sending.attempt.time];
    if (sent <= stay.pointTime) return true;
    if (made !== null && made >= 0 && (made < sent || this.idOf(sending) !== null))
      return made <= stay.pointTime + (this.isRecurring ? 0 : LONGEST_START);
    return !this.isRecurring && sent <= stay.pointTime + LONGEST_HOLD;
  }
}
