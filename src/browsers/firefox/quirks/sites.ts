import { type Origin, schemelessSiteOf } from "../../../infra/origin.ts";

/** Firefox tells a first party from a third by the registrable domain alone. */
export function isOfSameDomain(a: Origin, b: Origin): boolean {
  return !a.isOpaque && !b.isOpaque && schemelessSiteOf(a.host) === schemelessSiteOf(b.host);
}
