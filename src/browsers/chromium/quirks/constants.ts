import type { Quirk } from "../../quirk.ts";

const documentAccept: Quirk = {
  id: "document-accept",
  summary: "A navigation accepts images and signed exchanges too.",
  source: "observed",
  constants: {
    documentAccept:
      "text/html,application/xhtml+xml,application/xml;q=0.9,image/jxl,image/avif,image/webp,image/apng,*/*;q=0.8,application/signed-exchange;v=b3;q=0.7",
  },
};

const untrustworthyError: Quirk = {
  id: "fetch-later-security-error",
  summary: "`fetchLater()` throws a `SecurityError` for a URL that is not trustworthy.",
  source: "observed",
  constants: { deferredFetchUntrustworthyError: "SecurityError" },
};

export const constants = [documentAccept, untrustworthyError];
