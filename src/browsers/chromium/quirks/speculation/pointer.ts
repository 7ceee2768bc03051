import type { Agent } from "../../../../agent/agent.ts";
import { apiBaseUrl } from "../../../../agent/environment.ts";
import { parseUrl } from "../../../../infra/url.ts";
import type { Document } from "../../../../navigables/records.ts";
import type { Link } from "../../../../speculation/links.ts";
import { speculationOf } from "../../../../speculation/records.ts";
import type { Eagerness } from "../../../../speculation/rules.ts";
import type { Quirk } from "../../../quirk.ts";
import { attemptsOf, isImmediate, keyOf, matches } from "./records.ts";

/** One event acts on the first candidate of each kind that covers the link, unless that has been prerendered. */
function enactFor(ua: Agent, document: Document, link: Link, levels: readonly Eagerness[]): void {
  const url = parseUrl(link.href, apiBaseUrl(document.environment));
  if (url === null || document.navigable.container !== null || document.state !== "active") return;
  const { enacted, prerenders } = attemptsOf(document);
  const suitable = ua
    .collectCandidates(document)
    .filter(
      (candidate) =>
        levels.includes(candidate.rule.eagerness) && matches(candidate.url, url, candidate.rule.hint),
    );
  for (const kind of new Set(suitable.map(({ rule }) => rule.kind))) {
    if ([...prerenders.values()].some((page) => page?.record.url.href === url.href)) return;
    const [first, ...rest] = suitable.filter(({ rule }) => rule.kind === kind);
    if (first && !enacted.has(keyOf(kind, first.url)))
      ua.enactCandidateGroup(document, [first, ...rest.filter(({ url }) => url.href === first.url.href)]);
  }
}

export const pointerEvents: Quirk = {
  id: "speculation-on-pointer-events",
  summary:
    "A rule that waits for the pointer acts only at the moment of a hover or a press, so it misses one that came before it.",
  source: "content/browser/preloading/preloading_decider.cc: PreloadingDecider::MaybeEnactCandidate",
  needs: ["speculation-tried-once"],
  algorithms: () => ({
    isCandidateDue: (_ua, document, candidate) =>
      isImmediate(candidate) || attemptsOf(document).enacted.has(keyOf(candidate.rule.kind, candidate.url)),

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

    /** The button stays down long enough for a prefetch that is answered at once to end, well or badly. */
    clickLink(ua, document, link) {
      const enacted = () => document.speculation?.attempts?.enacted.size ?? 0;
      const before = enacted();
      ua.pressLink(document, link);
      const release = (): void => {
        ua.releasePointer(document);
        if (document.state === "active") ua.followHyperlink(document, link, true);
      };
      const holdDown = (): void =>
        ua.runtime.whenIdle(document.navigable.name, "click", () =>
          attemptsOf(document).slowJobs > 0 ? holdDown() : release(),
        );
      if (enacted() === before) release();
      else holdDown();
    },
  }),
};
