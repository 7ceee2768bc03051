import { definePatch } from "../../agent/patch.ts";

export default definePatch({
  id: "literal-anonymity-checks-first-url",
  summary: "Prefetch as written: the chain's first URL decides whether any hop hides the client's IP address",
  algorithms: (base) => ({
    requiresAnonymity: (ua, policy, request) =>
      base.requiresAnonymity(ua, policy, request, request.urlList[0]),
  }),
});
