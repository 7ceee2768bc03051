import type { EventOf } from "../agent/events.ts";
import { defineInvariant } from "./invariant.ts";
import type { CheckerState } from "./state/checker-state.ts";
import type { TrackedRecord } from "./state/speculation.ts";
import type { TrackedNavigation } from "./state/tree.ts";

function hasCookieConflict(record: TrackedRecord, { stores, now }: CheckerState): boolean {
  return record.hadCookieConflict || record.chain.some((url) => stores.conflictsWith(record, url, now));
}

function qualifies({ started: { method, historyHandling }, navigable }: TrackedNavigation): boolean {
  return (
    navigable.parent === null &&
    method === "GET" &&
    (historyHandling === "push" || historyHandling === "replace")
  );
}

export const matchIsUsed = defineInvariant({
  id: "match-is-used",
  summary:
    "A top-level GET navigation that could use a matching prefetch sends no request of its own, unless that prefetch fails or is cleared.",
  spec: "https://wicg.github.io/nav-speculation/prefetch.html#wait-for-a-matching-prefetch-record",
  on: {
    "fetch-started"({ source, record: id, url }, check) {
      const { books } = check;
      const navigation = source === "navigation" ? books.tree.navigations.get(id) : undefined;
      if (!navigation?.records.length || !qualifies(navigation)) return;
      const matches = navigation.records.filter(
        (record) => (record.isLiveAt(books.now) || record.wasCutOff) && record.matches(url),
      );
      if (matches.length === 0 || matches.some((record) => hasCookieConflict(record, books))) return;
      check.fail(`the navigation to ${url.href} went to the network, past ${matches[0]?.label}`);
    },
  },
});

function faultAtUse(
  record: TrackedRecord,
  navigation: TrackedNavigation,
  as: string,
  books: CheckerState,
): string | null {
  const status = record.fetch?.response?.status ?? 0;
  const isOwnLoad = navigation.navigable.prerender?.record === record;
  const { active } = navigation.navigable;
  const goesBySource = as !== "prerender" || active?.url.scheme === "about";
  const isOwners =
    (as === "prerender" && active === record.owner) || (goesBySource && navigation.records.includes(record));
  if (record.state !== "completed") return `is ${record.state}`;
  if (!record.isLiveAt(books.now)) return "has expired";
  if (status < 200 || status > 299) return `has the status ${status}`;
  if (record.fetch?.failure) return "had broken off";
  if (!record.matches(navigation.started.url)) return "does not match it";
  if (!qualifies(navigation) || !(isOwners || isOwnLoad)) return "is not for such a navigation";
  return hasCookieConflict(record, books) ? "was fetched without the user's cookies" : null;
}

function faultInDocument(
  { navigable, url }: EventOf<"document-activated">,
  { tree }: CheckerState,
): string | null {
  const { used, started } = tree.navigables.get(navigable)?.navigation ?? {};
  if (!used || !started) return "came from no record";
  const expected = (used.chain.length > 1 ? used.chain.at(-1) : undefined) ?? started.url;
  return url.hrefWithoutFragment === expected.hrefWithoutFragment
    ? null
    : `should have the URL ${expected.href}`;
}

export const servedIsValid = defineInvariant({
  id: "served-is-valid",
  summary:
    "A prefetch serves a navigation only if it matches, is unused and unexpired, has an unbroken 2xx response, and has no cookie conflict. The document gets the URL that an ordinary load would give it.",
  spec: "https://wicg.github.io/nav-speculation/prefetch.html#find-a-matching-complete-prefetch-record",
  on: {
    "speculation-used"({ record: id, navigation: navigationId, as }, check) {
      const { books } = check;
      const [record, navigation] = [books.records.get(id), books.tree.navigations.get(navigationId)];
      const fault = record && navigation ? faultAtUse(record, navigation, as, books) : "was never listed";
      if (fault !== null)
        check.fail(`the navigation to ${navigation?.started.url.href} used a record that ${fault}`);
    },
    "document-activated"(event, check) {
      const fault = event.source === "prefetch" ? faultInDocument(event, check.books) : null;
      if (fault !== null) check.fail(`the prefetched document ${event.url.href} ${fault}`);
    },
  },
});

/** The one thing that turns a 2xx response into an error page. Null when the log cannot tell. */
function isSandboxedWithOpenerPolicy(
  record: TrackedRecord,
  { navigable }: TrackedNavigation,
): boolean | null {
  const withPolicy = record.headers.filter((headers) =>
    /^(same-origin|(same-origin|noopener)-allow-popups)(;|$)/.test(
      headers.get("cross-origin-opener-policy") ?? "",
    ),
  );
  if (withPolicy.length === 0) return false;
  if (
    withPolicy.some((headers) =>
      /(^|[;,])\s*sandbox($|[\s;,])/i.test(headers.get("content-security-policy") ?? ""),
    )
  )
    return true;
  return navigable.isUsersOwn ? false : null;
}

export const prefetchIsTransparent = defineInvariant({
  id: "prefetch-is-transparent",
  summary: "A prefetched response gives an error page exactly when an ordinary load of that response would.",
  spec: "https://wicg.github.io/nav-speculation/prefetch.html#create-navigation-params-from-a-prefetch-record",
  on: {
    "speculation-unused"({ record: id, navigation: navigationId, reason }, check) {
      if (reason !== "coop-blocked") return;
      const [record, navigation] = [
        check.books.records.get(id),
        check.books.tree.navigations.get(navigationId),
      ];
      if (record && navigation && isSandboxedWithOpenerPolicy(record, navigation) === false) {
        check.fail(`${record.label} failed the opener policy check, and a plain load would not`);
      }
    },
    "document-created"({ navigable, url, error }, check) {
      const { records, tree } = check.books;
      const navigation = records.size === 0 ? null : tree.navigables.get(navigable)?.navigation;
      if (!navigation?.used || isSandboxedWithOpenerPolicy(navigation.used, navigation) !== (error === null))
        return;
      check.fail(
        `the prefetched ${url.href} gave ${error === null ? "a" : "an error"} page, and a plain load would not`,
      );
    },
  },
});
