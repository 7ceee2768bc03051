import type { Agent } from "../../agent/agent.ts";
import { refusal } from "../../fetch/response.ts";
import type { Tab } from "../../navigables/records.ts";
import type { Quirk } from "../quirk.ts";

function showsPrompt(ua: Agent, tab: Tab): boolean {
  return [...ua.loginPrompts].some((prompt) => prompt.tab === tab && prompt.isOpen());
}

export const promptIsModal: Quirk = {
  id: "login-prompt-is-modal",
  summary: "While a login prompt is open, its page gets no clicks and cannot enter the back/forward cache.",
  source: "observed",
  settings: { httpAuthentication: true },
  algorithms: (base) => ({
    pressLink(ua, document, link) {
      if (!showsPrompt(ua, document.navigable.tab)) base.pressLink(ua, document, link);
    },

    clickLink(ua, document, link) {
      if (!showsPrompt(ua, document.navigable.tab)) base.clickLink(ua, document, link);
    },

    blockBfcache: (ua, root) =>
      showsPrompt(ua, root.navigable.tab) ? refusal("bfcache-login-prompt") : base.blockBfcache(ua, root),
  }),
};
