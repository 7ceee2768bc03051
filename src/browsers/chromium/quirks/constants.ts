import type { Quirk } from "../../quirk.ts";

const untrustworthyError: Quirk = {
  id: "fetch-later-security-error",
  summary: "`fetchLater()` throws a `SecurityError` for a URL that is not trustworthy.",
  source: "observed",
  constants: { deferredFetchUntrustworthyError: "SecurityError" },
};

export const constants = [untrustworthyError];
