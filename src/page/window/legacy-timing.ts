/** The first version of Navigation Timing, which scripts still read. https://w3c.github.io/navigation-timing/#obsolete */

import { type Fields, FieldsObject, fieldMembers } from "../api/performance-entries.ts";
import { defineInterface } from "../idl/interface.ts";
import type { Scope } from "../scope.ts";

const TIMES = `navigationStart unloadEventStart unloadEventEnd redirectStart redirectEnd fetchStart domainLookupStart
  domainLookupEnd connectStart connectEnd secureConnectionStart requestStart responseStart responseEnd domLoading
  domInteractive domContentLoadedEventStart domContentLoadedEventEnd domComplete loadEventStart loadEventEnd`;

const NAMES = TIMES.split(/\s+/);

export class PerformanceTiming extends FieldsObject {
  /** `times` are from the time origin, and 0 for what has not happened. */
  constructor(scope: Scope, times: () => Fields) {
    const inUnixTime = (time: unknown) => (time ? Math.ceil(scope.unixOrigin + Number(time)) : 0);
    super(scope, () => {
      const relative = times();
      const fields = Object.fromEntries(NAMES.map((name) => [name, inUnixTime(relative[name])]));
      return { ...fields, navigationStart: scope.unixOrigin };
    });
  }
}

export class PerformanceNavigation extends FieldsObject {
  constructor(scope: Scope, { type, redirectCount }: Fields) {
    const fields = { type: ["navigate", "reload", "back_forward"].indexOf(String(type)), redirectCount };
    super(scope, () => fields);
  }
}

defineInterface(PerformanceTiming, { name: "PerformanceTiming", ...fieldMembers(TIMES) });
defineInterface(PerformanceNavigation, {
  name: "PerformanceNavigation",
  constants: { TYPE_NAVIGATE: 0, TYPE_RELOAD: 1, TYPE_BACK_FORWARD: 2, TYPE_RESERVED: 255 },
  ...fieldMembers("type redirectCount"),
});
