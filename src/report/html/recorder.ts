import type { Model } from "../../model.ts";
import { withPages } from "../../runner/with-pages.ts";
import type { Witness } from "../../runner/witness.ts";
import type { Scenario } from "../../scenario/types.ts";
import { needsPages } from "../../session/pages.ts";
import { runSteps, type Session } from "../../session/session.ts";
import type { CaseView, Run } from "./data.ts";
import { FrameHistory } from "./frames.ts";
import { describeRun } from "./run.ts";
import { type Numbering, StepHistory } from "./steps.ts";

/** Looks on while one scenario runs. It reads the model, and changes nothing in it. */
export class Recorder {
  readonly #frames = new FrameHistory();
  readonly #steps = new StepHistory();

  afterStep(session: Session): void {
    this.#steps.record(session);
    this.#recordFrames(session);
  }

  finish(session: Session, label: string, source?: Numbering): Run {
    // A step that was cut short may have left the tree half built.
    if (session.stop === null) this.#recordFrames(session);
    return this.describe(session, label, source);
  }

  describe(session: Session, label: string, source?: Numbering): Run {
    return describeRun(session, { label, frames: this.#frames.states, steps: this.#steps, source });
  }

  #recordFrames({ ua, steps, hasQuit }: Session): void {
    this.#frames.record(ua, steps.length, hasQuit);
  }
}

/** What a report shows of a scenario, besides its result. */
export type Recording = Pick<CaseView, "description" | "runs">;

/** For a driver's options, so that a report shows the very run that was judged. */
export function recordingWitness(keep: (recording: Recording) => void): Witness {
  return ({ scenario, source }, { patches }) => {
    const recorder = new Recorder();
    const label = patches.map(({ id }) => id).join(" + ");
    return {
      afterStep: (session) => recorder.afterStep(session),
      afterRun: (session) => {
        const run = recorder.finish(session, label, source);
        keep({ description: scenario.description ?? "", runs: [run] });
      },
    };
  };
}

/** One way to run a finding's scenario. */
export interface Side {
  readonly label: string;
  readonly scenario: Scenario;
  readonly model: Model;
}

/** Runs a side again. If the model throws, which may be the very finding, it gives the run so far. */
export function replay({ label, scenario, model }: Side): Promise<Run | undefined> {
  const recorder = new Recorder();
  let seen: Session | undefined;
  const afterStep = (session: Session) => recorder.afterStep((seen = session));
  return withPages(needsPages(scenario), (pages) => {
    try {
      return recorder.finish(runSteps(scenario, model, { pages, afterStep }), label);
    } catch {
      return seen && recorder.describe(seen, label);
    }
  });
}
