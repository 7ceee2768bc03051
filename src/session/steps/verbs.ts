import type { Step, Verb } from "../../scenario/types.ts";
import { checkExpectation } from "../expect/subjects.ts";
import type { StepCheck, Unfinished } from "../failure.ts";
import type { Session } from "../session.ts";
import { bareFetchVerbs } from "./bare-fetch.ts";
import { contextVerbs } from "./contexts.ts";
import { elementVerbs } from "./elements.ts";
import { evaluate } from "./eval.ts";
import { fetchVerbs } from "./fetching.ts";
import { inputVerbs } from "./input.ts";
import { push } from "./pushing.ts";
import { serviceWorkerVerbs } from "./service-workers.ts";
import { tabVerbs } from "./tabs.ts";
import { worldVerbs } from "./world.ts";

/** The compiler holds these to `verbForms`: no verb may lack its function. */
const verbs: { [V in Verb]: (session: Session, step: Step<V>) => StepCheck | Unfinished | void } = {
  ...tabVerbs,
  ...elementVerbs,
  ...inputVerbs,
  ...contextVerbs,
  ...fetchVerbs,
  ...serviceWorkerVerbs,
  ...bareFetchVerbs,
  ...worldVerbs,
  push,
  eval: evaluate,
  expect: (session, { that }) => checkExpectation(session, that),
};

export function performVerb<V extends Verb>(
  session: Session,
  step: Step<V>,
): StepCheck | Unfinished | undefined {
  return verbs[step.verb](session, step) ?? undefined;
}
