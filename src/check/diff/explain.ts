import { blaming } from "../../editing/faults.ts";
import type { Model } from "../../model.ts";
import { Narrator } from "../../report/narrator.ts";
import { invariantsFor, runInModel } from "../../runner/run.ts";
import { needsPages } from "../../session/pages.ts";
import type { Session } from "../../session/session.ts";
import type { Hit } from "../campaign/search.ts";
import { type Cause, Inquiry } from "./cause.ts";
import { partsOf } from "./ids.ts";
import { type Judge, scheduleOnly } from "./judge.ts";
import { baseAlsoReaches } from "./schedules.ts";

/** What one side did in a finding's scenario. */
export interface SideStory {
  /** What happened at the parting step, from the first event that the other side lacks. */
  readonly events: readonly string[];
  readonly broken: readonly { readonly id: string; readonly message: string }[];
}

export interface Explanation {
  /** The step at which the sides part, from 1. */
  readonly step: number;
  readonly differences: readonly { readonly what: string; readonly base: string; readonly head: string }[];
  /** Whether the base gets to what the head does, under another schedule. */
  readonly isScheduleOnly: boolean;
  readonly cause: Cause;
  readonly base: SideStory;
  readonly head: SideStory;
}

const MOST_EVENTS = 4;

function narrate({ ua }: Session, from: number, step: number): string[] {
  const narrator = new Narrator("none");
  return ua.log.entries.flatMap((entry) => {
    const line = narrator.tell(entry.event);
    if (!line || entry.step < from || entry.step > step || entry.event.type === "step") return [];
    return `step ${entry.step}: ${line.who ? `${line.who} ` : ""}${line.text}`;
  });
}

/** Runs a finding again, to show where and how its sides part. Nothing for one that only lost its worker. */
export function explain(hit: Hit, judge: Judge): Explanation | undefined {
  const { models } = judge;
  const parting = hit.id.startsWith("worker-") ? undefined : judge.partingOf(hit.scenario, hit.id);
  if (parting === undefined) return undefined;
  const { scenario, all, difference } = parting;
  const step = scenario.steps.length;
  const circumstance = partsOf(hit.id).circumstance || null;
  const run = (model: Model) => {
    const { session, violations } = blaming(model, () =>
      runInModel(scenario, model, { invariants: invariantsFor(model) }),
    );
    return {
      lines: narrate(session, parting.firstRan || circumstance ? step : 0, step),
      broken: violations.map(({ id, message }) => ({ id, message })),
    };
  };
  const [base, head] = [run(models.base), run(models.head)];
  const found = base.lines.findIndex((line, index) => line !== head.lines[index]);
  const shared = found < 0 ? base.lines.length : found;
  const story = ({ lines, broken }: typeof base): SideStory => ({
    events: lines.slice(shared, shared + MOST_EVENTS),
    broken,
  });
  return {
    step,
    differences: [...new Set([difference, ...all])].map(({ what, base, head }) => ({ what, base, head })),
    isScheduleOnly:
      hit.id === scheduleOnly || baseAlsoReaches(parting, models, 8, needsPages(scenario) ? 0 : 20),
    cause: { ...new Inquiry(parting, models).cause, circumstance },
    base: story(base),
    head: story(head),
  };
}
