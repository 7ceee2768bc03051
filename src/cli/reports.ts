import type { Patch } from "../agent/patch.ts";
import { formatAnnotations } from "../report/annotations.ts";
import { type Case, caseOfResult, type Problem } from "../report/cases.ts";
import { formatHtml, type RecordedCase } from "../report/html/page.ts";
import { type Recording, recordingWitness, replay, type Side } from "../report/html/recorder.ts";
import { formatJUnit } from "../report/junit.ts";
import { Driver } from "../runner/driver.ts";
import type { ScenarioResult } from "../runner/result.ts";
import { BadInput } from "../scenario/bad-input.ts";
import { type LoadedScenario, loadScenarioFile } from "../scenario/load.ts";
import type { Departure } from "../scenario/types.ts";
import type { Note } from "../session/failure.ts";
import type { FindingFile } from "./campaign/unwritten.ts";
import type { Output } from "./output.ts";
import { reportTarget } from "./report-file.ts";
import type { ReportFlags } from "./report-flags.ts";
import { replaceFile } from "./write-file.ts";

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

const unrecorded: Recording = { description: "", runs: [] };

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

  /** Whether results should come with their recordings. */
  get showsRuns(): boolean {
    return this.#flags.report !== undefined;
  }

  addResult(result: ScenarioResult, recording = unrecorded): void {
    this.#cases.push({ ...caseOfResult(result), ...recording });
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
      ...unrecorded,
    });
  }

  /**
   * A finding as `uasim run` tells its file, which adds the step and the line at which it shows.
   * One that needs a schedule is shown beside the default order.
   */
  async addFinding(name: string, { id, message, file, yaml }: Finding): Promise<void> {
    if (file === null) return this.addSearchResult({ name, problems: [{ message, notes: asNotes(yaml) }] });
    const driver = new Driver();
    for (const loaded of loadScenarioFile(file)) {
      const { problems, warnings, description, runs } = await this.#play(driver, loaded);
      const { schedule, ...scenario } = loaded.scenario;
      const [run] = runs;
      const label = "default order";
      const usual =
        run && schedule?.length
          ? await this.#replay([{ label, scenario, model: await driver.modelFor(loaded) }])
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
  async playOutcome(
    driver: Driver,
    loaded: LoadedScenario,
    spec: readonly Patch[],
    schedule: readonly Departure[],
  ): Promise<RecordedCase> {
    const scenario = { ...loaded.scenario, schedule: [...schedule], invariants: true };
    return this.#play(driver, { ...loaded, scenario }, spec);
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
  async write(summary: string): Promise<void> {
    const { report, junit, annotations } = this.#flags;
    const lines = annotations ? formatAnnotations(this.#cases, process.env.GITHUB_WORKSPACE ?? ".") : [];
    if (lines.length > 0) this.#output.text(lines);
    if (junit !== undefined) this.#save("--junit", junit, formatJUnit(this.#title, this.#cases));
    if (report !== undefined)
      this.#save("--report", report, await formatHtml(this.#title, summary, this.#cases));
  }

  async #play(driver: Driver, loaded: LoadedScenario, spec?: readonly Patch[]): Promise<RecordedCase> {
    let recording = unrecorded;
    const witness = this.showsRuns ? recordingWitness((kept) => (recording = kept)) : undefined;
    const result = await driver.run(loaded, { spec, witness });
    return { ...caseOfResult(result), ...recording };
  }

  async #replay(sides: readonly Side[]): Promise<Recording["runs"]> {
    const runs = [];
    for (const side of this.showsRuns ? sides : []) runs.push(await replay(side));
    return runs.filter((run) => run !== undefined);
  }

  /** The path is checked again, since a long search may have passed since it first was. */
  #save(flag: string, path: string, content: string): void {
    replaceFile(reportTarget(flag, path), content);
    this.#output.text(this.#output.style.dim(`wrote ${path}`));
  }
}
