import type { Agent } from "../agent/agent.ts";
import type { Document } from "../navigables/records.ts";

export type Pool = Record<"size" | "lent" | "left", number>;

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** A pool as today's standard makes it up, and what that would leave. A patch may count its own way. */
export function poolOf(ua: Agent, control: Document): Pool {
  const family = ua.deferredFetchFamily(control);
  const size = ua.baseDeferredFetchQuota(control);
  const lent = sum(
    family.flatMap(({ containers }) => containers.map((one) => ua.quotaChargedForContainer(one))),
  );
  const records = family.flatMap(({ environment }) => environment.fetchGroup.deferredRecords);
  const held = sum(records.map((record) => ua.quotaChargedForRecord(record)));
  return { size, lent, left: Math.max(0, size - lent - held) };
}
