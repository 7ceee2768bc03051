import type { Agent } from "../../agent/agent.ts";
import { getOrCreate } from "../../infra/lists.ts";
import type { Document } from "../../navigables/records.ts";
import { inclusiveDescendantDocuments } from "../../navigables/records.ts";
import type { QuotaHolder } from "./records.ts";

function pendingByOrigin(ua: Agent, { environment }: Document): [string, number][] {
  const sums = new Map<string, number>();
  for (const record of environment.fetchGroup.deferredRecords) {
    const charge = ua.quotaChargedForRecord(record);
    const origin = record.request.urlList[0].origin.serialized;
    if (charge > 0) sums.set(origin, (sums.get(origin) ?? 0) + charge);
  }
  return [...sums];
}

/** The frame tree of the document's tab, in tree order, with who holds which bytes. */
export function describeQuotaHolders(ua: Agent, document: Document): QuotaHolder[] {
  const pools = new Map<Document, number>();
  return inclusiveDescendantDocuments(document.navigable.tab.navigable.activeDocument).map((member) => {
    const { name, depth, container } = member.navigable;
    const control = ua.deferredFetchControlDocument(member);
    return {
      name,
      depth,
      origin: member.origin.serialized,
      control: control.navigable.name,
      charged: container === null ? 0 : ua.quotaChargedForContainer(container),
      grant: ua.deferredFetchGrant(member),
      pool: getOrCreate(pools, control, () => ua.availableDeferredFetchQuota(control, null)),
      pending: pendingByOrigin(ua, member),
    };
  });
}
