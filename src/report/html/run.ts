import type { LogEntry } from "../../agent/log.ts";
import type { Transcript } from "../../log/transcript.ts";
import type { FinishedRun } from "../../runner/runner.ts";
import type { Snapshots } from "../../runner/snapshots/snapshots.ts";
import type { LoadedScenario } from "../../scenario/load.ts";
import type { Line } from "../narration/line.ts";
import { Narrator } from "../narrator.ts";
import type { CaseView, Group, LogLine, RequestRow, Run, Tick, Tone } from "./data.ts";
import { Groups } from "./groups.ts";
import { type Draft, Requests } from "./requests.ts";
import { type Numbering, stepRows } from "./steps.ts";

/** A run is shown up to this many events, which keeps a report to a size that a browser opens. */
const MOST_EVENTS = 300_000;

export interface RunContext {
  label: string;
  transcript: Transcript;
  snapshots: Snapshots;
  /** Without it, steps are numbered as they ran. */
  source?: Numbering | undefined;
}

const tones: Record<string, Tone> = { red: "bad", yellow: "doubtful", green: "good", dim: "faint" };

/** A request's headers are shown with it, so its lines leave their details out. */
function logLine({ step, time }: LogEntry, line: Line, draft: Draft | undefined): LogLine {
  const { who = "", tone = "plain", details, ...note } = line;
  return {
    step,
    time,
    who,
    tone: tones[tone] ?? "plain",
    ...note,
    ...(draft ? { request: draft.index } : { details }),
  };
}

/** A request that is cut off with its group ends a moment after it, and has not outlived it. */
function outlives({ row, isInFetchGroup, isCutOff }: Draft, { end }: Group): boolean {
  const [phase, from = 0] = row.phases.at(-1) ?? [];
  if (!isInFetchGroup || end === null || phase === undefined || phase === "deferred") return false;
  return isCutOff ? from > end : row.end === null || row.end > end;
}

function layOut(groups: Groups, { drafts }: Requests): Pick<Run, "groups" | "requests"> {
  const ordered = groups.inTreeOrder(new Set(drafts.map(({ owner }) => groups.of(owner))));
  const indexes = new Map(ordered.map((group, index) => [group, index]));
  const requests = drafts.map((draft): RequestRow => {
    const group = groups.of(draft.owner);
    return {
      ...draft.row,
      group: indexes.get(group) ?? 0,
      outcome: draft.outcome(),
      outlives: outlives(draft, group),
    };
  });
  return { groups: ordered, requests };
}

/** All that the viewer shows of a run. */
export function describeRun(
  { label, transcript, snapshots, source }: RunContext,
  mostEvents = MOST_EVENTS,
): Run {
  const { entries, traffic, steps, endTime } = transcript;
  const narrator = new Narrator("all");
  const groups = new Groups();
  const requests = new Requests(traffic);
  const ticks: Run["ticks"] = [];
  const lines: LogLine[] = [];
  for (const entry of entries.slice(0, mostEvents)) {
    let tick: Tick | undefined;
    const now = () => (tick ??= ticks.push([Math.max(1, entry.step), entry.time]) - 1);
    if (entry.event.type === "step") now();
    groups.read(entry.event, now);
    const draft = requests.read(entry.event, now);
    const line = narrator.tell(entry.event);
    if (line) lines.push(logLine(entry, line, draft));
  }
  const cutAt = entries[mostEvents]?.step ?? null;
  if (cutAt === null) ticks.push([Math.max(1, steps.length), endTime]);
  return {
    label,
    steps: stepRows(transcript, snapshots, source, (key) => requests.indexOf(key)),
    ticks,
    ...layOut(groups, requests),
    frames: snapshots.frames,
    lines,
    tables: requests.tables.all,
    cutAt,
  };
}

/** What a report shows of a scenario, besides its result. */
export type Timeline = Pick<CaseView, "description" | "runs">;

/** Nothing for a run that took no snapshots. */
export function timelineOf(
  { result, transcript, snapshots }: FinishedRun,
  { scenario, source }: LoadedScenario,
): Timeline | undefined {
  if (!transcript || !snapshots) return undefined;
  const run = describeRun({ label: result.spec.join(" + "), transcript, snapshots, source });
  return { description: scenario.description ?? "", runs: [run] };
}
