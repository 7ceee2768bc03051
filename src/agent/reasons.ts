import { fetchReasons } from "../fetch/reasons.ts";
import { navigableReasons } from "../navigables/reasons.ts";
import { serviceWorkerReasons } from "../service-workers/reasons.ts";
import { speculationReasons } from "../speculation/reasons.ts";
import { storageReasons } from "../storage/reasons.ts";

/** A clause that says what went wrong, and the place in a spec that says so. */
export type Reason = readonly [text: string, spec: string];

/** Why a request was blocked, a prefetch went unused or a header did nothing, by topic and code. */
export const reasonsByTopic = {
  fetch: fetchReasons,
  navigation: navigableReasons,
  storage: storageReasons,
  speculation: speculationReasons,
  "service workers": serviceWorkerReasons,
};

export const reasons = {
  ...fetchReasons,
  ...navigableReasons,
  ...storageReasons,
  ...speculationReasons,
  ...serviceWorkerReasons,
};

export type ReasonCode = keyof typeof reasons;
