import type { Agent } from "../../../agent/agent.ts";
import type { FetchController } from "../../../fetch/records.ts";
import { documentsFromLeaves } from "../../../navigables/records.ts";
import type { Quirk } from "../../quirk.ts";

function abortOneByOne(ua: Agent, actor: string, [first, ...rest]: readonly FetchController[]): void {
  if (first !== undefined) ua.abortFetchController(first);
  if (rest.length > 0) ua.runtime.whenIdle(actor, "teardown", () => abortOneByOne(ua, actor, rest));
}

const framesOneByOne: Quirk = {
  id: "frames-go-one-by-one",
  summary:
    "When a page is left, its frames' navigations are cut off one at a time, and the network goes on in between.",
  source: "observed",
  needs: ["fetches-run-on-during-navigation"],
  algorithms: (base) => ({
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
      abortOneByOne(ua, name, controllers);
      return isStillThere;
    },
  }),
};

export const teardown = [framesOneByOne];
