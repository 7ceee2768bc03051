import { defineInvariant } from "./invariant.ts";

export const specAssertionsHold = defineInvariant({
  id: "spec-assertions-hold",
  summary: "No assertion in a spec fails, and no record makes a move that its life cycle lacks.",
  on: {
    "spec-violation"({ message, spec }, check) {
      check.fail(`${message} (${spec})`);
    },
  },
});
