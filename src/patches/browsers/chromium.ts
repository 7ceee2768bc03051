import { definePatch } from "../../agent/patch.ts";
import { deferredFetches } from "./chromium/deferred.ts";
import { requests } from "./chromium/requests.ts";
import { speculation } from "./chromium/speculation.ts";
import { storage } from "./chromium/storage.ts";

export default definePatch({
  id: "chromium",
  summary: "Where Chromium 156 departs from the specs, behaves as Chromium does",
  constants: {
    documentAccept:
      "text/html,application/xhtml+xml,application/xml;q=0.9,image/jxl,image/avif,image/webp,image/apng,*/*;q=0.8,application/signed-exchange;v=b3;q=0.7",
  },
  algorithms: (base) => ({
    ...requests(base),
    ...deferredFetches(base),
    ...speculation(base),
    ...storage(base),
  }),
});
