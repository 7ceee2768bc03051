import { basename, dirname, extname } from "node:path";
import { BadInput, type Place } from "./bad-input.ts";
import { BodyFiles, readSource } from "./load/files.ts";
import { readScenario } from "./load/scenario.ts";
import { SourceText } from "./load/source-text.ts";
import { Budget, buildTree, type Path, type Tree } from "./load/tree.ts";
import { parseYaml } from "./load/yaml.ts";
import type { Scenario } from "./types.ts";

/** Where a scenario came from. It is kept beside the scenario, which stays plain data. */
export interface ScenarioSource {
  file: string;
  /** The scenario's own name, or else one made from the file's. */
  name: string;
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

function load(tree: Tree, file: string, suffix: string, files: BodyFiles, budget: Budget): LoadedScenario {
  const { scenario, paths } = readScenario(tree, files, budget);
  const source: ScenarioSource = {
    file,
    name: scenario.name ?? basename(file, extname(file)) + suffix,
    stepNumber: (index) => Number(paths[index]?.[1] ?? index) + 1,
    locateStep: (index, ...keys) => tree.locate([...(paths[index] ?? []), ...keys]),
    locate: (...keys) => tree.locate(keys),
  };
  return { scenario, source };
}

function loadSource(text: SourceText): LoadedScenario[] {
  const roots = parseYaml(text);
  if (roots.length === 0) throw new BadInput("this file holds no scenario", text.place(0));
  const files = new BodyFiles(dirname(text.file));
  const budget = new Budget();
  return roots.map((root, index) =>
    load(buildTree(root, text, budget), text.file, roots.length > 1 ? ` (${index + 1})` : "", files, budget),
  );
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
  return load({ value, locate: () => undefined }, file, "", new BodyFiles(dirname(file)), new Budget());
}
