import type { FrameState } from "../../report/html/data.ts";
import type { Completion, Session } from "../../session/session.ts";
import { FrameHistory } from "./frames.ts";
import { type RequestKey, subjectOf } from "./subject.ts";

/** Finding a failure's request takes a search of the log, and nobody reads more failures than this. */
const MOST_SUBJECTS = 1000;

/** What can be learned only while a scenario runs, since the log does not hold it. It changes nothing in the model. */
export class Snapshots {
  /** By the index of a step: what its script gave or threw. */
  readonly completions = new Map<number, Completion>();
  /** By the index of a failed step: the request that it is about. */
  readonly subjects = new Map<number, RequestKey | undefined>();
  readonly #frames = new FrameHistory();

  get frames(): FrameState[] {
    return this.#frames.states;
  }

  afterStep(session: Session): void {
    const { steps, failures, completion } = session;
    const index = steps.length - 1;
    if (completion.threw !== undefined || completion.returned !== undefined)
      this.completions.set(index, completion);
    const failure = failures.at(-1);
    if (failure?.index === index && this.subjects.size < MOST_SUBJECTS)
      this.subjects.set(index, subjectOf(session, failure));
    this.#recordFrames(session);
  }

  afterRun(session: Session): void {
    // A step that was cut short may have left the tree half built.
    if (session.stop === null) this.#recordFrames(session);
  }

  #recordFrames({ ua, steps, hasQuit }: Session): void {
    this.#frames.record(ua, steps.length, hasQuit);
  }
}
