import { living } from "../../agent/patch.ts";
import { browsers, quirkIds } from "../../patches/index.ts";
import { BadInput } from "../../scenario/bad-input.ts";
import type { LoadedScenario } from "../../scenario/load.ts";
import type { Output } from "../output.ts";
import { Supervisor } from "../running/supervisor.ts";
import { scenariosUnder } from "../scenarios-under.ts";

/** A user's scenario, without its `spec`. */
export interface Given extends LoadedScenario {
  /** Its file, and its name if the file has several. */
  readonly label: string;
}

/** Bad input does not keep the other scenarios from being compared. */
export async function readGiven(
  paths: readonly string[],
  output: Output,
): Promise<{ given: Given[]; refusals: BadInput[] }> {
  const found = [...scenariosUnder(paths)];
  const refusals = found.flatMap((one) => ("error" in one ? one.error : []));
  const loaded = found.flatMap((one) => ("error" in one ? [] : one));
  const shared = new Set(loaded.flatMap(({ source }) => (source.index > 0 ? source.file : [])));
  const parties = new Set([living.id, ...browsers.map(({ id }) => id), ...quirkIds()]);
  const given: Given[] = [];
  await Supervisor.lend({ spec: [living.id] }, async (supervisor) => {
    for (const one of loaded) {
      const {
        scenario: { spec = [], ...scenario },
        source,
      } = one;
      const label = shared.has(source.file) ? `${source.file} (${source.name})` : source.file;
      const patches = spec.filter((name) => !parties.has(name));
      if (patches.length > 0)
        output.warnings([`${label} is compared without ${patches.join(" and ")}, which its spec names`]);
      try {
        await supervisor.vet(one);
        given.push({ scenario, source, label });
      } catch (error) {
        if (!(error instanceof BadInput)) throw error;
        refusals.push(error);
      }
    }
  });
  return { given, refusals };
}
