import type { Layer } from "../agent/compose.ts";
import type { Patch } from "../agent/patch.ts";
import type { Model } from "../model.ts";
import { quote } from "../scenario/bad-input.ts";
import { loadCodeIndex } from "./code-index.ts";

/** The names that a change takes from `base` as it is applied, as it does by destructuring. */
function borrowedBy({ change, below }: Layer): Set<string | symbol> {
  const borrowed = new Set<string | symbol>();
  const base = new Proxy(below, { get: (table, name) => borrowed.add(name) && Reflect.get(table, name) });
  change.algorithms?.(base as never);
  return borrowed;
}

/** Whether a replacement builds on the one beneath it: its text reaches for it, or it took it from `base`. */
function callsBase(layer: Layer, name: string): boolean {
  const code = `${String(layer.algorithms[name])} ${String(layer.change.algorithms)}`;
  return new RegExp(`(?<!\\bua)\\.${name}\\b`).test(code) || borrowedBy(layer).has(name);
}

function hiddenValues(later: object = {}, earlier: object = {}): string[] {
  return Object.entries(later).flatMap(([name, value]) =>
    (Reflect.get(earlier, name) ?? value) === value ? [] : name,
  );
}

function hiddenNames(later: Layer, earlier: Layer): string[] {
  return [
    ...Object.keys(later.algorithms).filter((name) => name in earlier.algorithms && !callsBase(later, name)),
    ...hiddenValues(later.change.constants, earlier.change.constants),
    ...hiddenValues(later.change.settings, earlier.change.settings),
  ];
}

function hidingWarnings({ patches, layers }: Model): string[] {
  const layersOf = (wanted: Patch) => layers.filter(({ patch }) => patch === wanted);
  return patches.flatMap((later, index) =>
    patches.slice(0, index).flatMap((earlier) => {
      const names = layersOf(later).flatMap((above) =>
        layersOf(earlier).flatMap((below) => hiddenNames(above, below)),
      );
      if (names.length === 0) return [];
      return `the patch ${quote(later.id)} hides what ${quote(earlier.id)} does to ${[...new Set(names)].join(", ")}`;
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
