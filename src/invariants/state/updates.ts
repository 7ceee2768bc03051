import type { Updates } from "./checker-state.ts";
import type { TrackedFetch } from "./traffic.ts";
import type { TrackedContext } from "./tree.ts";
import { movePrerender, moveRecord, speculationUpdates } from "./update-speculation.ts";
import { moveController, trafficUpdates } from "./update-traffic.ts";
import { moveContext, treeUpdates } from "./update-tree.ts";

export const updates: Updates = {
  ...treeUpdates,
  ...trafficUpdates,
  ...speculationUpdates,
  step(books, { verb }) {
    books.verb = verb;
  },
  connectivity(books, { online }) {
    books.isOnline = online;
  },
  quit(books) {
    books.hasQuit = true;
  },
  transition(books, { machine, subject, to }) {
    if (machine === "document") moveContext(books, subject, to as TrackedContext["state"]);
    else if (machine === "fetch controller") moveController(books, subject, to as TrackedFetch["controller"]);
    else if (machine === "deferred fetch record") books.quota.move(subject, to);
    else if (machine === "prefetch record") moveRecord(books, subject, to);
    else if (machine === "prerender") movePrerender(books, subject, to);
  },
};
