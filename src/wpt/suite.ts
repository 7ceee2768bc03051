import { getOrCreate } from "../infra/lists.ts";
import { Worker, WorkerLoss } from "../runner/isolation/worker.ts";
import { findTests, type WptTest } from "./discovery.ts";
import { type Expectations, expectationOf, surprises, updateExpectations } from "./expectations.ts";
import type { TestResult } from "./report.ts";
import type { HarnessResult } from "./runner.ts";
import type { WptServer } from "./server.ts";
import type { WptSetup, WptTasks } from "./service.ts";

export interface SuiteOptions {
  readonly expectations: Expectations;
  /** Changes `expectations` to fit the outcomes. */
  readonly update?: boolean | undefined;
  readonly jobs: number;
  /** The program that the workers run. */
  readonly program: string;
  readonly setup: WptSetup;
}

/** The tests under each path. One that two paths lead to stands under the first. */
export async function collectTests(
  server: WptServer,
  paths: readonly string[],
  stride?: number,
): Promise<Map<string, WptTest[]>> {
  const seen = new Set<string>();
  const found = new Map<string, WptTest[]>();
  for (const path of new Set(paths)) {
    const tests = await findTests(server, path, stride);
    found.set(
      path,
      tests.filter(({ id }) => !seen.has(id) && seen.add(id)),
    );
  }
  return found;
}

/** The tests of one file, and the path that led to them. */
interface TestFile {
  readonly path: string;
  readonly tests: WptTest[];
  results?: TestResult[];
}

/** Runs files of tests in worker processes, so that a test which hangs or fills the memory ends only itself. */
export class Suite {
  readonly #options: SuiteOptions;
  readonly #files: TestFile[] = [];
  readonly #workers: Worker<WptTasks>[];
  #isStopped = false;

  constructor(found: Map<string, WptTest[]>, options: SuiteOptions) {
    this.#options = options;
    for (const [path, tests] of found) {
      const files = new Map<string, WptTest[]>();
      for (const test of tests) getOrCreate(files, test.file, () => []).push(test);
      for (const ofFile of files.values()) this.#files.push({ path, tests: ofFile });
    }
    const { jobs, program, setup } = options;
    const limits = { processorSeconds: 120, heapMiB: 2048 };
    this.#workers = Array.from(
      { length: jobs },
      () => new Worker({ program, service: "wpt", setup, limits }),
    );
  }

  get fileCount(): number {
    return this.#files.length;
  }

  get finishedFiles(): number {
    return this.#files.filter(({ results }) => results).length;
  }

  /** Reports in the order of the files. After `stop`, it leaves out the files that did not finish. */
  async run(report: (result: TestResult) => void): Promise<void> {
    const waiting = this.#files.values();
    let reported = 0;
    const reportNext = (): void => this.#files[reported++]?.results?.forEach((result) => report(result));
    try {
      await Promise.all(
        this.#workers.map(async (worker) => {
          for (const file of waiting) {
            await this.#runFile(worker, file);
            if (this.#isStopped) return;
            while (this.#files[reported]?.results) reportNext();
          }
        }),
      );
    } finally {
      await this.stop();
    }
    while (reported < this.#files.length) reportNext();
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    await Promise.all(this.#workers.map((worker) => worker.close()));
  }

  async #runFile(worker: Worker<WptTasks>, file: TestFile): Promise<void> {
    const { expectations, update } = this.#options;
    const { path, tests } = file;
    const outcomes = new Map<WptTest, HarnessResult>();
    for (const test of tests) {
      if (test.obstacle !== null || expectationOf(expectations, test).skip) continue;
      if (!this.#isStopped)
        outcomes.set(test, await worker.run("run", test).catch((error) => this.#crash(error)));
      if (this.#isStopped) return;
    }
    if (update) updateExpectations(expectations, [...outcomes]);
    file.results = tests.map((test) => {
      const [outcome, expected] = [outcomes.get(test), expectationOf(expectations, test)];
      if (!outcome)
        return { ...test, path, obstacle: test.obstacle ?? expected.reason ?? "", unexpected: [] };
      return { ...test, ...outcome, path, unexpected: surprises(outcome, expected) };
    });
  }

  #crash(error: unknown): HarnessResult {
    if (!(error instanceof WorkerLoss) || (error.isAtStart && !this.#isStopped)) throw error;
    return { status: "crash", message: error.message, subtests: [] };
  }
}
