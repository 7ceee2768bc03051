import { definePatch } from "../../agent/patch.ts";
import { isPotentiallyTrustworthyUrl } from "../../infra/url.ts";

export default definePatch({
  id: "literal-trust-checks-first-url",
  summary: "Fetch Metadata as written: the chain's first URL decides whether any hop has Sec-Fetch-*",
  algorithms: () => ({
    mayCarryFetchMetadata: (_ua, { urlList }) => isPotentiallyTrustworthyUrl(urlList[0]),
  }),
});
