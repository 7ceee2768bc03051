import { isSameOrigin, isSameSite } from "../infra/origin.ts";
import { isHttpUrl } from "../infra/url.ts";
import { type Check, defineInvariant } from "./invariant.ts";
import { isLivePrerender, type TrackedPrerender, type TrackedRecord } from "./state/speculation.ts";
import type { TrackedNavigation } from "./state/tree.ts";

function faultInOwnership(prerender: TrackedPrerender): string | null {
  const { record, navigable, owner } = prerender;
  if (!isLivePrerender(prerender))
    return navigable.isDestroyed ? null : `is ${prerender.state}, and its hidden tab remains`;
  if (!record?.isListed || record.prerender !== prerender) return "has no record in its owner's list";
  return owner.state === "destroyed" ? "has outlived its owner" : null;
}

function demandOwned(prerender: TrackedPrerender | null, check: Check): void {
  const fault = prerender && faultInOwnership(prerender);
  if (fault) check.fail(`the prerender of ${prerender?.started.url.href} ${fault}`);
}

function hasOptedIn({ used, fetch }: TrackedNavigation): boolean {
  const modes = (used?.fetch ?? fetch)?.response?.headers.members("supports-loading-mode") ?? [];
  return modes.some((mode) => /^credentialed-prerender(;|$)/.test(mode));
}

export const prerenderIsOwned = defineInvariant({
  id: "prerender-is-owned",
  summary:
    "Each prerendering tab belongs to exactly one of its owner's prefetch records. Its page is same-site with the owner, and has opted in if it is cross-origin.",
  spec: "https://wicg.github.io/nav-speculation/prerendering.html#start-a-referrer-initiated-navigational-prerender",
  on: {
    "document-created"({ navigable, url, isInitialAboutBlank }, check) {
      if (check.books.prerenders.size === 0 || isInitialAboutBlank || !isHttpUrl(url)) return;
      const { prerender, navigation } = check.books.tree.navigables.get(navigable) ?? {};
      if (!prerender || !navigation || isSameOrigin(url.origin, prerender.owner.origin)) return;
      if (!isSameSite(url.origin, prerender.owner.origin))
        check.fail(`${prerender.owner.label} prerendered ${url.href}, of another site`);
      else if (!hasOptedIn(navigation))
        check.fail(`${prerender.owner.label} prerendered ${url.href}, which did not opt in`);
    },
  },
  settled(check) {
    const { prerenders, records } = check.books.changed;
    for (const prerender of prerenders) demandOwned(prerender, check);
    for (const { prerender } of records) demandOwned(prerender, check);
  },
});

export const prerenderHoldsFrames = defineInvariant({
  id: "prerender-holds-frames",
  summary:
    "A prerendering page loads no cross-origin frame, unless the page's `Supports-Loading-Mode` header allows that.",
  spec: "https://wicg.github.io/nav-speculation/prerendering.html#navigate-fetch-patch",
  on: {
    "request-sent"({ request: { url } }, check) {
      const { fetch } = check.books.sent ?? {};
      const top = fetch?.navigation?.navigable.parent?.top;
      if (!top?.isPrerendering || isSameOrigin(url.origin, top.url.origin)) return;
      const load = top.load ?? top.navigable.prerender?.record?.fetch;
      if (load?.response?.headers.get("supports-loading-mode")?.includes("prerender-cross-origin-frames"))
        return;
      check.fail(`the prerendering ${top.label} loaded the frame ${url.href}`);
    },
  },
});

function isUnderWay({ state, prerender }: TrackedRecord): boolean {
  return state === "ongoing" || prerender?.navigable.navigation?.state === "ongoing";
}

/** Whether a navigation that has no fetch of its own has some speculative load to wait for. */
function hasReasonToWait({ started, records, navigable }: TrackedNavigation): boolean {
  const { active, prerender } = navigable;
  if (prerender !== null) return prerender.record?.state !== "completed" && prerender.state === "loading";
  return [...records, ...(active?.records ?? [])].some(
    (record) => isUnderWay(record) && record.matches(started.url),
  );
}

function isWaiting({ state, fetch, isHeld, navigable }: TrackedNavigation): boolean {
  return state === "ongoing" && fetch === null && !isHeld && navigable.parent?.state !== "cached";
}

function faultInRecord({ state, fetch, isLost, isListed, reasons, owner }: TrackedRecord): string | null {
  if (reasons !== Number(isLost)) return `is ${state}, with ${reasons} reasons for a loss`;
  if (isListed && owner.state === "destroyed") return "has outlived its owner";
  return state === "ongoing" && !fetch?.isWaiting ? "is ongoing, and waits for nothing" : null;
}

function demandSound(record: TrackedRecord | null, check: Check): void {
  const fault = record && faultInRecord(record);
  if (fault) check.fail(`${record.label} ${fault}`);
}

export const speculationEnds = defineInvariant({
  id: "speculation-ends",
  summary:
    "A prefetch stays `ongoing`, and a navigation waits for it, only while the prefetch is waiting for the network. A prefetch that is lost has exactly one reason code.",
  spec: "https://wicg.github.io/nav-speculation/prefetch.html#prefetch-record-state",
  /** The navigations that had no fetch at the last settled point. */
  state: () => new Set<TrackedNavigation>(),
  settled(check) {
    const { changed, records } = check.books;
    if (records.size === 0) return;
    for (const record of changed.records) demandSound(record, check);
    for (const { record } of changed.fetches) demandSound(record, check);
    for (const context of changed.contexts) for (const record of context.records) demandSound(record, check);
    const waiting = check.state;
    for (const navigation of changed.navigations) if (isWaiting(navigation)) waiting.add(navigation);
    if (waiting.size === 0 || changed.isEmpty) return;
    for (const navigation of waiting) {
      if (!isWaiting(navigation)) waiting.delete(navigation);
      else if (!hasReasonToWait(navigation))
        check.fail(`the navigation to ${navigation.started.url.href} waits for nothing`);
    }
  },
});
