import { basename, extname } from "node:path";
import type { Patch } from "../agent/patch.ts";
import type { Runner } from "../runner/runner.ts";
import { BadInput, quote } from "../scenario/bad-input.ts";
import type { LoadedScenario } from "../scenario/load.ts";
import { type CommandDefinition, specOption } from "./command.ts";
import { supportFilesIn, writeTest } from "./export-files.ts";
import { type ExitStatus, exitStatus, type Output } from "./output.ts";

interface ExportOptions {
  out: string;
  spec?: string[];
}

interface Exported {
  file: string;
  test?: string;
  /** The steps, from 1, at which `--spec` changed what is asserted. */
  changedSteps?: number[];
  error?: Pick<BadInput, "message" | "reason" | "place">;
}

/** A fuzz finding shows its patch going wrong, so its test asserts what happens without that patch. */
function isFinding({ scenario }: LoadedScenario): boolean {
  return scenario.invariants === true && !scenario.steps.some(({ verb }) => verb === "expect");
}

async function exportOne(
  loaded: LoadedScenario,
  runner: Runner,
  patches: Patch[],
  out: string,
): Promise<Exported> {
  const { exportTest } = await import("../wpt/export/test-file.ts");
  const { Inexpressible } = await import("../wpt/export/inexpressible.ts");
  const { rehearsalNeedsPages } = await import("../wpt/export/script.ts");
  const { scenario, source } = loaded;
  if (rehearsalNeedsPages(scenario)) await (await import("../runner/pages.ts")).loadPages();
  const model = isFinding(loaded) ? runner.model(patches) : await runner.modelFor(loaded, patches);
  try {
    const { source: text, failedSteps } = exportTest(scenario, source.name, model);
    if (failedSteps.length > 0 && patches.length === 0 && !isFinding(loaded))
      throw new Inexpressible(
        "this fails in the model; --spec names a patch whose results to assert",
        failedSteps[0],
      );
    const test = writeTest(out, basename(source.file, extname(source.file)), text);
    return { file: source.file, test, changedSteps: failedSteps.map((index) => source.stepNumber(index)) };
  } catch (error) {
    if (!(error instanceof Inexpressible)) throw error;
    const { where, message } = error;
    const isStep = typeof where === "number";
    const lead = isStep ? `step ${source.stepNumber(where)}` : where ? "this" : quote(source.file);
    const {
      reason,
      place,
      message: whole,
    } = new BadInput(
      `${lead} cannot be exported: ${message}`,
      isStep ? source.locateStep(where) : where && source.locate(...where),
    );
    return { file: source.file, error: { message: whole, reason, place } };
  }
}

async function exportAll(paths: string[], { out, spec }: ExportOptions, output: Output): Promise<ExitStatus> {
  const { allScenariosUnder } = await import("./scenarios-under.ts");
  const runner = new (await import("../runner/runner.ts")).Runner();
  const patches = await runner.patches.loadAll(spec);
  const scenarios = allScenariosUnder(paths);
  const support = await supportFilesIn(out);

  const tests: Exported[] = [];
  for (const loaded of scenarios) {
    const result = await exportOne(loaded, runner, patches, out);
    const changed = result.changedSteps?.length
      ? `, with the model's values in step ${result.changedSteps.join(", ")}`
      : "";
    if (result.error) output.error(result.error);
    else output.text(output.style.plain(`Wrote ${result.test}${changed}`));
    tests.push(result);
  }
  if (tests.some(({ test }) => test)) support.write();
  const ok = tests.every(({ test }) => test);
  output.json({ ok, tests });
  return ok ? exitStatus.ok : exitStatus.badInput;
}

export const exportCommand: CommandDefinition<ExportOptions> = {
  usage: "export <path...>",
  summary: "turn scenarios and findings into web-platform tests",
  examples: [
    "export --wpt lost-beacon.yaml",
    "export --wpt finding.yaml --spec ./proposal.ts --out ../wpt/fetch/new",
  ],
  options(command) {
    command
      .requiredOption("--wpt", "write testharness.js tests, which is the only format")
      .option("--out <folder>", "where the tests go", "wpt-export")
      .addOption(specOption());
  },
  run: exportAll,
};
