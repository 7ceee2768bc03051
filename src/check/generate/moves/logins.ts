import { openPrompts } from "../../../session/steps/logins.ts";
import type { Move } from "../running-browser.ts";

export const loginMoves: readonly Move[] = [
  {
    feature: "logins",
    weight: 6,
    play({ session, act }, { random }) {
      const tab = random.any(openPrompts(session))?.tab?.navigable;
      if (tab === undefined || tab.isDestroyed) return;
      if (random.chance(0.25)) act({ verb: "cancelLogin", tab: tab.name });
      else act({ verb: "login", username: "u", password: random.lean(["p", "q"]), in: tab.name });
    },
  },
];
