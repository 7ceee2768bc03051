import { definePatch } from "../../agent/patch.ts";

export default definePatch({
  id: "literal-quota-freed-on-204",
  summary:
    "Fetch as written: a frame's quota is replaced as a navigation starts, even one that never commits",
  algorithms: () => ({
    deferredFetchGrant: (_ua, { navigable }) => navigable.container?.reservation ?? "none",
  }),
});
