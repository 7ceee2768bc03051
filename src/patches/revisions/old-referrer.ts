import type { Constants } from "../../agent/constants.ts";
import type { Replacements } from "../../agent/patch.ts";
import type { ReferrerPolicy } from "../../fetch/request.ts";
import { isSameOrigin } from "../../infra/origin.ts";

// What the drafts of 2014 and 2016 have in common.

export const oldReferrerConstants: Partial<Constants> = {
  defaultReferrerPolicy: "no-referrer-when-downgrade",
  referrerLengthLimit: Number.POSITIVE_INFINITY,
};

/** The five policies and their legacy names, by token. The drafts spell one of them differently. */
export function policiesByToken(originWhenCrossOrigin: string): ReadonlyMap<string, ReferrerPolicy> {
  return new Map([
    ["never", "no-referrer"],
    ["no-referrer", "no-referrer"],
    ["default", "no-referrer-when-downgrade"],
    ["no-referrer-when-downgrade", "no-referrer-when-downgrade"],
    ["origin", "origin"],
    [originWhenCrossOrigin, "origin-when-cross-origin"],
    ["always", "unsafe-url"],
    ["unsafe-url", "unsafe-url"],
  ]);
}

/** A request is cross-origin or not by its first URL, wherever it is redirected to. */
export const crossOriginByFirstUrl: Replacements = (base) => ({
  applyReferrerPolicy(ua, request, policy, url, origin) {
    if (policy !== "origin-when-cross-origin")
      return base.applyReferrerPolicy(ua, request, policy, url, origin);
    return isSameOrigin(request.origin, request.urlList[0].origin) ? url : origin;
  },
});
