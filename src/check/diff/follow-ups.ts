import { needsPages } from "../../session/pages.ts";
import { type Hit, keyIn } from "../campaign/search.ts";
import type { Feed } from "./feed.ts";
import { idOf, partsOf } from "./ids.ts";
import type { Judge } from "./judge.ts";
import { type Comparison, withoutChecks } from "./lockstep.ts";
import { trackingProbesOf } from "./tracking.ts";
import { leadsToScripts, variationsOf } from "./variations.ts";

function* outlasting(found: Hit, judge: Judge): Generator<Hit> {
  const { kind } = partsOf(found.id);
  if (!kind.startsWith("header-")) return;
  const shown = (scenario: Hit["scenario"]) =>
    judge.compare(scenario, { isLastOnly: true }).partings.find(({ difference }) => difference.kind === kind);
  for (const probes of trackingProbesOf(withoutChecks(found.scenario))) {
    for (const { circumstance, scenario, control } of probes) {
      const parting = shown(scenario);
      if (parting === undefined || shown(control)) continue;
      yield { ...judge.hitOf(parting, idOf({ kind, edit: "", reason: "", circumstance })), isShrunk: true };
      break;
    }
  }
}

/**
 * Goes on from a finding, to differences with causes that are not among those that are `known`.
 * `onRun` is told of each scenario that is compared.
 */
export function followUp(
  found: Hit,
  known: readonly string[],
  judge: Judge,
  feed: Feed,
  onRun: (comparison: Comparison) => void,
): Hit[] {
  const { edit, circumstance } = partsOf(found.id);
  if (circumstance) return [];
  const keys = new Set(known.map(keyIn));
  const isNew = ({ id }: Hit) => !keys.has(keyIn(id)) && Boolean(keys.add(keyIn(id)));
  const hits = [...outlasting(found, judge)].filter(isNew);
  if (known.find((id) => partsOf(id).edit === edit) !== found.id) return hits;
  const start = withoutChecks(found.scenario);
  for (const scenario of variationsOf(start, feed)) {
    if (needsPages(scenario) && !needsPages(start) && !leadsToScripts(start)) continue;
    const comparison = judge.compare(scenario);
    onRun(comparison);
    hits.push(...judge.hitsOf(comparison).filter(isNew));
  }
  return hits;
}
