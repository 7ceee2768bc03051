import type { LogEntry } from "../../agent/log.ts";
import { getOrCreate } from "../../infra/lists.ts";
import { Traffic } from "../../log/traffic.ts";
import type { Transcript } from "../../log/transcript.ts";
import type { FinishedRun } from "../../runner/runner.ts";
import type { Snapshots } from "../../runner/snapshots/snapshots.ts";
import type { LoadedScenario } from "../../scenario/load.ts";
import type { Line } from "../narration/line.ts";
import { Narrator } from "../narrator.ts";
import { momentsOf } from "./bars.ts";
import type { CaseView, Group, LogLine, Phase, RequestRow, Run, Tick, Tone } from "./data.ts";
import { Groups } from "./groups.ts";
import { type Draft, Requests } from "./requests.ts";
import { Speculations } from "./speculations.ts";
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
function logLine({ step, time }: LogEntry, line: Line, request: number | undefined): LogLine {
  const { who = "", tone = "plain", details, ...note } = line;
  return {
    step,
    time,
    who,
    tone: tones[tone] ?? "plain",
    ...note,
    ...(request === undefined ? { details } : { request }),
  };
}

/** A request that is cut off with its group ends a moment after it, and has not outlived it. */
function outlives(
  row: Pick<RequestRow, "phases" | "end">,
  { isInFetchGroup, bar }: Draft,
  { end }: Group,
): boolean {
  const [phase, from = 0] = row.phases.at(-1) ?? [];
  if (!isInFetchGroup || end === null || phase === undefined || phase === "deferred") return false;
  return bar.isCutOff ? from > end : row.end === null || row.end > end;
}

function layOut(
  groups: Groups,
  { drafts }: Requests,
  tickAt: (seq: number) => Tick,
): Pick<Run, "groups" | "requests"> {
  const ordered = groups.inTreeOrder(new Set(drafts.map(({ owner }) => groups.of(owner))));
  const indexes = new Map(ordered.map((group, index) => [group, index]));
  const requests = drafts.map((draft): RequestRow => {
    const { kind, method, url, facts, hops, outcome, bar } = draft;
    const group = groups.of(draft.owner);
    const timing = {
      start: tickAt(bar.start),
      end: bar.end === null ? null : tickAt(bar.end),
      phases: bar.phases.map(([phase, seq]): [Phase, Tick] => [phase, tickAt(seq)]),
      arrivals: bar.arrivals.map(tickAt),
    };
    const place = { group: indexes.get(group) ?? 0, outlives: outlives(timing, draft, group) };
    return { kind, method, url, facts, hops, outcome, ...timing, ...place };
  });
  return { groups: ordered, requests };
}

/** All that the viewer shows of a run. One that is too long is shown as it stood at the last event that fits. */
export function describeRun(
  { label, transcript, snapshots, source }: RunContext,
  mostEvents = MOST_EVENTS,
): Run {
  const entries = transcript.entries.slice(0, mostEvents);
  const cutAt = transcript.entries[mostEvents]?.step ?? null;
  const traffic = cutAt === null ? transcript.traffic : new Traffic().catchUp({ entries });
  const requests = new Requests(traffic, new Speculations(entries));
  const drawn = new Set(requests.drafts.flatMap(({ bar }) => momentsOf(bar)));
  const narrator = new Narrator("all");
  const groups = new Groups();
  const ticks: Run["ticks"] = [];
  const ticksBySeq = new Map<number, Tick>();
  const lines: LogLine[] = [];
  for (const entry of entries) {
    const { seq, step, time, event } = entry;
    const now = () => getOrCreate(ticksBySeq, seq, () => ticks.push([Math.max(1, step), time]) - 1);
    if (event.type === "step" || drawn.has(seq)) now();
    groups.read(event, now);
    const line = narrator.tell(event);
    if (line) lines.push(logLine(entry, line, requests.indexAt(entry)));
  }
  if (cutAt === null) ticks.push([Math.max(1, transcript.steps.length), transcript.endTime]);
  return {
    label,
    steps: stepRows(transcript, snapshots, source, (key) => requests.indexOf(key)),
    ticks,
    ...layOut(groups, requests, (seq) => ticksBySeq.get(seq) as Tick),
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
