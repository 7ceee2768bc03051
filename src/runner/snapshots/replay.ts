import type { Transcript } from "../../log/transcript.ts";
import type { Model } from "../../model.ts";
import type { Scenario } from "../../scenario/types.ts";
import type { Session } from "../../session/session.ts";
import { loadPagesFor } from "../pages.ts";
import { runInModel } from "../run.ts";
import { Snapshots } from "./snapshots.ts";

/**
 * Runs a finding's scenario again, for a report. If the model throws, which may be the very finding, it gives the run
 * so far, or nothing if no step was done.
 */
export async function replay(
  scenario: Scenario,
  model: Model,
): Promise<{ transcript: Transcript; snapshots: Snapshots } | undefined> {
  await loadPagesFor(scenario);
  const snapshots = new Snapshots();
  let seen: Session | undefined;
  try {
    seen = runInModel(scenario, model, {
      afterStep: (session) => snapshots.afterStep((seen = session)),
    }).session;
    snapshots.afterRun(seen);
  } catch {
    // What was thrown is told by the finding's own message.
  }
  return seen && { transcript: seen.transcript, snapshots };
}
