import { definePatch } from "../../agent/patch.ts";
import { responseUrl } from "../../fetch/response.ts";

export default definePatch({
  id: "literal-redirect-keeps-first-url",
  summary: "Prefetch as written: a document from a redirected prefetch has the chain's first URL",
  algorithms: (base) => ({
    urlOfPrefetchedDocument: (ua, record, url) =>
      record.redirectChain.length > 1 ? record.url : base.urlOfPrefetchedDocument(ua, record, url),

    /** Its origin and policies still come from the last response. */
    createDocumentParams(ua, navigation, result) {
      const last = result.source === "prefetch" ? responseUrl(result.response) : null;
      return {
        ...base.createDocumentParams(ua, navigation, { ...result, url: last ?? result.url }),
        url: result.url,
      };
    },
  }),
});
