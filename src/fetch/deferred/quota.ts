import type { Agent } from "../../agent/agent.ts";
import { isSameOrigin, type Origin } from "../../infra/origin.ts";
import { type Container, type Document, parentDocument } from "../../navigables/records.ts";
import type { DeferredFetchRecord } from "./records.ts";

/** With a null `origin`, it is the pool that the document's family shares. */
availableDeferredFetchQuota.spec = "https://fetch.spec.whatwg.org/#available-deferred-fetch-quota";
export function availableDeferredFetchQuota(ua: Agent, document: Document, origin: Origin | null): number {
  const controlDocument = ua.deferredFetchControlDocument(document); // 1
  let quota = ua.baseDeferredFetchQuota(controlDocument); // 2-6
  let quotaForRequestOrigin = ua.constants.deferredFetchOriginQuota; // 7
  // Ours: the cap is for one origin, so with none it does not apply.
  if (origin === null) quotaForRequestOrigin = quota;
  // 8
  for (const activeDocument of ua.deferredFetchFamily(controlDocument)) {
    for (const container of activeDocument.containers) quota -= ua.quotaChargedForContainer(container); // 8.1
    // 8.2
    for (const deferredRecord of activeDocument.environment.fetchGroup.deferredRecords) {
      const requestLength = ua.quotaChargedForRecord(deferredRecord); // 8.2.1-8.2.2
      quota -= requestLength; // 8.2.3
      // 8.2.4
      if (origin !== null && isSameOrigin(deferredRecord.request.urlList[0].origin, origin))
        quotaForRequestOrigin -= requestLength;
    }
  }
  if (quota <= 0) return 0; // 9
  if (quota < quotaForRequestOrigin) return quota; // 10
  return Math.max(0, quotaForRequestOrigin); // 11
}

baseDeferredFetchQuota.spec = "https://fetch.spec.whatwg.org/#available-deferred-fetch-quota";
baseDeferredFetchQuota.steps = "2-6";
export function baseDeferredFetchQuota(ua: Agent, controlDocument: Document): number {
  const { constants } = ua;
  const { navigable } = controlDocument; // 2
  const isTopLevel = navigable.container === null; // 3
  const deferredFetchAllowed = ua.isAllowedToUse(controlDocument, "deferred-fetch"); // 4
  const deferredFetchMinimalAllowed = ua.isAllowedToUse(controlDocument, "deferred-fetch-minimal"); // 5
  // 6
  if (isTopLevel && !deferredFetchAllowed) return 0; // 6.1
  if (isTopLevel && !deferredFetchMinimalAllowed) return constants.deferredFetchTabQuota; // 6.2
  if (isTopLevel) return constants.deferredFetchTabQuota - constants.deferredFetchMinimalPool; // 6.3
  // 6.4-6.5 erratum: the document keeps the reservation that it came with (quota-freed-on-204)
  const reserved = ua.deferredFetchGrant(controlDocument);
  if (deferredFetchAllowed && reserved === "normal") return constants.deferredFetchNormalQuota; // 6.4
  if (deferredFetchMinimalAllowed && reserved === "minimal") return constants.deferredFetchMinimalQuota; // 6.5
  return 0; // 6.6
}

/** The active documents that share the control document's pool, itself first. */
deferredFetchFamily.spec = "https://fetch.spec.whatwg.org/#deferred-fetch-quota";
export function deferredFetchFamily(_ua: Agent, controlDocument: Document): Document[] {
  const family = [controlDocument];
  // A frame has the same control document if it and all between have the same origin
  for (const member of family) {
    for (const { navigable } of member.containers) {
      if (isSameOrigin(navigable.activeDocument.origin, controlDocument.origin))
        family.push(navigable.activeDocument);
    }
  }
  return family;
}

quotaChargedForContainer.spec = "https://fetch.spec.whatwg.org/#available-deferred-fetch-quota";
quotaChargedForContainer.steps = "8.1";
export function quotaChargedForContainer(ua: Agent, container: Container): number {
  // 8.1 erratum: step 6.3 has already taken off the minimal quotas (minimal-quota-charged-twice)
  return ua.containerHoldsQuota(container, "normal") ? ua.constants.deferredFetchNormalQuota : 0;
}

quotaChargedForRecord.spec = "https://fetch.spec.whatwg.org/#available-deferred-fetch-quota";
quotaChargedForRecord.steps = "8.2.1-8.2.2";
export function quotaChargedForRecord(ua: Agent, record: DeferredFetchRecord): number {
  if (record.state !== "pending") return 0; // 8.2.1
  const requestLength = ua.totalRequestLength(record.request); // 8.2.2
  return requestLength;
}

deferredFetchControlDocument.spec = "https://fetch.spec.whatwg.org/#deferred-fetch-control-document";
export function deferredFetchControlDocument(ua: Agent, document: Document): Document {
  // 1
  const containerDocument = parentDocument(document);
  if (containerDocument === null || !isSameOrigin(containerDocument.origin, document.origin)) return document;
  else return ua.deferredFetchControlDocument(containerDocument);
}
