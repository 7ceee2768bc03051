import type { ModelEvent } from "../../agent/events.ts";
import type { Scenario, Step } from "../../scenario/types.ts";
import type { Random } from "../generate/random.ts";
import { eventsSince } from "./reasons.ts";
import type { Side } from "./side.ts";

/** A step after which the sides look the same but have logged different things, so that their states may differ. */
export interface Lead {
  readonly index: number;
  /** The URLs of the events that only one side logged. */
  readonly urls: readonly string[];
  readonly tabs: readonly string[];
}

export function leadAt(base: Side, head: Side, index: number): Lead | undefined {
  const logged = ({ session, logMark }: Side) => session.ua.log.entries.length - logMark;
  if (logged(base) === logged(head)) return undefined;
  const [old, now] = [eventsSince(base, base.logMark), eventsSince(head, head.logMark)];
  if (old.length === now.length) return undefined;
  const urlOf = (event: ModelEvent) => ("url" in event ? event.url?.href : undefined);
  const lacks = (events: ModelEvent[]) => (event: ModelEvent) =>
    !events.some((other) => other.type === event.type && urlOf(other) === urlOf(event));
  const urls = [...old.filter(lacks(now)), ...now.filter(lacks(old))].flatMap((event) => urlOf(event) ?? []);
  return {
    index,
    urls,
    tabs: base.session.ua.tabs.filter((tab) => !tab.prerender).map((tab) => tab.navigable.name),
  };
}

/** The scenario up to the lead, and then a step or two that may bring hidden state to light. */
export function probe(scenario: Scenario, { index, urls, tabs }: Lead, random: Random): Scenario {
  const before = scenario.steps.slice(0, index + 1);
  const tab = random.any(tabs) ?? "tab";
  const url = random.any(urls);
  const { as: _name, ...again }: Step & { as?: string } = random.pick(before);
  const visits: Step[] =
    url === undefined
      ? []
      : [
          { verb: "navigate", url, in: tab },
          { verb: "navigate", url, in: tab },
          { verb: "fetch", url, in: tab },
        ];
  const others: Step[] = [
    again as Step,
    { verb: random.pick(["back", "forward", "close", "reload"]), tab },
    { verb: "wait", duration: 600_000 },
  ];
  return {
    ...scenario,
    steps: [...before, ...random.several(1, 2, () => random.pick([...visits, ...others]))],
  };
}
