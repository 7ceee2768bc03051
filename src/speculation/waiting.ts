import type { Agent } from "../agent/agent.ts";
import type { ReasonCode } from "../agent/reasons.ts";
import type { Signal } from "../agent/threads.ts";
import type { Navigation } from "../navigables/navigation-record.ts";
import { type PrefetchRecord, speculationOf } from "./records.ts";

/** A signal that fires when any record of that owner changes, or the navigation itself does. */
export function recordChange(navigation: Navigation, { owner }: PrefetchRecord): Signal {
  speculationOf(owner).changed.onNextFire(() => navigation.changed.fire());
  return navigation.changed;
}

export function logUnused(
  ua: Agent,
  navigation: Navigation,
  record: PrefetchRecord,
  reason: ReasonCode,
): void {
  ua.emit({
    type: "speculation-unused",
    navigation: navigation.id,
    record: record.id,
    url: record.url,
    reason,
  });
}
