import type { Layer } from "../agent/compose.ts";
import type { Constants } from "../agent/constants.ts";
import type { Patch } from "../agent/patch.ts";
import type { Model } from "../model.ts";
import { quote } from "../scenario/bad-input.ts";
import { loadCodeIndex } from "./code-index.ts";

/** Whether a replacement builds on the one beneath it: it took it from `base`, or its text reaches for it. */
function callsBase({ patch, algorithms, borrowed }: Layer, name: string): boolean {
  const code = `${String(algorithms[name])} ${String(patch.algorithms)}`;
  return borrowed.has(name) || new RegExp(`(?<!\\bua)\\.${name}\\b`).test(code);
}

function hiddenAlgorithms(later: Layer, earlier: Layer): string[] {
  return Object.keys(later.algorithms).filter(
    (name) => name in earlier.algorithms && !callsBase(later, name),
  );
}

function hiddenConstants({ constants = {} }: Patch, earlier: Patch): string[] {
  const differs = (name: keyof Constants) =>
    (earlier.constants?.[name] ?? constants[name]) !== constants[name];
  return (Object.keys(constants) as (keyof Constants)[]).filter(differs);
}

function hidingWarnings({ layers }: Model): string[] {
  return layers.flatMap((later, index) =>
    layers.slice(0, index).flatMap((earlier) => {
      const names = [...hiddenAlgorithms(later, earlier), ...hiddenConstants(later.patch, earlier.patch)];
      if (names.length === 0) return [];
      return `the patch ${quote(later.patch.id)} hides what ${quote(earlier.patch.id)} does to ${names.join(", ")}`;
    }),
  );
}

async function staleWarnings({ id, ejectedFrom }: Patch, { algorithms: replaced }: Layer): Promise<string[]> {
  if (ejectedFrom === undefined) return [];
  const { algorithms } = await loadCodeIndex();
  const stale = Object.keys(ejectedFrom).filter(
    (name) => name in replaced && algorithms[name]?.fingerprint !== ejectedFrom[name],
  );
  if (stale.length === 0) return [];
  return [
    `the patch ${quote(id)} was ejected from code that has since changed; compare it with: uasim eject ${stale.join(" ")}`,
  ];
}

/** What is doubtful about a model's patches: one hides another, or undoes a later change to uasim. */
export async function compositionWarnings(model: Model): Promise<string[]> {
  const stale = await Promise.all(model.layers.map((layer) => staleWarnings(layer.patch, layer)));
  return [...hidingWarnings(model), ...stale.flat()];
}
