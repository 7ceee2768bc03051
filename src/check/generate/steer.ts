import type { Patch } from "../../agent/patch.ts";
import { hashText } from "../../infra/hash.ts";
import { createModel } from "../../model.ts";
import { type Feature, type GenerateOptions, generateCase } from "./index.ts";

const ROUNDS = 2;
const CASES_PER_ROUND = 250;
const KEPT = 40;

/**
 * The mixes whose cases call these algorithms most, for `favoured`. It plays 500 cases under `patches`, and the
 * result depends only on its arguments. Each algorithm gets its own share, so a rare one is not crowded out.
 */
export function steerToward(
  algorithms: readonly string[],
  patches: readonly Patch[],
  seed: number,
  options: GenerateOptions = {},
): Feature[][] {
  let calls = new Map<string, number>();
  const model = createModel(patches, { onCall: (_ua, name) => calls.set(name, (calls.get(name) ?? 0) + 1) });
  const played: { mix: Feature[]; calls: Map<string, number> }[] = [];
  const callersOf = (name: string) =>
    played
      .filter((one) => one.calls.has(name))
      .sort((a, b) => (b.calls.get(name) ?? 0) - (a.calls.get(name) ?? 0))
      .slice(0, Math.ceil(KEPT / algorithms.length))
      .map(({ mix }) => mix);
  let favoured: Feature[][] = [];
  for (let round = 0; round < ROUNDS && algorithms.length > 0; round++) {
    for (let index = 0; index < CASES_PER_ROUND; index++) {
      calls = new Map();
      const { mix } = generateCase(hashText(seed, `steer ${round} ${index}`), model, {
        ...options,
        favoured,
      }).play();
      played.push({ mix: [...mix], calls });
    }
    // What half of all cases call needs no steering, which would only narrow the search.
    const isRare = (name: string) =>
      played.slice(0, CASES_PER_ROUND).filter((one) => one.calls.has(name)).length < CASES_PER_ROUND / 2;
    favoured = algorithms.filter(isRare).flatMap(callersOf);
  }
  return favoured;
}
