import type { Agent } from "../../agent/agent.ts";
import { isSameOrigin, type Origin } from "../../infra/origin.ts";
import { type Container, type Document, parentDocument } from "../../navigables/records.ts";
import type { DeferredFetchRecord } from "./records.ts";

deferredFetchControlDocument.spec = "https://fetch.spec.whatwg.org/#deferred-fetch-control-document";
export function deferredFetchControlDocument(ua: Agent, document: Document): Document {
  const parent = parentDocument(document);
  return parent !== null && isSameOrigin(parent.origin, document.origin)
    ? ua.deferredFetchControlDocument(parent)
    : document;
}

/** The active documents that share the control document's pool, itself first. */
deferredFetchFamily.spec = "https://fetch.spec.whatwg.org/#available-deferred-fetch-quota";
export function deferredFetchFamily(_ua: Agent, control: Document): Document[] {
  const family = [control];
  for (const member of family) {
    for (const { navigable } of member.containers) {
      if (isSameOrigin(navigable.activeDocument.origin, control.origin))
        family.push(navigable.activeDocument);
    }
  }
  return family;
}

/** With a null `origin`, the family's pool before the cap for one origin. */
availableDeferredFetchQuota.spec = "https://fetch.spec.whatwg.org/#available-deferred-fetch-quota";
export function availableDeferredFetchQuota(ua: Agent, document: Document, origin: Origin | null): number {
  const control = ua.deferredFetchControlDocument(document);
  let pool = ua.baseDeferredFetchQuota(control);
  let forOrigin = origin === null ? pool : ua.constants.deferredFetchOriginQuota;
  for (const member of ua.deferredFetchFamily(control)) {
    for (const container of member.containers) pool -= ua.quotaChargedForContainer(container);
    for (const record of member.environment.fetchGroup.deferredRecords) {
      const charge = ua.quotaChargedForRecord(record);
      pool -= charge;
      if (origin !== null && isSameOrigin(record.request.urlList[0].origin, origin)) forOrigin -= charge;
    }
  }
  return Math.max(0, Math.min(pool, forOrigin));
}

baseDeferredFetchQuota.spec = "https://fetch.spec.whatwg.org/#available-deferred-fetch-quota";
export function baseDeferredFetchQuota(ua: Agent, control: Document): number {
  const { constants } = ua;
  const allowsNormal = ua.isAllowedToUse(control, "deferred-fetch");
  const allowsMinimal = ua.isAllowedToUse(control, "deferred-fetch-minimal");
  if (parentDocument(control) === null) {
    if (!allowsNormal) return 0;
    return constants.deferredFetchTabQuota - (allowsMinimal ? constants.deferredFetchMinimalPool : 0);
  }
  const grant = ua.deferredFetchGrant(control);
  if (grant === "normal" && allowsNormal) return constants.deferredFetchNormalQuota;
  return grant === "minimal" && allowsMinimal ? constants.deferredFetchMinimalQuota : 0;
}

/** Erratum minimal-quota-charged-twice: the top level's base already lacks the minimal frames' share. */
quotaChargedForContainer.spec = "https://fetch.spec.whatwg.org/#available-deferred-fetch-quota";
export function quotaChargedForContainer(ua: Agent, container: Container): number {
  return ua.containerHoldsQuota(container, "normal") ? ua.constants.deferredFetchNormalQuota : 0;
}

quotaChargedForRecord.spec = "https://fetch.spec.whatwg.org/#available-deferred-fetch-quota";
export function quotaChargedForRecord(_ua: Agent, record: DeferredFetchRecord): number {
  return record.state === "pending" ? record.length : 0;
}
