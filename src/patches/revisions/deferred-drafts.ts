import { WebException } from "../../agent/errors.ts";
import type { Replacements } from "../../agent/patch.ts";
import type { DeferredFetchRecord } from "../../fetch/deferred/records.ts";
import { isSameOrigin, type Origin } from "../../infra/origin.ts";

/** Both drafts count only bodies, and set nothing aside for frames. */
export const bodiesOnly: ReturnType<Replacements> = {
  totalRequestLength: (_ua, { body }) => body?.length ?? 0,
  reserveDeferredFetchQuota() {},
};

export function bytesOf(records: readonly DeferredFetchRecord[], target?: Origin): number {
  return records
    .filter(({ request }) => target === undefined || isSameOrigin(request.urlList[0].origin, target))
    .reduce((sum, { length }) => sum + length, 0);
}

export function requireQuota(reason: "quota-origin" | "quota-pool", quota: number, requested: number): void {
  if (requested <= quota) return;
  const message = `fetchLater needs ${requested} bytes, and ${quota} are available`;
  throw new WebException("QuotaExceededError", reason, message, { quota, requested });
}
