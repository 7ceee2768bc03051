import { defineInvariant, type Invariant } from "./invariant.ts";
import type { CheckerState } from "./state/checker-state.ts";
import type { TrackedHop } from "./state/traffic.ts";

interface HopRule extends Pick<Invariant, "id" | "summary" | "spec"> {
  /** What is wrong with a request as it leaves, as the rest of a sentence about it, or null. */
  readonly fault: (hop: TrackedHop, books: CheckerState) => string | null;
}

/** An invariant that looks at each request on the wire, one at a time. */
export function defineHopInvariant({ fault, ...description }: HopRule): Invariant {
  return defineInvariant({
    ...description,
    on: {
      "request-sent"(_event, check) {
        const { books } = check;
        const found = books.sent && fault(books.sent, books);
        if (found !== null) check.fail(`${books.sent?.label} ${found}`);
      },
    },
  });
}
