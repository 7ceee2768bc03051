import type { Patch } from "../agent/patch.ts";
import type { Departure } from "../agent/scheduler.ts";
import type { Note } from "../log/notes.ts";
import type { Model } from "../model.ts";
import { formatAnnotations } from "../report/annotations.ts";
import { type Case, caseOfResult, type Problem } from "../report/cases.ts";
import type { ExitsTable } from "../report/html/data.ts";
import { formatHtml, type RecordedCase } from "../report/html/page.ts";
import { describeRun, type Timeline, timelineOf } from "../report/html/run.ts";
import { formatJUnit } from "../report/junit.ts";
import type { ScenarioResult } from "../runner/result.ts";
import { Runner } from "../runner/runner.ts";
import { replay } from "../runner/snapshots/replay.ts";
import { BadInput } from "../scenario/bad-input.ts";
import { type LoadedScenario, loadScenarioFile } from "../scenario/load.ts";
import type { Scenario } from "../scenario/types.ts";
import type { FindingFile } from "./campaign/unwritten.ts";
import type { Output } from "./output.ts";
import { reportTarget } from "./report-file.ts";
import type { ReportFlags } from "./report-flags.ts";
import { replaceFile } from "./write-file.ts";

/** One way to run a finding's scenario. */
interface Side {
  readonly label: string;
  readonly scenario: Scenario;
  readonly model: Model;
}

/** What a search came to: a finding, or with no problems, a clean result. */
export interface SearchResult {
  name: string;
  file?: string | undefined;
  description?: string | undefined;
  problems?: readonly Problem[];
  warnings?: readonly Problem[];
  /** The runs that show it: one, or two to compare. */
  sides?: readonly Side[];
  /** The step at which a difference between the two shows. */
  partsAt?: number | undefined;
}

type Finding = FindingFile & { id: string; message: string };

/** The text of a finding that has no file. */
function asNotes(yaml: string | undefined): Note[] {
  return (
    yaml
      ?.trimEnd()
      .split("\n")
      .map((text) => ({ text })) ?? []
  );
}

const noTimeline: Timeline = { description: "", runs: [] };

/** Gathers a command's results, and gives them out in the forms that its flags ask for. */
export class Reports {
  readonly #title: string;
  readonly #flags: ReportFlags;
  readonly #output: Output;
  readonly #cases: RecordedCase[] = [];

  constructor(title: string, flags: ReportFlags, output: Output) {
    this.#title = title;
    this.#flags = flags;
    this.#output = output;
    const html = flags.report !== undefined && reportTarget("--report", flags.report);
    const xml = flags.junit !== undefined && reportTarget("--junit", flags.junit);
    if (html && html === xml) throw new BadInput("--report and --junit name the same file");
  }

  /** Whether results should come with their timelines. */
  get showsRuns(): boolean {
    return this.#flags.report !== undefined;
  }

  addResult(result: ScenarioResult, timeline = noTimeline): void {
    this.#cases.push({ ...caseOfResult(result), ...timeline });
  }

  /** So that results which stop short are not taken for the whole. */
  addInterruption(message: string): void {
    const problems = [{ message }];
    this.#cases.push({
      name: "Interrupted",
      file: "",
      verdict: "interrupted",
      problems,
      warnings: [],
      ...noTimeline,
    });
  }

  /**
   * A finding as `uasim run` tells its file, which adds the step and the line at which it shows.
   * One that needs a schedule is shown beside the default order.
   */
  async addFinding(name: string, { id, message, file, yaml }: Finding): Promise<void> {
    if (file === null) return this.addSearchResult({ name, problems: [{ message, notes: asNotes(yaml) }] });
    const runner = new Runner();
    for (const loaded of loadScenarioFile(file)) {
      const { problems, warnings, description, runs } = await this.#run(runner, loaded);
      const { schedule, ...scenario } = loaded.scenario;
      const [run] = runs;
      const label = "default order";
      const usual =
        run && schedule?.length
          ? await this.#replay([{ label, scenario, model: await runner.modelFor(loaded) }])
          : [];
      // Its scenario may break other invariants too, and sooner.
      const isOwn = ({ invariant, step }: Problem) => (invariant ?? `step-${step}`) === id;
      const own = problems.filter((problem) => isOwn(problem) || problem.message === message);
      this.#cases.push({
        name,
        file,
        description,
        verdict: "failed",
        problems: [
          ...(own.length > 0 ? own : [{ message }]),
          ...problems.filter((one) => !own.includes(one)),
        ],
        warnings,
        runs: run && usual.length > 0 ? [...usual, { ...run, label: "the finding's schedule" }] : runs,
      });
    }
  }

  /** Runs a scenario under the schedule of one of its outcomes. As in `explore`, a broken invariant is a failure. */
  async runUnderSchedule(
    runner: Runner,
    loaded: LoadedScenario,
    spec: readonly Patch[],
    schedule: readonly Departure[],
  ): Promise<RecordedCase> {
    const scenario = { ...loaded.scenario, schedule: [...schedule], invariants: true };
    return this.#run(runner, { ...loaded, scenario }, spec);
  }

  add(item: RecordedCase): void {
    this.#cases.push(item);
  }

  async addSearchResult(result: SearchResult): Promise<void> {
    const { name, file = "", description = "", problems = [], warnings = [], sides = [], partsAt } = result;
    const verdict: Case["verdict"] = problems.length > 0 ? "failed" : "passed";
    const runs = await this.#replay(sides);
    this.#cases.push({ name, file, description, verdict, problems, warnings, runs, partsAt });
  }

  /** `summary` is plain text, and holds no timings if the same input is to give the same bytes. */
  async write(summary: string, exits?: ExitsTable): Promise<void> {
    const { report, junit, annotations } = this.#flags;
    const lines = annotations ? formatAnnotations(this.#cases, process.env.GITHUB_WORKSPACE ?? ".") : [];
    if (lines.length > 0) this.#output.text(lines);
    if (junit !== undefined) this.#save("--junit", junit, formatJUnit(this.#title, this.#cases));
    if (report !== undefined)
      this.#save("--report", report, await formatHtml(this.#title, summary, this.#cases, exits));
  }

  async #run(runner: Runner, loaded: LoadedScenario, spec?: readonly Patch[]): Promise<RecordedCase> {
    const finished = await runner.run(loaded, { spec, takesSnapshots: this.showsRuns });
    return { ...caseOfResult(finished.result), ...(timelineOf(finished, loaded) ?? noTimeline) };
  }

  async #replay(sides: readonly Side[]): Promise<Timeline["runs"]> {
    const runs = [];
    for (const { label, scenario, model } of this.showsRuns ? sides : []) {
      const replayed = await replay(scenario, model);
      if (replayed) runs.push(describeRun({ label, ...replayed }));
    }
    return runs;
  }

  /** The path is checked again, since a long search may have passed since it first was. */
  #save(flag: string, path: string, content: string): void {
    replaceFile(reportTarget(flag, path), content);
    this.#output.text(this.#output.style.dim(`wrote ${path}`));
  }
}
