import type { Agent } from "../../../agent/agent.ts";
import type { Replacements } from "../../../agent/patch.ts";
import type { FetchController } from "../../../fetch/records.ts";
import { documentsFromLeaves } from "../../../navigables/records.ts";
import { afterTurns } from "./turns.ts";

/** Enough for a request that waited for a cache entry to reach its server. */
const TURNS_PER_FRAME = 12;

function abortInTurn(ua: Agent, actor: string, [first, ...rest]: readonly FetchController[]): void {
  if (first === undefined) return;
  ua.abortFetchController(first);
  if (rest.length > 0) afterTurns(ua, TURNS_PER_FRAME, actor, () => abortInTurn(ua, actor, rest));
}

/** The frames of a page that is left go one by one, inner ones first, and the network does not stand still meanwhile. */
export const teardown: Replacements = (base) => ({
  leaveActiveDocument(ua, navigation) {
    const { activeDocument, name } = navigation.navigable;
    const controllers: FetchController[] = [];
    for (const { navigable } of documentsFromLeaves(activeDocument).slice(0, -1)) {
      const pending = navigable.ongoingNavigation;
      if (!pending?.controller) continue;
      controllers.push(pending.controller);
      pending.controller = null;
    }
    const isStillThere = base.leaveActiveDocument(ua, navigation);
    abortInTurn(ua, name, controllers);
    return isStillThere;
  },
});
