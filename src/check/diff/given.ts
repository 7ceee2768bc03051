import { dirname, isAbsolute, join } from "node:path";
import type { Patch } from "../../agent/patch.ts";
import { loadCodeIndex } from "../../editing/code-index.ts";
import { blaming } from "../../editing/faults.ts";
import { loadPagesFor } from "../../runner/pages.ts";
import { isPatchPath } from "../../runner/patches/loader.ts";
import { stopError } from "../../runner/result.ts";
import { runInModel } from "../../runner/run.ts";
import type { Runner } from "../../runner/runner.ts";
import type { LoadedScenario } from "../../scenario/load.ts";
import { needsPages } from "../../session/pages.ts";
import { count, type Hit } from "../campaign/search.ts";
import { isSimpler, shrink } from "../shrink/shrink.ts";
import { Judge } from "./judge.ts";
import { withoutChecks } from "./lockstep.ts";
import { Models } from "./models.ts";
import type { DiffConfig } from "./search.ts";

export interface GivenFinding {
  hit: Hit;
  judge: Judge;
  /** The files that show it. */
  readonly sources: string[];
}

/** How many of the scenarios that show one kind of difference are shrunk. */
const ATTEMPTS = 3;

/** Compares the two sides on users' own scenarios. */
export class GivenScenarios {
  readonly findings = new Map<string, GivenFinding>();
  readonly uses: Record<string, number> = Object.create(null);
  /** How many scenarios reached each edit. */
  readonly edits: Record<string, number> = Object.create(null);
  runs = 0;
  steps = 0;
  readonly #runner: Runner;
  readonly #config: DiffConfig;
  readonly #judges = new Map<object, Judge>();

  constructor(runner: Runner, config: DiffConfig) {
    this.#runner = runner;
    this.#config = config;
  }

  /** Throws `BadInput`, as for a scenario that `run` would refuse. */
  async add(loaded: LoadedScenario): Promise<void> {
    const { scenario, source } = loaded;
    const judge = await this.#judgeFor(loaded);
    const { models } = judge;
    await loadPagesFor(scenario);
    const { stop } = blaming(models.base, () => runInModel(scenario, models.base)).session;
    if (stop) throw stopError(stop, source);
    const { steps, partings, ran } = models.counting(this.uses, () =>
      judge.compare(withoutChecks(scenario), { passesFailures: true }),
    );
    for (const edit of ran) count(this.edits, String(edit));
    this.runs++;
    this.steps += steps;
    const own = (scenario.spec ?? []).map((name) =>
      isPatchPath(name) && !isAbsolute(name)
        ? `./${join(dirname(source.file), name)}`.replace(/^\.\/\//, "/")
        : name,
    );
    for (const hit of judge.hitsOf({ partings }))
      this.#record(hit, judge, [...own, ...this.#config.base], source.file);
  }

  /** The base is the scenario's own patches and then `--base`. */
  async #judgeFor(loaded: LoadedScenario): Promise<Judge> {
    const { patches } = this.#runner;
    const base = await this.#runner.modelFor(loaded, await patches.loadAll(this.#config.base));
    const head: Patch[] = await patches.loadAll(this.#config.head);
    const judge = this.#judges.get(base) ?? new Judge(new Models(base.patches, head, await loadCodeIndex()));
    this.#judges.set(base, judge);
    return judge;
  }

  #record(found: Hit, judge: Judge, spec: readonly string[], file: string): void {
    const earlier = this.findings.get(found.id);
    if (earlier && earlier.sources.push(file) > ATTEMPTS) return;
    const hasPages = needsPages(found.scenario);
    const smallest = shrink(
      found.scenario,
      (candidate) =>
        !hasPages && needsPages(candidate) ? null : (judge.reproduce(candidate, found.id)?.scenario ?? null),
      { budget: hasPages ? 100 : 3000 },
    );
    const hit = judge.finish(judge.reproduce(smallest, found.id) ?? found, spec);
    if (!earlier) this.findings.set(found.id, { hit, judge, sources: [file] });
    else if (isSimpler(hit.scenario, earlier.hit.scenario)) Object.assign(earlier, { hit, judge });
  }
}
