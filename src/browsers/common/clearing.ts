import { splitHeaderValue } from "../../infra/http-syntax.ts";
import type { Quirk } from "../quirk.ts";

export const clearingSkipsUnquoted: Quirk = {
  id: "clearing-skips-unquoted",
  summary: "A member of `Clear-Site-Data` that is not in quotes is skipped, and the others still count.",
  source: "observed",
  algorithms: (base) => ({
    extractClearSiteDataValues(ua, value) {
      const results = splitHeaderValue(value).map((member) => base.extractClearSiteDataValues(ua, member));
      return [...new Set(results.flatMap((types) => (types === "failure" ? [] : types)))];
    },
  }),
};

export const clearingReloadsNothing: Quirk = {
  id: "clearing-reloads-nothing",
  summary: '`Clear-Site-Data: "executionContexts"` is ignored.',
  source: "observed",
  algorithms: () => ({ prepareToClearOriginData: () => [] }),
};
