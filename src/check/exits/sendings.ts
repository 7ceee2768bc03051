import { withoutQuery } from "../../scenario/url-pattern.ts";
import { type Payload, withoutVolatile } from "./events.ts";
import type { Attempt, Observation } from "./observe.ts";
import type { Stage, Trip } from "./trips.ts";
import type { ExitName } from "./ways.ts";

/** One event in one attempt. */
export interface Sending extends Payload {
  readonly attempt: Attempt;
  /** Its URL with no query, and with `*` for the ids in its path. */
  readonly endpoint: string;
  readonly stage: Stage;
  /** The stage in which its page began to load. That is `before` for the page that the user leaves. */
  readonly pageStage: Stage;
  /** Whether the page set about sending it as it was left, and got round to it only once it was back. */
  readonly isPutOff: boolean;
}

/** What one trip sent. Times are in milliseconds since its start. */
export interface Outcome {
  /** Null for a control. */
  readonly exit: ExitName | null;
  readonly sendings: readonly Sending[];
  /** When the user's scenario had reached its point. */
  readonly pointTime: number;
  readonly observation: Observation;
}

export function endpointOf(url: string): string {
  const [, origin = "", path = ""] = /^([^/]*\/\/[^/]*)(.*)/s.exec(withoutQuery(url)) ?? [];
  return origin + withoutVolatile(path);
}

const isPageLoad = ({ method, kind }: Attempt): boolean =>
  method === "GET" && (kind === "document" || kind === "iframe");

export function outcomeOf(exit: ExitName | null, { stages }: Trip, observation: Observation): Outcome {
  const stageAt = (step: number): Stage => stages[step - 1] ?? "before";
  const sendings = observation.attempts
    .filter((attempt) => !isPageLoad(attempt))
    .flatMap((attempt) => {
      const stage = stageAt(attempt.step);
      const pageStage = stage === "next-visit" ? stage : stageAt(attempt.pageStep);
      const endpoint = endpointOf(attempt.url);
      const isPutOff =
        stage === "return" && pageStage === "before" && stageAt(attempt.originStep) === "leave";
      return attempt.payloads.map((payload) => ({
        ...payload,
        attempt,
        endpoint,
        stage,
        pageStage,
        isPutOff,
      }));
    });
  const pointTime = observation.stepTimes[stages.lastIndexOf("before") + 1] ?? 0;
  return { exit, sendings, pointTime, observation };
}

export const isOfFirstPage = ({ pageStage }: Sending): boolean => pageStage === "before";

/** Whether the page sent it with the user still there. */
export function isWhileStaying(sending: Sending): boolean {
  return isOfFirstPage(sending) && (sending.stage === "before" || sending.stage === "linger");
}

/** Whether the page sent it no later than when it was first left. */
export function isUpToLeaving(sending: Sending): boolean {
  return isWhileStaying(sending) || (isOfFirstPage(sending) && sending.stage === "leave");
}

/** When an event says that it happened, on its trip's clock. */
export function timeMade({ madeAt }: Sending, { observation }: Outcome): number | null {
  return madeAt === null ? null : madeAt - observation.epoch;
}

/** Whether a later page sent it, though it says that it happened before that page began to load. */
export function predatesPage(sending: Sending, outcome: Outcome): boolean {
  const [made, start] = [
    timeMade(sending, outcome),
    outcome.observation.stepTimes[sending.attempt.pageStep - 1],
  ];
  return !isOfFirstPage(sending) && made !== null && made >= 0 && made < (start ?? 0);
}

/** These involve no click and no change of network, so whatever a page sends on one of them is sent for leaving. */
export const plainExits: readonly ExitName[] = ["close", "reload", "typed-url", "discard"];

export function isPlain({ exit }: Outcome): boolean {
  return exit !== null && plainExits.includes(exit);
}
