// The fate of one kind of event on each exit.
import { type Controls, Habits } from "./habits.ts";
import { type Case, explain } from "./reasons.ts";
import type { Fate, Verdict } from "./result.ts";
import type { Row } from "./rows.ts";
import {
  isOfFirstPage,
  isPlain,
  isUpToLeaving,
  type Outcome,
  predatesPage,
  type Sending,
  timeMade,
} from "./sendings.ts";
import { type Copies, countEvents, type Tally, tallyOf } from "./tally.ts";

/** How many times the server gets a sending. */
type Arrivals = (sending: Sending) => number;

const simulated: Arrivals = ({ attempt }) => attempt.arrivals;
const atWorst: Arrivals = ({ attempt }) => (attempt.isRacy ? 0 : attempt.arrivals);
const atBest: Arrivals = ({ attempt }) => (attempt.isRacy ? 1 : attempt.arrivals);

function sum<Item>(items: readonly Item[], value: (item: Item) => number): number {
  return items.reduce((total, item) => total + value(item), 0);
}

/** A user may never come back, so the next visit rescues nothing. But one who does gets the duplicate. */
function arrivalsOf({ sendings, size }: Copies, arrivals: Arrivals): { arrived: number; extra: number } {
  const now = sum(sendings, (sending) => (sending.stage === "next-visit" ? 0 : arrivals(sending)));
  return { arrived: Math.min(now, size), extra: now > 0 ? Math.max(0, sum(sendings, arrivals) - size) : 0 };
}

function fateOf(events: readonly Copies[], expected: number, arrivals: Arrivals): Fate {
  if (sum(events, (event) => arrivalsOf(event, arrivals).arrived) < expected) return "lost";
  return events.some((event) => arrivalsOf(event, arrivals).extra > 0) ? "duplicated" : "delivered";
}

export class Judge {
  readonly #row: Row;
  readonly #habits: Habits;
  readonly #controls: Controls;
  /** How many events there are to deliver, whatever the exit. */
  readonly #expected: number;
  /** The plain exits on which the page makes one. */
  readonly #madeOn: Case["madeOn"];

  /** `references` are the trips on an instant network. */
  constructor(row: Row, controls: Controls, references: readonly Outcome[]) {
    this.#row = row;
    this.#controls = controls;
    this.#habits = new Habits(row, controls);
    const plain = references.filter(isPlain).map((outcome) => ({ outcome, made: this.#countMade(outcome) }));
    const due = countEvents(tallyOf(this.#habits.due, controls.stay, this.#habits).events);
    this.#expected = Math.max(due, this.#habits.putOff.length, ...plain.map(({ made }) => made));
    this.#madeOn = plain.flatMap(({ outcome: { exit }, made }) => (exit && made > 0 ? exit : []));
  }

  /**
   * Nothing, if the page has no cause to send it on this trip. No visit can follow a quit, but that closes the tab
   * first. So the page leaves in storage what it does on `closing`, the trip that only closes the tab.
   */
  verdict(outcome: Outcome, closing: Outcome | undefined): Verdict | undefined {
    const closed = outcome.exit === "quit" && closing ? this.#verdict(closing) : undefined;
    const isResent = closed?.why?.reason === "resent-from-storage";
    const verdict = this.#verdict(outcome, isResent || closed?.arrivesOnNextVisit);
    return isResent && verdict?.fate === "delivered" ? { ...closed, step: verdict.step } : verdict;
  }

  #verdict(outcome: Outcome, isStored = false): Verdict | undefined {
    const { events, repeats } = this.#tally(outcome);
    const expected = Math.max(this.#expected, countEvents(events));
    if (expected === 0) return undefined;
    const [worst, best] = [fateOf(events, expected, atWorst), fateOf(events, expected, atBest)];
    const fate = worst === best ? worst : "racy";
    const counts = events.map((event) => ({ event, ...arrivalsOf(event, simulated) }));
    const eventually = sum(events, ({ sendings, size }) => Math.min(size, sum(sendings, simulated)));
    const arrived = sum(counts, (count) => count.arrived);
    const { isPageView, isRecurring } = this.#habits;
    const facts = {
      count: arrived + sum(counts, ({ extra }) => extra),
      fate,
      expected,
      repeats: isPageView || isRecurring ? 0 : sum(repeats, simulated),
      arrivesOnNextVisit: arrived < expected && (isStored || eventually >= expected),
    } as const;
    const known = {
      outcome,
      habits: this.#habits,
      madeOn: this.#madeOn,
      events,
      arrived,
      missing: counts.find(({ event, arrived }) => arrived < event.size)?.event,
      copied: counts.find(({ extra }) => extra > 0)?.event,
      repeat: repeats[0],
    };
    const telling = known.missing?.sendings[0] ?? (known.copied ?? events[0])?.sendings.at(-1);
    return { ...facts, step: telling?.attempt.step ?? null, ...explain({ ...facts, ...known }) };
  }

  /** What a page sends only once it is back, it is not expected to send on other exits. It is judged where it is sent. */
  #tally(outcome: Outcome): Tally {
    const sendings = this.#row.get(outcome) ?? [];
    const isLinked =
      this.#controls.link !== undefined && (outcome.exit === "link" || outcome.exit === "back-forward");
    const tally = tallyOf(sendings, outcome, this.#habits, { expected: this.#expected, isLinked });
    if (this.#expected > 0 || tally.events.length > 0) return tally;
    const restored = tally.repeats.filter(isOfFirstPage).map((one): Sending => ({ ...one, stage: "linger" }));
    return tallyOf(restored, outcome, this.#habits);
  }

  /** The events that had happened, or that leaving brought about. A hidden page's timers may go on to make others. */
  #countMade(outcome: Outcome): number {
    const isForLeaving = this.#habits.staying.length === 0;
    const made = (this.#row.get(outcome) ?? []).filter((sending) =>
      isUpToLeaving(sending)
        ? isForLeaving || sending.attempt.time <= outcome.pointTime
        : predatesPage(sending, outcome) && (timeMade(sending, outcome) ?? 0) <= outcome.pointTime,
    );
    return countEvents(tallyOf(made, outcome, this.#habits).events);
  }
}
