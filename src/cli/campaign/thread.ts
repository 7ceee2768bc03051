import { serveCampaign } from "../../check/campaign/worker.ts";

const searches = {
  fuzz: () => import("../../check/fuzz/search.ts"),
  diff: () => import("../../check/diff/search.ts"),
};

export type SearchName = keyof typeof searches;

/** The command as a campaign's worker thread runs it. */
export function serveSearch(): Promise<void> {
  return serveCampaign((name) => searches[name as SearchName]());
}
