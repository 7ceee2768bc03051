import { definePatch } from "../../agent/patch.ts";

export default definePatch({
  id: "literal-broken-prefetch-served",
  summary: "Prefetch as written: a record stays usable after its body has broken off",
  algorithms: () => ({
    handleBrokenPrefetchBody() {},
  }),
});
