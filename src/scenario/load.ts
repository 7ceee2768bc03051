import { basename, dirname, extname } from "node:path";
import { BadInput, type Place } from "./bad-input.ts";
import { BodyFiles, readSource } from "./load/files.ts";
import { readScenario } from "./load/scenario.ts";
import { SourceText } from "./load/source-text.ts";
import { Budget, buildTree, type Path, type Tree } from "./load/tree.ts";
import { parseYaml } from "./load/yaml.ts";
import type { Scenario } from "./types.ts";

/** What the user wrote, as plain data. A file may be a pipe, which cannot be read twice. */
export type Written = { file: string; text: string } | { file: string; value: unknown };

/** Where a scenario came from. It is kept beside the scenario, which stays plain data. */
export interface ScenarioSource {
  file: string;
  /** The scenario's own name, or else one made from the file's. */
  name: string;
  written: Written;
  /** Which of the scenarios in `written` it is. */
  index: number;
  /** The number, from 1, that the file gives to `steps[index]`. All rounds of a `repeat` share one. */
  stepNumber(index: number): number;
  /** The place of `steps[index]`, or of a value inside it, by its keys as the file spells them. */
  locateStep(index: number, ...keys: Path): Place | undefined;
  /** The place of any value, by its keys from the top. */
  locate(...keys: Path): Place | undefined;
}

export interface LoadedScenario {
  scenario: Scenario;
  source: ScenarioSource;
}

function load(
  tree: Tree,
  { written, index, suffix }: Pick<ScenarioSource, "written" | "index"> & { suffix: string },
  files: BodyFiles,
  budget: Budget,
): LoadedScenario {
  const { scenario, paths } = readScenario(tree, files, budget);
  const { file } = written;
  const source: ScenarioSource = {
    file,
    name: scenario.name ?? basename(file, extname(file)) + suffix,
    written,
    index,
    stepNumber: (step) => Number(paths[step]?.[1] ?? step) + 1,
    locateStep: (step, ...keys) => tree.locate([...(paths[step] ?? []), ...keys]),
    locate: (...keys) => tree.locate(keys),
  };
  return { scenario, source };
}

function loadSource(text: SourceText): LoadedScenario[] {
  const roots = parseYaml(text);
  if (roots.length === 0) throw new BadInput("this file holds no scenario", text.place(0));
  const written = { file: text.file, text: text.text };
  const files = new BodyFiles(dirname(text.file));
  const budget = new Budget();
  return roots.map((root, index) => {
    const suffix = roots.length > 1 ? ` (${index + 1})` : "";
    return load(buildTree(root, text, budget), { written, index, suffix }, files, budget);
  });
}

/** Reads each scenario of a YAML or JSON file. Throws `BadInput`. */
export function loadScenarioFile(file: string): LoadedScenario[] {
  return loadSource(readSource(file));
}

/** The same for text. `file` names it in messages, and paths in it are relative to that. */
export function loadScenarioText(text: string, file = "scenario.yaml"): LoadedScenario[] {
  return loadSource(new SourceText(file, text));
}

/** The same for a value that is shaped as a file is. */
export function loadScenarioValue(value: unknown, file = "scenario"): LoadedScenario {
  const only = { written: { file, value }, index: 0, suffix: "" };
  return load({ value, locate: () => undefined }, only, new BodyFiles(dirname(file)), new Budget());
}

/** Loads again what a scenario was loaded from. */
export function loadWritten(written: Written): LoadedScenario[] {
  return "text" in written
    ? loadScenarioText(written.text, written.file)
    : [loadScenarioValue(written.value, written.file)];
}

/** With no steps, only its starting state could break an invariant. Anything else would pass and prove nothing. */
export function emptinessOf({ scenario, source }: LoadedScenario): BadInput | undefined {
  if (scenario.steps.length > 0 || (scenario.invariants && scenario.state)) return undefined;
  return new BadInput("this scenario has no steps, so there is nothing to run", source.locate("steps"));
}
