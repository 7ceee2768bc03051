import type { EventOf } from "../agent/events.ts";
import { isSameSite } from "../infra/origin.ts";
import type { Url } from "../infra/url.ts";
import { areEquivalent } from "../speculation/search-variance.ts";
import { type Check, defineInvariant } from "./invariant.ts";
import type { TrackedRecord } from "./state/speculation.ts";
import type { TrackedContext } from "./state/tree.ts";

type Due = EventOf<"speculation-pass">["due"][number];

/** One pass over a document's rules, with the URLs of the records that were live as it began or that it has started. */
interface Pass {
  readonly owner: TrackedContext;
  readonly due: readonly Due[];
  readonly prefetch: Url[];
  /** Those of them that have a prerender. */
  readonly prerender: Url[];
}

type State = { pass: Pass | null };

function urlOfRecord({ started }: TrackedRecord): Url {
  return started.url;
}

function isServed({ kind, url, hint }: Due, pass: Pass): boolean {
  return pass[kind].some((known) => areEquivalent(known, url, hint));
}

function isExcused({ kind, url }: Due, pass: Pass, { books: { settings } }: Check): boolean {
  if (kind === "prefetch")
    return pass.prefetch.length >= settings.immediatePrefetchLimit || settings.patientPrefetchLimit === 0;
  if (pass.prerender.length >= settings.immediatePrerenderLimit || settings.patientPrerenderLimit === 0)
    return true;
  return pass.owner.navigable.created.opener !== null || !isSameSite(url.origin, pass.owner.origin);
}

function closePass(check: Check<State>): void {
  const { pass } = check.state;
  if (pass === null) return;
  check.state.pass = null;
  const missed = pass.due.find((due) => !isServed(due, pass) && !isExcused(due, pass, check));
  if (missed)
    check.fail(`a ${missed.kind} of ${missed.url.href} was due, and neither started nor had a live record`);
}

export const dueCandidateStarts = defineInvariant({
  id: "due-candidate-starts",
  summary:
    "Each time that speculation rules are considered, one fetch starts for each URL that is due and has no usable prefetch, within the browser's limits. A URL that has a usable prefetch is not fetched again.",
  spec: "https://html.spec.whatwg.org/multipage/speculative-loading.html#inner-consider-speculative-loads-steps",
  state: (): State => ({ pass: null }),
  on: {
    "speculation-pass"({ owner: id, due }, check) {
      const { tree, now } = check.books;
      const owner = tree.contexts.get(id);
      closePass(check);
      if (owner === undefined) return;
      const live = owner.records.filter((record) => record.isLiveAt(now));
      check.state.pass = {
        owner,
        due,
        prefetch: live.map(urlOfRecord),
        prerender: live.filter(({ prerender }) => prerender).map(urlOfRecord),
      };
    },
    "prefetch-started"({ record: id, url }, check) {
      const { records, now } = check.books;
      const record = records.get(id);
      if (record === undefined) return;
      check.state.pass?.prefetch.push(url);
      const isTwin = (other: TrackedRecord): boolean =>
        other !== record &&
        other.isLiveAt(now) &&
        other.started.url.hrefWithoutFragment === url.hrefWithoutFragment;
      if (record.owner.records.some(isTwin))
        check.fail(`${url.href} was prefetched again, though it has a live record`);
    },
    "prerender-started"({ url }, check) {
      check.state.pass?.prerender.push(url);
    },
  },
  settled: closePass,
});
