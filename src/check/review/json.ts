import { jsonOfFinding } from "../diff/report.ts";
import { jsonOfLeanings } from "./direction.ts";
import { gapsOf, type Review, unreachedOf, verdictOf } from "./review.ts";
import { holeCaveat, verdictSentence } from "./sentences.ts";

export function jsonOf(review: Review): object {
  const { change, patch, holes, problems, passages, notes, searched } = review;
  return {
    verdict: verdictOf(review),
    summary: verdictSentence(review),
    gaps: gapsOf(review),
    from: change.base.commit,
    to: change.to,
    patch,
    holes,
    findings: [
      ...(searched?.diff.findings ?? []).map((finding) => ({
        kind: "difference",
        ...jsonOfFinding(finding),
      })),
      ...(searched?.faults ?? []).map((fault) => ({ kind: "fault", ...jsonOfFinding(fault) })),
    ],
    browsers: jsonOfLeanings(searched?.leanings ?? []),
    problems,
    passages,
    unread: change.unread,
    neverRan: unreachedOf(review).map(({ edit, step }) => ({
      ...edit,
      passage: step?.passage ?? null,
    })),
    runs: { diff: searched?.diff.runs ?? 0, fuzz: searched?.fuzzed ?? 0 },
    warnings: [...notes, ...holeCaveat(review), ...(searched?.diff.warnings ?? [])],
  };
}
