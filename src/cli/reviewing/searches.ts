import { profiles } from "../../browsers/index.ts";
import { findingsOf } from "../../check/campaign/summary.ts";
import { isEndless } from "../../check/diff/ids.ts";
import type { Searched } from "../../check/review/review.ts";
import { leaningsOn } from "../../compare/interop/leanings.ts";
import type { Draft } from "../../editing/draft/index.ts";
import type { EffortFlags } from "../campaign/flags.ts";
import { writeFindings } from "../campaign/report.ts";
import { conductCampaign } from "../campaign/run.ts";
import { CASE_TIMEOUT } from "../diff.ts";
import { findDifferences, QUICK_RUNS } from "../diff-search.ts";
import type { ReviewFlags } from "../review.ts";
import type { ReviewFolder } from "./folder.ts";

/** Searches are counted in cases, so that the answer does not depend on the machine. */
const FUZZ_RUNS = 200;
/** A small edit gets the cases that take a few seconds, and a larger change gets a multiple of them. */
const STEPS_PER_SCALE = 3;
const MOST_SCALE = 8;

async function findFaults(
  { patch, faults: out }: ReviewFolder,
  effort: EffortFlags,
): Promise<Omit<Searched, "diff" | "leanings">> {
  const config = { spec: [patch], base: [], steps: 20 };
  const { summary, files } = await conductCampaign(
    { command: "fuzz", config, defaultRuns: FUZZ_RUNS },
    { ...effort, out, caseTimeout: CASE_TIMEOUT },
  );
  const written = writeFindings(summary, files);
  const faults = findingsOf(summary).map((hit, index) => ({
    file: null,
    cases: 1,
    ...hit,
    ...written[index],
    explanation: undefined,
  }));
  return { faults, fuzzed: summary.runs, isInterrupted: summary.ending === "interrupt" };
}

/** Looks for what the patch makes different, and then for what it breaks. Throws `BadInput`. */
export async function search(folder: ReviewFolder, { steps }: Draft, flags: ReviewFlags): Promise<Searched> {
  const { runs, time, seed, jobs, scenarios } = flags;
  const isChosen = runs !== undefined || time !== undefined;
  const size = steps.filter(({ outcome }) => outcome === "translated" || outcome === "filled").length;
  const scale = Math.min(MOST_SCALE, Math.max(1, Math.ceil(size / STEPS_PER_SCALE)));
  const effort = (usual: number) => ({ seed, jobs, time, runs: isChosen ? runs : usual * scale });
  const diff = await findDifferences({
    ...effort(QUICK_RUNS),
    head: [folder.patch],
    out: folder.differences,
    morePaths: scenarios,
    keepGoing: isChosen,
  });
  const { isInterrupted, findings } = diff;
  const leanings = leaningsOn(findings, profiles);
  if (isInterrupted || findings.some(({ id }) => isEndless(id)))
    return { diff, leanings, faults: [], fuzzed: 0, isInterrupted };
  return { diff, leanings, ...(await findFaults(folder, effort(FUZZ_RUNS))) };
}
