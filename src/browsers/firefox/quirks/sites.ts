import { isSameSite, type Origin, schemelessSiteOf } from "../../../infra/origin.ts";
import type { Document } from "../../../navigables/records.ts";

/** Firefox tells a first party from a third by the registrable domain alone. */
export function isOfSameDomain(a: Origin, b: Origin): boolean {
  return !a.isOpaque && !b.isOpaque && schemelessSiteOf(a.host) === schemelessSiteOf(b.host);
}

/** Each site has a process of its own. */
export function sharesProcess(a: Document, b: Document): boolean {
  return isSameSite(a.origin, b.origin);
}
