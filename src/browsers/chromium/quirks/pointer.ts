import type { Agent } from "../../../agent/agent.ts";
import { apiBaseUrl } from "../../../agent/environment.ts";
import type { Replacements } from "../../../agent/patch.ts";
import { parseUrl } from "../../../infra/url.ts";
import type { Document } from "../../../navigables/records.ts";
import type { Link } from "../../../speculation/links.ts";
import { speculationOf } from "../../../speculation/records.ts";
import type { Eagerness } from "../../../speculation/rules.ts";
import { hasHadPage, keyOf, ledgerOf, matches } from "./ledger.ts";
import { afterTurns } from "./turns.ts";

/** How long the button stays down in a click: enough for a prefetch that is answered at once to end, well or badly. */
const CLICK_TURNS = 64;

/** One event acts on the first candidate of each kind that covers the link, unless that has been prerendered. */
function enactFor(ua: Agent, document: Document, link: Link, levels: readonly Eagerness[]): void {
  const url = parseUrl(link.href, apiBaseUrl(document.environment));
  if (url === null || document.navigable.container !== null || document.state !== "active") return;
  const suitable = ua
    .collectCandidates(document)
    .filter(
      (candidate) =>
        levels.includes(candidate.rule.eagerness) && matches(candidate.url, url, candidate.rule.hint),
    );
  for (const kind of new Set(suitable.map(({ rule }) => rule.kind))) {
    if (hasHadPage(document, url)) return;
    const [first, ...rest] = suitable.filter(({ rule }) => rule.kind === kind);
    if (first && !ledgerOf(document).enacted.has(keyOf(kind, first.url)))
      ua.enactCandidateGroup(document, [first, ...rest.filter(({ url }) => url.href === first.url.href)]);
  }
}

/** Chromium acts on the pointer's events. Where the pointer is means nothing to a rule that comes later. */
export const pointer: Replacements = () => ({
  movePointer(ua, document, link) {
    const speculation = speculationOf(document);
    if (speculation.pointer?.link === link) return;
    for (const timer of speculation.pointer?.timers ?? []) timer.fire = null;
    speculation.pointer = link && {
      link,
      since: ua.now,
      isDown: false,
      timers: (["eager", "moderate"] as const).map((level) =>
        ua.runtime.startTimer(ua.settings[`${level}Dwell`], () =>
          ua.runtime.queueTask(document.environment, "user-interaction", () =>
            enactFor(ua, document, link, [level]),
          ),
        ),
      ),
    };
  },

  pressLink(ua, document, link) {
    if (document.navigable.tab.visibility === "hidden") return;
    ua.notifyActivation(document);
    ua.movePointer(document, link);
    enactFor(ua, document, link, ["eager", "moderate", "conservative"]);
  },

  clickLink(ua, document, link) {
    const enacted = () => document.speculation?.ledger?.enacted.size ?? 0;
    const before = enacted();
    ua.pressLink(document, link);
    const release = () => {
      ua.releasePointer(document);
      if (document.state === "active") ua.followHyperlink(document, link, true);
    };
    if (enacted() === before) release();
    else afterTurns(ua, CLICK_TURNS, document.navigable.name, release);
  },
});
