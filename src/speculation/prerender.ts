import type { Agent } from "../agent/agent.ts";
import { assertSpec } from "../agent/errors.ts";
import type { ReasonCode } from "../agent/reasons.ts";
import { isSameSite } from "../infra/origin.ts";
import { isHttpUrl } from "../infra/url.ts";
import type { Document, Tab } from "../navigables/records.ts";
import { type PrefetchRecord, type Prerender, prerenderLifeCycle, speculationOf } from "./records.ts";
import type { Candidate } from "./rules.ts";

// https://wicg.github.io/nav-speculation/prerendering.html#start-user-agent-initiated-prerendering left out: the agent has no address bar that guesses, so only rules start a prerender

/** It gives the reason when nothing starts. */
startReferrerInitiatedNavigationalPrerender.spec =
  "https://wicg.github.io/nav-speculation/prerendering.html#start-a-referrer-initiated-navigational-prerender";
export function startReferrerInitiatedNavigationalPrerender(
  ua: Agent,
  referrerDoc: Document,
  prefetchRecord: PrefetchRecord,
  blockScripts: boolean,
): ReasonCode | null {
  const { url, candidate, referrerPolicy } = prefetchRecord;
  // 1
  assertSpec(
    isHttpUrl(url),
    "Only an HTTP(S) URL is prerendered",
    "https://wicg.github.io/nav-speculation/prerendering.html#start-a-referrer-initiated-navigational-prerender",
  );
  if (referrerDoc.navigable.container !== null) return "owner-is-frame"; // 2
  if (referrerDoc.navigable.tab.opener !== null) return "owner-has-opener"; // 3
  if (!isSameSite(referrerDoc.origin, url.origin)) return "prerender-cross-site"; // 4
  if (ua.hasMatchingPrefetchRecord(referrerDoc, prefetchRecord, true)) return "duplicate"; // 5
  if (!ua.makeRoomForCandidate(referrerDoc, candidate)) return "over-limit"; // Ours
  // 6 left out: nothing is marked "to be created"
  // 12 erratum: the record is listed first, or else a matching prefetch is upgraded in its place (prerender-orphaned)
  const record =
    speculationOf(referrerDoc).prefetchRecords.find((other) =>
      ua.isEquivalentPrefetchRecord(other, prefetchRecord),
    ) ?? prefetchRecord;
  if (record === prefetchRecord) ua.addPrefetchRecord(referrerDoc, record);
  else record.prerenderingTargetNavigableNameHint = prefetchRecord.prerenderingTargetNavigableNameHint;
  const prerenderingTraversable = ua.createPrerenderingTraversable(record, candidate, blockScripts); // 7-11
  if (record === prefetchRecord) ua.fetchPrefetchRecord(referrerDoc, record); // 12
  ua.navigate(prerenderingTraversable.navigable, record.url, { source: referrerDoc, referrerPolicy }); // 13
  return null;
}

createPrerenderingTraversable.spec =
  "https://wicg.github.io/nav-speculation/prerendering.html#start-a-referrer-initiated-navigational-prerender";
createPrerenderingTraversable.steps = "7-11";
export function createPrerenderingTraversable(
  ua: Agent,
  prefetchRecord: PrefetchRecord,
  candidate: Candidate,
  blockScripts: boolean,
): Tab {
  const prerender: Prerender = {
    id: ua.nextId(),
    tab: null,
    scriptingMode: blockScripts ? "blocked-until-activation" : "enabled", // 9
    allowCrossOriginIframesNavigationWhilePrerendering: false,
    record: prefetchRecord, // 11: `destroyPrerender` undoes step 10 through this
    candidate,
    state: prerenderLifeCycle.initial,
  };
  prefetchRecord.prerenderingTraversable = prerender; // 10
  // 7-8: last, so that the tab is prerendering from its first document on
  prerender.tab = ua.createTab(ua.nextName("prerender"), { prerender });
  const { id, owner, url } = prefetchRecord;
  const navigable = prerender.tab.navigable.id;
  ua.emit({
    type: "prerender-started",
    prerender: prerender.id,
    record: id,
    owner: owner.id,
    navigable,
    url,
  });
  return prerender.tab;
}

/** Its documents go with no events, and their fetch groups are terminated. A completed record stays as a prefetch. */
destroyPrerender.spec =
  "https://wicg.github.io/nav-speculation/prerendering.html#prerendering-traversable-remove-from-referrer";
export function destroyPrerender(ua: Agent, prerender: Prerender, reason: ReasonCode, detail = ""): void {
  const { record, tab } = prerender;
  if (prerender.state === "destroyed" || prerender.state === "activated") return;
  ua.emit({ type: "prerender-destroyed", prerender: prerender.id, url: record.url, reason, detail });
  ua.transition(prerenderLifeCycle, prerender, "destroy");
  record.prerenderingTraversable = null; // 1
  if (tab !== null) ua.destroyTab(tab);
  ua.expirePrefetchRecord(record);
  speculationOf(record.owner).changed.fire();
}
