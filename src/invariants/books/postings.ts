import type { Postings } from "./books.ts";
import { movePrerender, moveRecord, speculationPostings } from "./post-speculation.ts";
import { moveController, trafficPostings } from "./post-traffic.ts";
import { moveContext, treePostings } from "./post-tree.ts";
import type { FetchBook } from "./traffic.ts";
import type { ContextBook } from "./tree.ts";

export const postings: Postings = {
  ...treePostings,
  ...trafficPostings,
  ...speculationPostings,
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
    if (machine === "document") moveContext(books, subject, to as ContextBook["state"]);
    else if (machine === "fetch controller") moveController(books, subject, to as FetchBook["controller"]);
    else if (machine === "deferred fetch record") books.quota.move(subject, to);
    else if (machine === "prefetch record") moveRecord(books, subject, to);
    else if (machine === "prerender") movePrerender(books, subject, to);
  },
};
