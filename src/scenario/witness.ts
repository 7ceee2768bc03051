import type { Model } from "../model.ts";
import type { LoadedScenario } from "./load.ts";
import type { Session } from "./session.ts";

/** Looks on while one scenario runs. */
export type Witness = (
  loaded: LoadedScenario,
  model: Model,
) => {
  afterStep?: (session: Session) => void;
  afterRun: (session: Session) => void;
};
