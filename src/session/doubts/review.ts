import { BadStep } from "../failure.ts";
import type { Session, Stop } from "../session.ts";
import { doubtConditions } from "./conditions.ts";
import type { Doubt } from "./doubts.ts";
import { Evidence } from "./evidence.ts";
import { doubtMethods } from "./methods.ts";
import { doubtRaces } from "./races.ts";
import { doubtReleases } from "./releases.ts";
import { doubtRoutes } from "./routes.ts";

/** The first expectation, from the step `since` on, that passed on one of two fair readings and fails on the other. */
export function ambiguityOf(session: Session, since = 0): Stop | null {
  const evidence = new Evidence(session);
  const found = session.suspicions.all.find(
    ({ index, weigh }) => index >= since && weigh(evidence) === "refuse",
  );
  return found ? { index: found.index, cause: new BadStep(found.text, "expect", found.key) } : null;
}

/** The signs that a run proves less than it seems to, in the order of its steps. */
export function doubtsOf(session: Session): Doubt[] {
  const evidence = new Evidence(session);
  const doubts = [
    ...(session.schedule?.doubts ?? []),
    ...doubtMethods(session),
    ...doubtRoutes(session, evidence),
    ...doubtReleases(session),
    ...doubtConditions(session),
    ...doubtRaces(session),
    ...session.suspicions.all.filter(({ weigh }) => weigh(evidence) === "warn"),
  ];
  return doubts.map(({ index, reason, text }) => ({ index, reason, text })).sort((a, b) => a.index - b.index);
}
