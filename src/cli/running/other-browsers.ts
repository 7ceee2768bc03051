import { browsers, isBaseline } from "../../patches/index.ts";
import type { BrowserDifference, Failure, ScenarioResult } from "../../runner/result.ts";
import type { LoadedScenario } from "../../scenario/load.ts";
import { cannotDiffer } from "./cannot-differ.ts";
import type { RunOutput } from "./service.ts";
import type { Supervisor } from "./supervisor.ts";

/** A file of invariants loads as a patch, but chooses no behaviour. */
function namesSpec({ scenario }: LoadedScenario, { patches }: Supervisor): boolean {
  return (
    !!scenario.spec?.length ||
    patches.some(
      (patch) =>
        isBaseline(patch) ||
        patch.parts ||
        patch.algorithms ||
        patch.settings ||
        patch.constants ||
        patch.adds,
    )
  );
}

/** Its failures, and then the step that could not be carried out. */
function faultsOf({ failures, error }: ScenarioResult): Failure[] {
  if (!error) return failures;
  const { step = 1, reason: message, place } = error;
  return [
    ...failures,
    { step, line: place?.line ?? 0, message, mismatches: [{ message, place }], notes: [] },
  ];
}

function differenceOf(
  browser: string,
  onSpecs: ScenarioResult,
  inBrowser: ScenarioResult,
): BrowserDifference {
  const { ok } = inBrowser;
  const failures = faultsOf(ok ? onSpecs : inBrowser);
  const [{ step, message }] = failures as [Failure];
  const summary = ok ? `would pass in ${browser}` : `would fail in ${browser}, at step ${step}`;
  const lead = ok ? `${summary}; step ${step} fails only on the specs` : summary;
  return { browser, ok, summary, message: `${lead}: ${message}`, failures };
}

/** Runs a scenario that names no spec under each browser's patch too, and adds to its result those that judge it otherwise. */
export async function withOtherBrowsers(
  ran: RunOutput,
  loaded: LoadedScenario,
  supervisor: Supervisor,
): Promise<ScenarioResult> {
  const { result } = ran;
  if (ran.reachesLive || ran.isTooBig || namesSpec(loaded, supervisor)) return result;
  if (cannotDiffer(result, loaded, supervisor.hasSite)) return { ...result, differsIn: [] };
  const differsIn = [];
  for (const { id } of browsers) {
    const other = await supervisor.run(loaded, { browser: id, untilFailure: !result.ok });
    if (other.reachesLive || other.isTooBig) {
      const why = other.isTooBig ? "it needs too much memory" : "it would ask a live server";
      const text = `the verdict in ${id} is not known, since there ${why}; --spec ${id} runs it so`;
      return { ...result, warnings: [...result.warnings, { step: 1, text }] };
    }
    if (other.result.ok !== result.ok) differsIn.push(differenceOf(id, result, other.result));
  }
  return { ...result, differsIn };
}
