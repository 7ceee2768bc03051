import { definePatch } from "../../agent/patch.ts";

export default definePatch({
  id: "literal-tags-sent-cross-site",
  summary: "Prefetch as written: Sec-Speculation-Tags goes to every site",
  algorithms: () => ({
    /** The first hop is compared with its own URL, and nothing removes the header afterwards. */
    sendsSpeculationTags: () => true,
  }),
});
