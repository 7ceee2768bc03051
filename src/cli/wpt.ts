import { plural } from "../infra/numbers.ts";
import { readOrigin } from "../runner/site/plan.ts";
import { BadInput, quote } from "../scenario/bad-input.ts";
import type { TestResult } from "../wpt/report.ts";
import { addJobsOption } from "./campaign/flags.ts";
import { interruptibly, Progress } from "./campaign/progress.ts";
import { type CommandDefinition, specOption } from "./command.ts";
import { type ExitStatus, exitStatus, type Output } from "./output.ts";
import { program } from "./workers.ts";
import { replaceFile } from "./write-file.ts";

interface WptOptions {
  server: string;
  expect?: string;
  update?: boolean;
  sample?: string;
  jobs: number;
  spec?: string[];
  trace?: boolean;
  quiet?: boolean;
}

async function runWpt(paths: string[], options: WptOptions, output: Output): Promise<ExitStatus> {
  const { expect: file, update, sample = "1", quiet } = options;
  if (update && file === undefined) throw new BadInput("--update needs --expect, to name the file");
  if (!/^[1-9]\d*$/.test(sample))
    throw new BadInput(`--sample takes a whole number, and ${quote(sample)} is none`);
  const wpt = await import("../wpt/index.ts");
  const expectations = file === undefined ? new Map() : wpt.readExpectations(file, update ?? false);
  const origin = readOrigin(options.server, "--server");
  const server = await wpt.WptServer.connect(origin);
  const found = await wpt.collectTests(server, paths, Number(sample));

  const trace = options.trace ? { hasColor: output.hasColor } : (false as const);
  const setup = { server: origin.serialized, spec: options.spec, trace };
  const suite = new wpt.Suite(found, { expectations, update, jobs: options.jobs, program, setup });
  const tests: TestResult[] = [];
  const progress = new Progress(() => `${suite.finishedFiles} of ${plural(suite.fileCount, "file")}`);
  const report = (result: TestResult): void => {
    tests.push(result);
    if (quiet && result.unexpected.length === 0) return;
    progress.clear();
    output.text(wpt.formatTest(result, output.style));
  };
  await interruptibly(
    () => suite.run(report),
    () => void suite.stop(),
  ).finally(() => progress.stop());
  const interrupted = suite.finishedFiles < suite.fileCount;

  const folders = [...found.keys()].map((path) =>
    wpt.tally(
      path,
      tests.filter((test) => test.path === path),
    ),
  );
  const unexpected = tests.filter((test) => test.unexpected.length > 0).length;
  output.text(wpt.formatTallies(folders, unexpected, output.style));
  if (update && file !== undefined) {
    replaceFile(file, wpt.writeExpectations(expectations));
    const blank = [...expectations.values()].filter(({ reason }) => !reason).length;
    output.text(
      output.style.plain(
        `Wrote ${file}${blank > 0 ? `; give a reason for ${plural(blank, "entry", "entries")}` : ""}`,
      ),
    );
  }
  if (interrupted)
    output.text(
      output.style.yellow(`Interrupted after ${suite.finishedFiles} of ${plural(suite.fileCount, "file")}`),
    );
  output.json({
    ok: unexpected === 0 && !interrupted,
    interrupted: interrupted || undefined,
    folders,
    tests,
  });
  if (interrupted) return exitStatus.interrupted;
  return unexpected === 0 ? exitStatus.ok : exitStatus.failed;
}

export const wptCommand: CommandDefinition<WptOptions> = {
  usage: "wpt <path...>",
  summary: "run web-platform-tests in the simulated browser",
  examples: [
    "wpt --server http://127.0.0.1:8000 fetch/fetch-later",
    "wpt --server http://127.0.0.1:8000 beacon --expect known.yaml --update",
  ],
  options(command) {
    addJobsOption(command)
      .requiredOption("--server <url>", "the http port of a WPT server on loopback")
      .option("--expect <file>", "the known failures, each with its reason")
      .option("--update", "rewrite that file to fit this run")
      .option("--sample <n>", "take every n-th file of a folder")
      .addOption(specOption())
      .option("--trace", "show what happened in each test, and why")
      .option("-q, --quiet", "leave out the tests that go as expected");
  },
  run: runWpt,
};
