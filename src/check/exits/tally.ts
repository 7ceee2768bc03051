// Sorts one trip's sendings of a kind of event into the events that they are copies of.
import { groupBy, type Habits, mostInOneRequest } from "./habits.ts";
import {
  isOfFirstPage,
  isUpToLeaving,
  type Outcome,
  predatesPage,
  type Sending,
  timeMade,
} from "./sendings.ts";

/** The sendings of one event, or of `size` events that nothing tells apart. */
export interface Copies {
  readonly sendings: readonly Sending[];
  readonly size: number;
}

export interface Tally {
  readonly events: readonly Copies[];
  /** The new events of a page that was reloaded or restored, and those that the next visit stamps anew. */
  readonly repeats: readonly Sending[];
}

export const countEvents = (events: readonly Copies[]): number =>
  events.reduce((sum, { size }) => sum + size, 0);

class Sorter {
  readonly #outcome: Outcome;
  readonly #habits: Habits;
  /** How many events the page is known to have made. */
  readonly #expected: number;
  readonly #events = new Map<string, Copies>();
  #count = 0;
  /** By content, the first of what the page made as it was left. */
  readonly #farewells = new Map<string, Sending>();
  /** The ids that stand for the same event as another. */
  readonly #aliases = new Map<string, string>();
  readonly #repeats: Sending[] = [];

  constructor(outcome: Outcome, habits: Habits, expected: number) {
    this.#outcome = outcome;
    this.#habits = habits;
    this.#expected = expected;
  }

  get tally(): Tally {
    return { events: [...this.#events.values()], repeats: this.#repeats };
  }

  /** Two listeners that report the same leaving make a duplicate, even if a library gives each call an id. */
  addUpToLeaving(sending: Sending): void {
    const isMadeNow =
      (timeMade(sending, this.#outcome) ?? Number.POSITIVE_INFINITY) >= this.#outcome.pointTime;
    if (sending.stage === "leave" && isMadeNow && this.#habits.staying.length === 0) {
      const first = this.#farewells.get(sending.content);
      const isSame = first?.identity === sending.identity || this.#habits.isOnePerListener(sending.content);
      if (!first) this.#farewells.set(sending.content, sending);
      else if (isSame && first.attempt !== sending.attempt && !this.#isKnown(sending))
        this.#aliases.set(this.#keyOf(sending), this.#keyOf(first));
    }
    this.#add(sending);
  }

  /** From the same page, back from the back/forward cache. */
  addRestored(sending: Sending): void {
    const hasId = this.#habits.idOf(sending) !== null;
    if (this.#isKnown(sending) && (hasId || !this.#habits.isPageView)) this.#add(sending);
    else if (this.#isShort && (this.#habits.isStampedLate || !this.#isMadeLater(sending))) this.#add(sending);
    else this.#repeats.push(sending);
  }

  /** From a page that loaded after the exit. It sends events of its own, and perhaps what the first page left in storage. */
  addLater(sendings: readonly Sending[], page: Parameters<Habits["ownOf"]>[0]): void {
    const habits = this.#habits;
    const unplaced: Sending[] = [];
    const own: Sending[] = [];
    for (const sending of sendings) {
      const isKnown = habits.idOf(sending) !== null && this.#isKnown(sending);
      if (isKnown || predatesPage(sending, this.#outcome)) this.#add(sending);
      else if (habits.isRecurring || sending.stage !== sending.pageStage || this.#isMadeLater(sending))
        own.push(sending);
      else unplaced.push(sending);
    }
    // Whatever goes beyond the page's usual number was left over, and that is sent first.
    const usual = habits.ownOf(page);
    const contents = new Set(usual.map(({ content }) => content));
    const isUsual = ({ content }: Sending) => Number(contents.has(content));
    const ranked = unplaced.toSorted((a, b) => isUsual(a) - isUsual(b));
    const surplus = Math.max(
      0,
      unplaced.length + own.filter((one) => one.stage === one.pageStage).length - usual.length,
    );
    for (const [index, sending] of ranked.entries()) {
      if (index < surplus && (this.#isKnown(sending) || this.#isShort)) this.#add(sending);
      else own.push(sending);
    }
    if (page === "reloaded") for (const sending of own) this.#addReloaded(sending);
    else if (page === "next-visit")
      this.#repeats.push(...own.filter((one) => !isUsual(one) && this.#isRestamped(one)));
  }

  /** A queue that stamps an event only as it sends it gives a new id or time to one that has arrived already. */
  #isRestamped({ stage, pageStage, content }: Sending): boolean {
    if (stage !== pageStage || this.#habits.isRecurring) return false;
    return [...this.#events.values()].some(({ sendings }) =>
      sendings.some((sent) => sent.content === content && isOfFirstPage(sent) && sent.attempt.arrivals > 0),
    );
  }

  /** To a server, the same bytes from a new page are the same event. */
  #addReloaded(sending: Sending): void {
    if (sending.stage === "closing") return;
    const { isPageView, isRecurring } = this.#habits;
    const isSame = this.#habits.idOf(sending) === null && !isPageView && !isRecurring;
    if (isSame && (this.#isKnown(sending) || this.#isShort)) this.#add(sending);
    else this.#repeats.push(sending);
  }

  get #isShort(): boolean {
    return this.#count < this.#expected;
  }

  #isMadeLater(sending: Sending): boolean {
    const made = timeMade(sending, this.#outcome);
    return this.#habits.idOf(sending) !== null && made !== null && made > this.#outcome.pointTime;
  }

  #keyOf(sending: Sending): string {
    const { identity, attempt } = sending;
    const key =
      this.#habits.idOf(sending) ?? (this.#habits.isRecurring ? `${identity} ${attempt.time}` : identity);
    return this.#aliases.get(key) ?? key;
  }

  #isKnown(sending: Sending): boolean {
    return this.#events.has(this.#keyOf(sending));
  }

  #add(sending: Sending): void {
    const key = this.#keyOf(sending);
    const earlier = this.#events.get(key);
    const sendings = [...(earlier?.sendings ?? []), sending];
    const size = this.#sizeOf(sendings);
    this.#events.set(key, { sendings, size });
    this.#count += size - (earlier?.size ?? 0);
  }

  #sizeOf(sendings: readonly Sending[]): number {
    const [first] = sendings;
    if (!first || this.#habits.idOf(first) !== null) return 1;
    return Math.max(
      mostInOneRequest(sendings),
      Math.min(sendings.length, this.#habits.sizeOf(first.content)),
    );
  }
}

/** `isLinked` says that the exit follows a link to one of the site's own pages. */
export function tallyOf(
  sendings: readonly Sending[],
  outcome: Outcome,
  habits: Habits,
  { expected = 0, isLinked = false } = {},
): Tally {
  const sorter = new Sorter(outcome, habits, expected);
  for (const sending of sendings.filter(isUpToLeaving)) sorter.addUpToLeaving(sending);
  const rest = sendings.filter((sending) => !isUpToLeaving(sending));
  for (const page of groupBy(rest, (sending) => (isOfFirstPage(sending) ? "" : `${sending.pageStage}`))) {
    const stage = page[0]?.pageStage;
    if (stage === "before") for (const sending of page) sorter.addRestored(sending);
    else if (stage === "next-visit") sorter.addLater(page, stage);
    else sorter.addLater(page, isLinked && stage !== "return" ? "linked" : "reloaded");
  }
  return sorter.tally;
}
