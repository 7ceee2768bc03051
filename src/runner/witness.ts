import type { Model } from "../model.ts";
import type { LoadedScenario } from "../scenario/load.ts";
import type { Session } from "../session/session.ts";

/** Looks on while one scenario runs. */
export type Witness = (
  loaded: LoadedScenario,
  model: Model,
) => {
  afterStep?: (session: Session) => void;
  afterRun: (session: Session) => void;
};
