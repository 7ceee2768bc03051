import { setImmediate } from "node:timers/promises";
import { getOrCreate } from "../../infra/lists.ts";
import type { Style } from "../../report/style.ts";
import { findTests, type WptTest } from "./discovery.ts";
import { type Expectations, expectationOf, surprises, updateExpectations } from "./expectations.ts";
import type { TestResult } from "./report.ts";
import type { HarnessResult, WptRunner } from "./runner.ts";
import type { WptServer } from "./server.ts";

export interface SuiteOptions {
  readonly expectations: Expectations;
  /** Changes `expectations` to fit the outcomes. */
  readonly update?: boolean | undefined;
  readonly trace?: Style | false | undefined;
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

function runFile(
  runner: WptRunner,
  path: string,
  tests: WptTest[],
  { expectations, update, trace }: SuiteOptions,
): TestResult[] {
  const outcomes = new Map<WptTest, HarnessResult>();
  for (const test of tests)
    if (test.obstacle === null && !expectationOf(expectations, test).skip)
      outcomes.set(test, runner.run(test, trace));
  if (update) updateExpectations(expectations, [...outcomes]);
  return tests.map((test) => {
    const [outcome, expected] = [outcomes.get(test), expectationOf(expectations, test)];
    if (!outcome) return { ...test, path, obstacle: test.obstacle ?? expected.reason ?? "", unexpected: [] };
    return { ...test, ...outcome, path, unexpected: surprises(outcome, expected) };
  });
}

export async function* runTests(
  runner: WptRunner,
  found: Map<string, WptTest[]>,
  options: SuiteOptions,
): AsyncGenerator<TestResult> {
  for (const [path, tests] of found) {
    const files = new Map<string, WptTest[]>();
    for (const test of tests) getOrCreate(files, test.file, () => []).push(test);
    for (const testsOfFile of files.values()) {
      yield* runFile(runner, path, testsOfFile, options);
      // Node frees old windows, and flushes output, only between turns of its event loop.
      await setImmediate();
    }
  }
}
